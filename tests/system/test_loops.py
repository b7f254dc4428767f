"""Loops that must be proved by an invariant, not one counter value at a time."""

import unittest

from harness import EXAMPLES, PROVED, REFUTED, SystemTest

PROGRAM = """#include <core.p4>
header byte_t {{ bit<8> v; }}
header word_t {{ bit<16> v; }}
struct headers_t {{ word_t total; byte_t size; }}
parser P(packet_in p, out headers_t h) {{
    bit<16> n;
    state start {{ p.extract(h.total); n = {first}; transition test; }}
    state test {{ transition select({done}) {{ true: accept; default: body; }} }}
    state body {{ {body} transition test; }}
}}
"""
OPTION = """p.extract(h.size);
    verify(h.size.v != 0 && h.size.v < 9 && (bit<16>)h.size.v <= {left}, error.NoMatch);
    p.advance((bit<32>)(h.size.v - 1) * 8); n = n {sign} (bit<16>)h.size.v;"""

BYTE_LOOPS = {
    "down": ("h.total.v", "n == 0", "p.advance(8); n = n - 1;"),
    "up": ("0", "n == h.total.v", "p.advance(8); n = n + 1;"),
    "down to one": ("h.total.v + 1", "n == 1", "p.advance(8); n = n - 1;"),
}
OPTION_LOOPS = {
    "remaining": ("h.total.v", "n == 0", OPTION.format(left="n", sign="-")),
    "consumed": ("0", "n == h.total.v", OPTION.format(left="h.total.v - n", sign="+")),
}


class Loops(SystemTest):
    def check(self, status, left, right, *flags):
        paths = [self.write(f"{side}.p4", PROGRAM.format(first=first, done=done, body=body))
                 for side, (first, done, body) in (("left", left), ("right", right))]
        return self.expect(status, "check", *paths, "--json", "-j", 1, *flags).json

    def test_counters_that_run_differently(self):
        for loops in (BYTE_LOOPS, OPTION_LOOPS):
            for left in loops:
                for right in set(loops) - {left}:
                    with self.subTest(left=left, right=right):
                        result = self.check(PROVED, loops[left], loops[right], "--outputs",
                                            "--certify")
                        self.assertLess(result["stats"]["conjuncts"], 100)

    def test_a_difference_after_many_trips(self):
        first, done, body = BYTE_LOOPS["down"]
        limited = ("0", "n == h.total.v",
                   "verify(n < 100, error.NoMatch); p.advance(8); n = n + 1;")
        witness = self.check(REFUTED, (first, done, body), limited)["witness"]
        self.assertGreaterEqual(witness["bits"], 16 + 8 * 101)
        self.assertEqual(witness["left"]["outcome"], "accept")


class TcpOptions(SystemTest):
    def check_edited(self, status, name, other, *edits):
        folder = EXAMPLES / "p4"
        text = (folder / name).read_text()
        for old, new in edits:
            self.assertIn(old, text)
            text = text.replace(old, new)
        stats = self.expect(status, "check", folder / other, self.write("edited.p4", text), "-I",
                            folder, "--outputs", "--json", "-j", 1).json["stats"]
        self.assertLess(stats["solver_queries"], 400)

    def test_the_counter_may_move_in_other_ways(self):
        start = ("(bit<8>)(hdr.tcp.data_offset - 5) << 2",
                 "((bit<8>)hdr.tcp.data_offset << 2) - 20")
        by_length = [(f"left -= {size};", "left -= ahead.length;") for size in (3, 4)]
        early = [*by_length, ("left -= ahead.length;", ""),
                 ("error.BadOptionLength);", "error.BadOptionLength); left -= ahead.length;")]
        for edits in [start], by_length, early:
            with self.subTest(edits):
                self.check_edited(PROVED, "tcp-options-merged.p4", "tcp-options.p4", *edits)

    def test_a_counter_that_drifts(self):
        for edit in [("left - 3", "left - 2"), ("left - 1", "left - 2"),
                     ("left - length", "left - length + 1"), ("length <= left", "length < left")]:
            with self.subTest(edit):
                self.check_edited(REFUTED, "tcp-options.p4", "tcp-options-merged.p4", edit)


if __name__ == "__main__":
    unittest.main()

"""What `check` says, to people and to scripts."""

import csv
import shlex
import unittest

import parsers
from harness import (BAD_INPUT, CASES, EXAMPLES, PROVED, REFUTED, SystemTest, needs_cases)


def words(text):
    """The text without its line breaks and alignment."""
    return " ".join(text.split())


class CheckTest(SystemTest):
    def check(self, status, left, right, *flags, suffix=".p4a"):
        self.write("l" + suffix, left)
        self.write("r" + suffix, right)
        return self.expect(status, "check", "l" + suffix, "r" + suffix, *flags, cwd=self.folder)

    def assert_says(self, result, *phrases):
        for phrase in phrases:
            self.assertIn(phrase, words(result.stdout))


class Proofs(CheckTest):
    def test_says_what_was_proved_and_what_was_not_compared(self):
        result = self.check(PROVED, parsers.FRAME, parsers.SWAPPED_FRAME)
        self.assert_says(result, "proved: on every packet, both parsers reject or both accept",
                         "not compared: header values (see --outputs)")
        self.assertEqual(result.stderr, "")

    def test_states_every_part_of_the_property(self):
        result = self.check(PROVED, parsers.PICKY_FRAME, parsers.FRAME, "--accepts", "subset",
                            "--ensure", "left.eth == right.eth", "--assume", "left.body == 0x0001",
                            "--filter-left", "left.eth[0:7] == 0x02", "--padded")
        self.assert_says(result, "every packet that the left accepts, the right accepts",
                         "ensures: left.eth == right.eth", "assumes: left.body == 0x0001",
                         "left filter: left.eth[0:7] == 0x02", "never end early",
                         "what the right does where the left rejects")

    def test_lists_the_outputs_that_have_no_partner(self):
        pair = parsers.FRAME, parsers.FRAME.replace("(body,", "(rest,"), "--outputs"
        self.assert_says(self.check(PROVED, *pair), "the left's body; the right's rest")
        self.assertEqual(self.check(PROVED, *pair, "--json").json["not_compared"],
                         {"left": ["body"], "right": ["rest"]})

    def test_warns_when_nothing_is_accepted(self):
        result = self.check(PROVED, parsers.chain(1, "reject"), parsers.chain(2, "reject"))
        self.assertIn("warning: no packet is accepted", result.stderr)

    def test_refuses_an_assumption_that_nothing_satisfies(self):
        result = self.check(BAD_INPUT, parsers.FRAME, parsers.FRAME, "--json",
                            "--assume", "left.body != left.body")
        self.assertEqual(result.json["verdict"], "error")

    def test_statistics(self):
        stats = self.check(PROVED, parsers.FRAME, parsers.FRAME, "--json", "-j", 2).json["stats"]
        self.assertGreater(stats["template_pairs"], 0)
        self.assertGreater(stats["peak_rss_bytes"], 0)
        self.assertLessEqual({"conjuncts", "solver_queries", "seconds"}, set(stats))
        self.assertNotIn("resumed_conjuncts", stats)
        self.assertEqual(len(stats["workers"]), 2)
        self.assertLessEqual({"rank", "host", "tasks", "solver_queries", "peak_rss_bytes"},
                             set(stats["workers"][0]))
        verbose = self.check(PROVED, parsers.FRAME, parsers.FRAME, "--verbose")
        self.assert_says(verbose, "speculation added", "worker rank tasks")
        self.assertIn(stats["workers"][0]["host"], verbose.stderr)


class Refutations(CheckTest):
    def test_shows_the_packet_the_paths_and_where_they_part(self):
        result = self.check(REFUTED, parsers.FRAME, parsers.PICKY_FRAME)
        self.assert_says(result, "refuted: the left accepts after 128 bits, and the right rejects.",
                         "88 b5 fe 00", "bit 0 eth l.p4a:1 eth[96:111] = 0x88b5",
                         "> bit 112 body r.p4a:8 body[0:7] = 0xfe",
                         "after body, the left accepts at bit 128 (l.p4a:8)")
        self.assertNotIn("uninitialised", result.stdout)

    def test_json(self):
        witness = self.check(REFUTED, parsers.FRAME, parsers.PICKY_FRAME, "--json").json["witness"]
        self.assertEqual((witness["bits"], witness["hex"]), (128, parsers.PICKY_PACKET))
        for side, outcome in ("left", "accept"), ("right", "reject"):
            self.assertEqual([witness[side][key] for key in ("outcome", "consumed", "states",
                                                             "initial")],
                             [outcome, 128, ["eth", "body"], {}])

    def test_parsers_with_different_states_part_at_an_offset(self):
        result = self.check(REFUTED, parsers.chain(3), "a { extract(h, 16); goto b }\n"
                            "b { extract(k, 3); goto accept }")
        self.assert_says(result, "together at bit 16, s2 and b")

    def test_names_an_uninitialised_value_and_flags_that_do_settle_it(self):
        pair = parsers.UNINITIALISED, parsers.UNINITIALISED
        self.assert_says(self.check(REFUTED, *pair), "uninitialised values: tag = 0x9 on the",
                         "cause: tag is used without having been written",
                         "--initial same", "--initial zero", "--assume")
        for mode in "same", "zero":
            self.check(PROVED, *pair, "--initial", mode)

    def test_shows_both_values_of_an_output(self):
        pair = parsers.FRAME, parsers.SWAPPED_FRAME, "--outputs"
        (difference,) = self.check(REFUTED, *pair, "--json").json["witness"]["differences"]
        left, right = difference["left"], difference["right"]
        self.assertEqual((difference["field"], right), ("body", "0x" + left[4:] + left[2:4]))
        self.assertRegex(words(self.check(REFUTED, *pair).stdout),
                         r"left\.body = 0x(..)(..) \(last set in body\) right\.body = 0x\2\1")

    def test_shows_the_values_in_a_formula_or_filter_that_fails(self):
        for flag, heading in ("--ensure", "does not hold:"), ("--filter-right", "right filter:"):
            result = self.check(REFUTED, parsers.chain(1), parsers.chain(1), flag,
                                "right.h != 0x42")
            self.assert_says(result, f"{heading} right.h != 0x42 right.h = 0x42")

    def test_of_many_keys_those_that_are_set_are_shown(self):
        keys = ", ".join(f"h[{bit}:{bit}]" for bit in range(12))
        zeros = "0, " * 11
        parser = f"a {{ extract(h, 12); select({keys}) {{ ({zeros}1) => %s _ => accept }} }}"
        self.assert_says(self.check(REFUTED, parser % "accept", parser % "reject"),
                         "h[11:11] = 0x1, and 11 more that are zero")

    def test_long_witnesses_are_cut_in_text_only(self):
        pair = parsers.chain(400), parsers.chain(400, "reject")
        brief = self.check(REFUTED, *pair).stdout
        self.assertLess(brief.count("\n"), 60)
        self.assertIn("s399", brief)
        self.assertIn(" s200 ", self.check(REFUTED, *pair, "--verbose").stdout)
        witness = self.check(REFUTED, *pair, "--json").json["witness"]
        self.assertEqual((len(witness["left"]["states"]), len(witness["hex"])), (400, 800))

    def test_a_table_is_shown_by_its_rows_with_a_hint(self):
        folder = EXAMPLES / "parser-gen"
        files = folder / "headers-access.txt", folder / "access-faulty.tcam"
        result = self.expect(REFUTED, "check", *files)
        self.assert_says(result, "hint:", "--accepts subset --padded")
        result = self.expect(REFUTED, "check", *files, "--accepts", "subset", "--padded")
        self.assertRegex(result.stdout, r"(?m)^> bit .* row at line \d+$")
        self.assertNotIn("hint:", result.stdout)


class P4Refutations(CheckTest):
    def check_p4(self, left, right, *flags):
        return self.check(REFUTED, left, right, *flags, suffix=".p4")

    def test_names_the_field_and_the_port_that_it_needs(self):
        start = "state start { pkt.extract(hdr.a); %s transition accept; }"
        pair = [parsers.p4(start % change) for change in
                ("hdr.a.y = 1;", "hdr.a.y = link.port == 68 ? 8w2 : 8w1;")]
        self.assert_says(self.check_p4(*pair, "--outputs"),
                         "hdr.a.y is 0x01 on the left and 0x02 on the right",
                         "inputs: link.port = 0x044 on both sides")

    def test_a_value_set_witness_can_be_replayed_by_hand(self):
        states = ("state start { pkt.extract(hdr.a);"
                  " transition select(hdr.a.x) { ports: %s; default: accept; } }")
        pair = [parsers.p4(states % end, "value_set<bit<8>>(4) ports;")
                for end in ("accept", "reject")]
        self.assertRegex(words(self.check_p4(*pair).stdout), r"inputs: \S*ports")
        witness = self.check_p4(*pair, "--json").json["witness"]
        settings = [f"--set={name}={value}" for name, value in witness["right"]["initial"].items()]
        run = "run", self.folder / "r.p4", "--hex", witness["hex"], "--json"
        self.assertEqual(self.expect(0, *run, *settings).json["outcome"], "reject")
        self.assertEqual(self.expect(0, *run).json["outcome"], "accept")

    def test_every_parser_of_main_is_checked(self):
        result = self.check_p4(parsers.two_parsers(1, 2), parsers.two_parsers(1, 3), "--json")
        self.assertEqual(result.json["witness"]["left"]["parser"], "Back")
        result = self.check(PROVED, parsers.two_parsers(1, 2), parsers.two_parsers(1, 2),
                            suffix=".p4")
        self.assert_says(result, "parsers Front, Back")


@needs_cases
class LeapfrogCases(SystemTest):
    def test_verdicts_and_witnesses(self):
        folder = CASES / "leapfrog"
        with open(folder / "cases.tsv", encoding="utf-8") as manifest:
            rows = list(csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertEqual(len(rows), 21)
        for row in rows:
            with self.subTest(row["name"]):
                result = self.expect({"proved": PROVED, "refuted": REFUTED}[row["expect"]], "check",
                                     row["left"], row["right"], *shlex.split(row["options"] or ""),
                                     "--json", cwd=folder).json
                self.assertEqual(result["verdict"], row["expect"])
                for side in ("left", "right") if "witness" in result else ():
                    self.replay(folder / row[side], result["witness"], result["witness"][side])

    def replay(self, parser, witness, expected):
        bits = "".join(f"{byte:08b}" for byte in bytes.fromhex(witness["hex"]))[:witness["bits"]]
        settings = [f"--set={name}={value}" for name, value in expected["initial"].items()]
        run = self.expect(0, "run", parser, "--bits", bits, "--json", *settings).json
        for key in "outcome", "consumed", "states":
            self.assertEqual(run[key], expected[key])


if __name__ == "__main__":
    unittest.main()

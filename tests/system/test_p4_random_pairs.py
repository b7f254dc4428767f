"""Random functions, unions and varbits against the Python model, and `check` on near twins."""

import os
import unittest

from harness import SANITIZED, leapwise
from p4_programs import P4Test, program
from test_p4_random import FUNCTIONS, Generator, Machine, Reject, capture, observed

SEEDS = range(int(os.environ.get("LEAPWISE_SEEDS", 8 if SANITIZED else 16)))
TIMEOUT = 10  # Seconds. A few seeds past the default ones are hard, and may stay undecided.
UNION = ("h.e.a", "h.e.b")
TYPES = """#include <core.p4>
error { Bad }
header byte_t { bit<8> v; }
header text_t { varbit<16> text; bit<8> v; }
header_union either_t { byte_t a; byte_t b; }
struct headers_t { byte_t a; byte_t b; byte_t[3] s; either_t e; text_t t; }
struct meta_t { bit<8> m; bit<8> n; }
void swap(inout byte_t x, inout byte_t y) { byte_t kept = x; x = y; y = kept; }
"""


class Jump(Exception):
    """Its arguments are the keyword and the value, if that is `return`."""


class Headers(dict):
    """Writing one member of the union invalidates the other."""

    def __setitem__(self, name, byte):
        if name in UNION:
            self.update(dict.fromkeys(UNION))
        super().__setitem__(name, byte)


class RichGenerator(Generator):
    """`twist` counts down statements, and the one at zero is left out."""

    nesting = 1  # Deeper expressions make proofs slow.

    def __init__(self, seed, twist=-1):
        super().__init__(seed)
        self.twist, self.jumps, self.work = twist, [], None

    def member_or_target(self):
        name = self.pick(UNION)
        return (name, lambda m: name) if self.random.random() < 0.5 else self.target()

    def jump(self):
        word, (test, holds), name = self.pick(self.jumps), self.condition(0), self.variable()
        if word != "return" or self.random.random() < 0.5:
            result, value = (name, lambda m: m.values[name])
        else:
            result, value = ("k", lambda m: m.k)
        if len(self.jumps) > 1 and self.random.random() < 0.5:
            test, holds = "i == 1", lambda m: m.round == 1

        def run(m):
            if holds(m):
                raise Jump(word, value(m))
        return f"if ({test}) {{ {word} {result * (word == 'return')}; }}", run

    def loop(self):
        self.jumps = ["return", "break", "continue"]
        text, body = self.block(2, 1)
        self.jumps = ["return"]

        def run(m):
            for m.round in range(3):
                try:
                    body(m)
                except Jump as jump:
                    if jump.args[0] == "return":
                        raise
                    if jump.args[0] == "break":
                        break
        return f"for (bit<8> i in 0..2) {{ {text} }}", run

    def switch(self, depth):
        name, (a, first), (b, second) = self.variable(), self.block(1, depth), self.block(1, depth)
        arms = [first, first, second, lambda m: None]
        return (f"switch ({name} & 3) {{ 0: 1: {{ {a} }} 2: {{ {b} }} }}",
                lambda m: arms[m.values[name] & 3](m))

    def data_statement(self):
        (one, find), (other, find_other) = self.member_or_target(), self.member_or_target()
        name = self.variable()

        def swap(m):
            first, second = find(m), find_other(m)
            m.headers[first], m.headers[second] = m.headers[second], m.headers[first]

        def extract(m):
            m.headers[find(m)] = m.read(1, True)

        def push(m):
            for i in (2, 1, 0):
                m.headers[m.element(i)] = m.headers.get(f"h.s[{i - 1}]")
            m.index = min(m.index + 1, 3)

        def varbit(m):
            size = m.values[name] & 3
            m.read(size + 1, False)
            if size > 2:
                raise Reject("HeaderTooShort")
            m.text = m.packet[m.cursor:m.cursor + size]
            m.cursor += size
            m.headers["h.t"] = m.read(1, True)

        def call(m):
            m.k = m.values[name]
            m.values[name] = self.work(m)

        return self.pick([(f"swap({one}, {other});", swap), (f"p.extract({one});", extract),
                          ("h.s.push_front(1);", push),
                          (f"p.extract(h.t, (bit<32>)({name} & 3) * 8);", varbit)]
                         + [(f"{name} = work(p, h, m, {name});", call)] * 4 * (not self.jumps))

    def any_statement(self, depth):
        chance = self.random.random()
        if self.jumps and chance < 0.3:
            return self.jump()
        if self.jumps and depth and chance < 0.5:
            return self.loop() if len(self.jumps) == 1 else self.switch(depth - 1)
        if chance > 0.7:
            return self.data_statement()
        text, run = super().statement(depth)
        return self.any_statement(depth) if self.jumps and "apply" in text else (text, run)

    def statement(self, depth):
        text, run = self.any_statement(depth)
        self.twist -= 1
        return (";", lambda m: None) if self.twist == -1 else (text, run)

    def parser(self):
        self.jumps = ["return"]
        inside, body = self.block(3, 2)
        self.jumps = []

        def work(m):
            try:
                body(m)
            except Jump as jump:
                return jump.args[1]
            return 7
        self.work = work
        text, steps = self.block(4, 1)
        function = ("bit<8> work(packet_in p, inout headers_t h, inout meta_t m, in bit<8> k) {\n"
                    f"{inside}\nreturn 7; }}")

        def run(m):
            m.values.update({"m.m": m.read(1, True), "m.n": m.read(1, True)})
            steps(m)
            m.k = m.values["m.m"]
            m.values["m.n"] = work(m)
        opening = "{ byte_t x; p.extract(x); m.m = x.v; p.extract(x); m.n = x.v; }\n"
        return program(opening + text + "m.n = work(p, h, m, m.m);", FUNCTIONS + function,
                       types=TYPES), run


def modelled(run, packet):
    """The error, or the bits consumed and the store; then the varbit."""
    machine = Machine(packet)
    machine.headers, machine.text = Headers({**machine.headers, **dict.fromkeys(UNION)}), None
    try:
        run(machine)
    except Reject as reject:
        return str(reject), None
    valid = {f"{name}.v": byte for name, byte in machine.headers.items() if byte is not None}
    return (8 * machine.cursor, {**machine.values, **valid}), machine.text


def differ(runs, packet):
    left, right = (modelled(run, packet) for run in runs)
    return left != right and not (isinstance(left[0], str) and isinstance(right[0], str))


class RandomPairs(P4Test):
    def test_runs_agree_with_the_model(self):
        for seed in SEEDS:
            generator = RichGenerator(seed)
            text, run = generator.parser()
            packets = [generator.random.randbytes(2 + size // 2) for size in range(60)]
            results = self.expect(0, "run", self.write("random.p4", text), "--json", "--pcap",
                                  self.write("packets.pcap", capture(packets))).objects
            self.assertEqual([observed(result) for result in results],
                             [modelled(run, packet)[0] for packet in packets],
                             f"seed {seed}\n{text}")

    def test_verdicts_agree_with_the_model(self):
        verdicts = set()
        for seed in SEEDS:
            generator = RichGenerator(seed, twist=seed % 11)
            texts, runs = zip(RichGenerator(seed).parser(), generator.parser())
            result = leapwise("check", self.write("left.p4", texts[0]),
                              self.write("right.p4", texts[1]), "--outputs", "--initial", "zero",
                              "--json", "--timeout", TIMEOUT).json
            verdicts.add(result["verdict"])
            with self.subTest(seed=seed, verdict=result["verdict"]):
                self.assertNotEqual(result["verdict"], "error", result)
                if result["verdict"] == "refuted":
                    self.assertTrue(differ(runs, bytes.fromhex(result["witness"]["hex"])))
                elif result["verdict"] == "proved":
                    packets = (generator.random.randbytes(2 + size % 30) for size in range(300))
                    self.assertFalse(any(differ(runs, packet) for packet in packets))
        self.assertLessEqual({"proved", "refuted"}, verdicts)


if __name__ == "__main__":
    unittest.main()

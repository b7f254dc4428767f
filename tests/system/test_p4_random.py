"""Random P4 parsers, each written beside a direct model of its meaning in Python."""

import random
import struct
import unittest

from harness import SANITIZED
from p4_programs import P4Test, program

PROGRAMS, PACKETS = 25 if SANITIZED else 60, 24
FUNCTIONS = """bit<8> bump(inout bit<8> a) { if (a > 100) { return 1; } a = a + 3; return a; }
parser Sub(packet_in p, out byte_t b, in bit<8> k, inout bit<8> r) {
  state start { transition select(k & 1) { 0: take; default: done; } }
  state take { p.extract(b); transition done; }
  state done { r = r ^ k; transition accept; }
}"""


class Reject(Exception):
    pass


class Machine:
    """A header is its byte, or None while it is invalid. Unspecified values are zero."""

    def __init__(self, packet):
        self.packet, self.cursor, self.index = packet, 0, 0
        self.values = {"m.m": 0, "m.n": 0}
        self.headers = dict.fromkeys(["h.a", "h.b", "h.s[0]", "h.s[1]", "h.s[2]"])

    def read(self, count, consume):
        if self.cursor + count > len(self.packet):
            raise Reject("PacketTooShort")
        self.cursor += count * consume
        return self.packet[self.cursor - count * consume] if count else None

    def element(self, index):
        if not 0 <= index < 3:
            raise Reject("StackOutOfBounds")
        return f"h.s[{index}]"

    def bump(self, name):
        if self.values[name] > 100:
            return 1
        self.values[name] += 3
        return self.values[name]


def signed(value):
    return value - 256 if value > 127 else value


def clamp(value, low, high):
    return max(low, min(high, value))


OPERATORS = {
    "{} + {}": lambda a, b: a + b, "{} - {}": lambda a, b: a - b, "{} * {}": lambda a, b: a * b,
    "{} & {}": lambda a, b: a & b, "{} | {}": lambda a, b: a | b, "{} ^ ~{}": lambda a, b: a ^ ~b,
    "{} / 4 - {} % 8": lambda a, b: a // 4 - b % 8, "{} % 7 + -{}": lambda a, b: a % 7 - b,
    "{} |+| {}": lambda a, b: min(a + b, 255), "{} |-| {}": lambda a, b: max(a - b, 0),
    "{} << {}[3:0]": lambda a, b: a << (b & 15), "{} >> ({} ++ 2w1)": lambda a, b: a >> 4 * b + 1,
    "{}[2:0] ++ {}[6:2]": lambda a, b: (a & 7) << 5 | b >> 2 & 31,
    "(bit<8>)((int<8>){} >> {}[3:0])": lambda a, b: signed(a) >> (b & 15),
    "(bit<8>)((int<8>){} |+| (int<8>){})": lambda a, b: clamp(signed(a) + signed(b), -128, 127),
    "(bit<8>)((int<8>){} |-| (int<8>){})": lambda a, b: clamp(signed(a) - signed(b), -128, 127),
    "(bit<8>)(int<8>)(int<4>){}[3:0] + {}": lambda a, b: signed(a << 4 & 255) // 16 + b,
}
COMPARISONS = {
    "{} < {}": lambda a, b: a < b, "{} >= {}": lambda a, b: a >= b,
    "{} & 1 == {} & 1": lambda a, b: a & 1 == b & 1, "{} + 1 != {}": lambda a, b: a + 1 & 255 != b,
    "(int<8>){} <= (int<8>){}": lambda a, b: signed(a) <= signed(b),
}


class Generator:
    """Each method returns P4 text, and a function that does the same to a Machine."""

    nesting = 2  # Of expressions.

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def variable(self):
        return self.pick(["m.m", "m.n"])

    def header(self):
        if self.random.random() < 0.1:
            return "h.s.last", lambda m: m.element(m.index - 1)
        name = self.pick(list(Machine(b"").headers))
        return name, lambda m: name

    def target(self):
        if self.random.random() < 0.3:
            name = self.variable()
            return f"h.s[{name} & 1]", lambda m: m.element(m.values[name] & 1)
        text, find = self.header()
        return self.target() if text == "h.s.last" else (text, find)

    def leaf(self):
        name, number, (header, find) = self.variable(), self.random.randrange(256), self.header()
        return self.pick([(name, lambda m: m.values[name]), (f"8w{number}", lambda m: number),
                          (f"{header}.v", lambda m: m.headers[find(m)] or 0),
                          ("p.lookahead<bit<8>>()", lambda m: m.read(1, False)),
                          (f"bump({name})", lambda m: m.bump(name))])

    def number(self, depth):
        if depth == 0 or self.random.random() < 0.2:
            return self.leaf()
        (a, first), (b, second) = self.number(depth - 1), self.number(depth - 1)
        if self.random.random() < 0.2:
            c, holds = self.condition(depth - 1)
            return f"({c} ? {a} : {b})", lambda m: first(m) if holds(m) else second(m)
        form, apply = self.pick(list(OPERATORS.items()))
        return f"({form.format(a, b)})", lambda m: apply(first(m), second(m)) & 255

    def condition(self, depth):
        if depth and self.random.random() < 0.4:
            (a, first), (b, second) = self.condition(depth - 1), self.condition(depth - 1)
            return self.pick([(f"({a} && {b})", lambda m: first(m) and second(m)),
                              (f"({a} || !{b})", lambda m: first(m) or not second(m))])
        if self.random.random() < 0.2:
            header, find = self.header()
            return f"{header}.isValid()", lambda m: m.headers[find(m)] is not None
        (a, first), (b, second) = self.number(depth), self.number(depth)
        form, apply = self.pick(list(COMPARISONS.items()))
        return f"({form.format(a, b)})", lambda m: apply(first(m), second(m))

    def statement(self, depth):
        name, (header, find) = self.variable(), self.target()
        text, value = self.number(self.nesting)
        (other, find_other), (test, holds) = self.header(), self.condition(self.nesting - 1)

        def assign(m):
            m.values[name] = value(m)

        def write(m):
            where, new = find(m), value(m)
            m.headers[where] = None if m.headers[where] is None else new

        def put(new):
            def run(m):
                where = find(m)
                m.headers[where] = new(m, where)
            return run

        def extract_next(m):
            where = m.element(m.index)
            m.headers[where], m.index = m.read(1, True), m.index + 1

        def pop(m):
            for i in range(3):
                m.headers[m.element(i)] = m.headers.get(f"h.s[{i + 1}]")
            m.index = max(m.index - 1, 0)

        def apply(m):
            where, key = find(m), value(m)
            result = m.values[name] ^ key
            m.headers[where], m.values[name] = None if key & 1 else m.read(1, True), result

        def verify(m):
            if not (holds(m) or m.values[name] < 200):
                raise Reject("Bad")

        if depth and self.random.random() < 0.3:
            (a, first), (b, second) = self.block(2, depth - 1), self.block(1, depth - 1)
            return f"if ({test}) {{ {a} }} else {{ {b} }}", lambda m: (
                first if holds(m) else second)(m)
        return self.pick([
            (f"{name} = {text};", assign), (f"{name} = {text};", assign),
            (f"{header}.v = {text};", write), ("p.extract(h.s.next);", extract_next),
            (f"p.extract({header});", put(lambda m, where: m.read(1, True))),
            (f"{header} = {other};", put(lambda m, where: m.headers[find_other(m)])),
            (f"{header}.setValid();", put(lambda m, where: m.headers[where] or 0)),
            (f"{header}.setInvalid();", put(lambda m, where: None)), ("h.s.pop_front(1);", pop),
            (f"p.advance((bit<32>)({text} & 3) * 8);", lambda m: m.read(value(m) & 3, True)),
            (f"Sub.apply(p, {header}, {text}, {name});", apply),
            (f"verify({test} || {name} < 200, error.Bad);", verify)])

    def block(self, length, depth):
        texts, steps = zip(*(self.statement(depth) for _ in range(length)))
        return "\n".join(texts), lambda m: [step(m) for step in steps]

    def parser(self):
        (a, first), (b, second) = self.block(3, 2), self.block(3, 1)
        test, holds = self.condition(self.nesting - 1)
        opening = "p.extract(h.a); m.m = h.a.v;"
        text = program(opening + a, FUNCTIONS, f"state more {{ {b} transition start; }}",
                       f"select({test}) {{ true: accept; false: more; }}")

        def run(m):
            while True:
                m.headers["h.a"] = m.values["m.m"] = m.read(1, True)
                first(m)
                if holds(m):
                    return
                second(m)
        return text, run


def expected(run, packet):
    machine = Machine(packet)
    try:
        run(machine)
    except Reject as reject:
        return str(reject)
    store = dict(machine.values)
    store.update({f"{name}.v": byte for name, byte in machine.headers.items() if byte is not None})
    return 8 * machine.cursor, store


def observed(result):
    if result["outcome"] == "reject":
        return result["error"]
    return result["consumed"], {name: int(value, 16) for name, value in result["store"].items()
                                if name.endswith(".v") or name in ("m.m", "m.n")}


def capture(packets):
    head = struct.pack("<IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 65535, 1)
    return head + b"".join(struct.pack("<4I", 0, 0, len(p), len(p)) + p for p in packets)


class RandomParsers(P4Test):
    def test_runs_agree_with_the_model(self):
        accepted = 0
        for seed in range(PROGRAMS):
            generator = Generator(seed)
            text, run = generator.parser()
            packets = [generator.random.randbytes(size + 1) for size in range(PACKETS)]
            results = self.expect(0, "run", self.write("random.p4", text), "--json", "--pcap",
                                  self.write("packets.pcap", capture(packets))).objects
            self.assertEqual([observed(result) for result in results],
                             [expected(run, packet) for packet in packets], f"seed {seed}\n{text}")
            accepted += sum(result["outcome"] == "accept" for result in results)
        self.assertGreater(accepted, PROGRAMS * PACKETS // 4)


if __name__ == "__main__":
    unittest.main()

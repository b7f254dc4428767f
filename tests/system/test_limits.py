"""Input past each limit of docs/limits.md is refused clearly, under caps on memory and time."""

import os
import re
import resource
import unittest

from harness import BAD_INPUT, EXAMPLES, FIXTURES, ROOT, SANITIZED, UNDECIDED, SystemTest
from p4_programs import PARAMETERS, TYPES, program

CPU_SECONDS = 60
ADDRESS_SPACE = 2 << 30
STACK_BYTES = 8 << 20
PAGE = (ROOT / "docs" / "limits.md").read_text().replace(",", "")
SMALL = EXAMPLES / "sloppy.p4a"


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, STACK_BYTES))
    if not SANITIZED:  # ASan reserves terabytes.
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))


def each(count, pattern, separator=""):
    """The pattern for each number below `count`, with @ for it and $ for the next."""
    return separator.join(pattern.replace("@", str(n)).replace("$", str(n + 1))
                          for n in range(count))


class Capped(SystemTest):
    def refuses(self, message, *arguments, status=BAD_INPUT):
        """The numbers in the message must be those that the manual states."""
        with self.subTest(message):
            result = self.expect(status, *arguments, preexec_fn=cap)
            self.assertIn(message, result.stdout + result.stderr)
            for number in re.findall(r"\d+", message):
                self.assertRegex(PAGE, rf"\b{number}\b")

    def refuses_each(self, name, *cases):
        for message, text in cases:
            self.refuses(message, "show", self.write(name, text))

    def sparse(self, name, size, start=b""):
        path = self.write(name, start)
        os.truncate(path, size)
        return path


class Files(Capped):
    def test_sizes(self):
        large = self.sparse("large", (256 << 20) + 1)
        for command in "show", "sweep":
            self.refuses("larger than the limit of 256 MiB", command, large)
        self.refuses("larger than the limit of 1024 MiB", "verify", SMALL, SMALL,
                     self.sparse("proof", 2 << 30))
        checkpoint = (FIXTURES / "checkpoint" / "v1-reach.ckpt").read_bytes()
        self.refuses("larger than the limit of 65536 MiB", "check", SMALL, SMALL, "--checkpoint",
                     self.sparse("saved", 65 << 30, checkpoint))

    def test_devices_that_never_end(self):
        self.refuses("larger than the limit of 256 MiB", "show", "/dev/zero")
        self.refuses("not a Leapwise checkpoint", "check", SMALL, SMALL,
                     "--checkpoint", "/dev/zero")
        self.refuses("/dev/zero", "run", SMALL, "--pcap", "/dev/zero")

    def test_a_pipe_is_not_included(self):
        os.mkfifo(self.folder / "pipe.p4")
        self.refuses_each("bad.p4", ("cannot find the include", program("", '#include "pipe.p4"')))

    def test_a_manifest_whose_header_comes_too_late(self):
        self.refuses("header", "sweep",
                     self.write("late.tsv", "title\n" * 1000 + "name\tleft\tright"))


class Automata(Capped):
    def test_nesting_and_widths(self):
        self.refuses_each(
            "bad.p4a",
            ("nested more than 200", f"q {{ extract(a, 1); a := {'(' * 99999}a goto accept }}"),
            ("1048576", "q { extract(a, 1048577) goto accept }"),
            ("at most 1048576 bits", "q { extract(a, 1048576); a := a ++ a goto accept }"),
            ("at most 2147483648 bits", f"q {{ {'extract(a, 1048576)' * 2049} goto accept }}"))

    def test_formulas(self):
        for message, formula in (("nested more than 200", "(" * 9999), ("nested more", "!" * 9999),
                                 ("1048576", "1048577w0 == 0"),
                                 ("at most 1048576 bits", "1048576w0 ++ 1w0 == 0")):
            self.refuses(message, "check", SMALL, SMALL, "--ensure", formula)


class ParserGen(Capped):
    def test_graphs(self):
        def header(fields, rest=""):
            return f"a {{ fields {{ {fields} }} {rest} }}"

        self.refuses_each(
            "headers.txt",
            ("at most 1048576 bits", header("x : 1048576, y : 8")),
            ("1048576", header("x : 8, y : *", "length = x max_length = 1048577")),
            ("at most 8192 keys",
             header("x : 16", f"next_header = map(x) {{ {each(8193, '@ : a', ',')} }}")),
            ("at most 4096 bits", header("x : 4104", "next_header = map(x) { 1 : a }")),
            ("at most 64 operands", header("x : 8, y : *", "length = x" + " + x" * 64)),
            ("1024 bits", header("x : 1024, y : *", "length = x")),
            ("65535", header("x : 8", "max = 65536")),
            ("more than 1048576 transitions",
             header(each(8, "f@ : 8,") + "x : 24, y : *", "length = x max_length = 1048576")))

    def test_tables(self):
        def row(key="ff, 00, 00", advance=1):
            return (f"Match: ([{key}], [{key}]) Next-State: 255/255 Adv: {advance} "
                    "Next-Lookup: [0]\n")

        self.refuses_each(
            "bad.tcam",
            ("65535", "First-Lookup: [65536]\n" + row()),
            ("65535", "First-Lookup: [0]\n" + row(advance=65536)),
            ("at most 256 lookups", f"First-Lookup: [{each(257, '@', ',')}]\n" + row()),
            ("at most 4096 bytes", "First-Lookup: [0]\n" + row(each(4097, "00", ","))),
            ("more than 1048576 transitions", "First-Lookup: [0]\n" + "".join(
                f"Match: ([00, ff, ff], [00, {n >> 8:02x}, {n & 255:02x}]) Next-State: 1/255 "
                f"Adv: 1 Next-Lookup: [{n}]\n" for n in range(1100))))


class P4(Capped):
    def refuses_programs(self, *cases):
        self.refuses_each("bad.p4", *((message, program(*parts)) for message, *parts in cases))

    def test_text(self):
        self.write("blank.p4", " " * (1 << 20))
        for number in range(513):
            self.write(f"{number}.p4", "")
        self.refuses_programs(
            ("nested more than 100", "", '#include "bad.p4"'),
            ("512 files", "", each(513, '#include "@.p4"\n')),
            ("more than 64 MiB", "", '#include "blank.p4"\n' * 70),
            ("more than 64 MiB", "", f"#define M0 {'x' * 4000}\n"
             + each(40, "#define M$ M@ M@\n") + "M40"),
            ("more than 4194304 tokens", ";" * (1 << 22)))

    def test_nesting(self):
        self.refuses_programs(*(("nested more than 500", *parts) for parts in (
            ("m.m = " + "(" * 9999 + "1" + ")" * 9999 + ";",),
            ("m.m = " + "~" * 9999 + "m.m;",),
            ("m.m = 1" + " + m.m" * 9999 + ";",),
            ("m.m = m.m" + "[7:0]" * 9999 + ";",),
            ("{" * 9999 + "}" * 9999,),
            ("if (m.f) {} else " * 9999 + "{}",),
            ("tuple<" * 9999 + "bit" + ">" * 9999 + " x;",),
            ("t999 x;", "typedef bit t0;" + each(999, "typedef t@ t$;")),
            ("f999();", "void f0() {}" + each(999, "void f$() { f@(); }")))))

    def test_sizes(self):
        parsers = (f"{TYPES}parser P({PARAMETERS}) {{ state start {{ transition accept; }} }}"
                   f"parser Top({PARAMETERS}); package Switch({each(257, 'Top p@', ',')});"
                   f"Switch({each(257, 'P()', ',')}) main;")
        self.refuses_each("bad.p4", ("more than 256 parsers", parsers))
        self.refuses_programs(
            ("524288", "bit<999999999999> x;"),
            ("more than 524288 bits", "m.m = 1 << 99999999999;"),
            ("4096", "byte_t[4097] x;"),
            ("more than 1024 entries", "p.extract(h.a);", "", "value_set<bit<8>>(1025) v;",
             "select(h.a.v) { v: start; default: accept; }"),
            ("within 1024 rounds", "f();",
             "void f() { for (bit<16> i = 0; i < 1025; i = i + 1) {} }"))

    def test_doubling(self):
        self.refuses_programs(
            ("more than 524288 fields", "s40 x;",
             "struct s0 {}" + each(40, "struct s$ { s@ a; s@ b; }")),
            ("more than 262144 states", "S40.apply(p);",
             "parser S0(packet_in p) { state start { p.advance(8); transition accept; } }"
             + each(40, "parser S$(packet_in p) { S@() s; "
                    "state start { s.apply(p); s.apply(p); transition accept; } }")),
            ("more than 8388608 steps", "m.m = f40(m.m);", "bit<8> f0(in bit<8> x) { return x; }"
             + each(40, "bit<8> f$(in bit<8> x) { return f@(f@(x)); }")))


class Engine(Capped):
    def long_pair(self, mebibits):
        """Parsers that differ only after so many mebibits."""
        start = each(mebibits, "q@ { extract(a, 1048576) goto q$ }\n")
        return [self.write(f"{end}.p4a", f"{start}q{mebibits} {{ extract(b, 8) goto {end} }}")
                for end in ("accept", "reject")]

    def test_the_length_of_a_witness(self):
        self.refuses("longer than the limit of 32 MiB", "check", *self.long_pair(257), "-j1",
                     status=UNDECIDED)

    def test_the_length_of_a_captured_frame(self):
        self.refuses("at most 262144", "check", *self.long_pair(2), "-j1", "--pcap",
                     self.folder / "witness.pcap")

    def test_pairs_without_a_reach_pass(self):
        self.refuses("limit of 8388608 template pairs", "check", *self.long_pair(9), "-j1",
                     "--reach", "none", status=UNDECIDED)


if __name__ == "__main__":
    unittest.main()

"""P4 files as people save them, the preprocessor, and programs past the limits."""

import resource
import unittest

from harness import BAD_INPUT, SANITIZED
from p4_programs import P4Test, program

NEEDS_CPP = "#define SAME(x) x\n"  # A macro with parameters is left to the system's cpp.
INCLUDED = "// Größe\n#ifndef GUARD\n#define GUARD\nconst bit<8> K = 7;\n#endif"


class Files(P4Test):
    def error(self, text, *flags, **settings):
        return self.expect(BAD_INPUT, "show", self.write("bad.p4", text), *flags, **settings).stderr

    def test_encodings_and_line_ends_of_includes(self):
        for prelude in ("", NEEDS_CPP):
            text = program("m.m = K;", prelude + '#include "mes types/é.p4"\n' * 2)
            for encoding, end in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("latin-1", "\r")):
                self.write("mes types/é.p4", INCLUDED.replace("\n", end).encode(encoding))
                self.accepts(text.replace("\n", end).encode(encoding), "00", {"m.m": 7})

    def test_stray_characters_are_named(self):
        for stray in "\x1b\xa0\u2013\U0001f600":
            self.assertIn(f"expected an expression before the character U+{ord(stray):04X}",
                          self.error(program(f"m.m = {stray}1;")))

    def test_a_given_include_wins_over_the_built_in_one(self):
        self.write("include/v1model.p4", INCLUDED)
        self.accepts(program("m.m = K;", "#include <v1model.p4>"), "00", {"m.m": 7},
                     "-I", self.folder / "include")

    def test_built_in_files_leave_the_programs_own_names_free(self):
        self.accepts(program("PortId_t x = 511; m.w = (bit<16>)x;",
                             "#include <v1model.p4>\ntypedef bit<8> PortId_t;"), "00", {"m.w": 255})

    def test_an_include_that_is_not_reached_may_be_missing(self):
        for prelude in ("", NEEDS_CPP):
            text = program("m.m = N;", prelude + "#if N > 3\n  #include <gone.p4>\n#endif")
            self.accepts(text, "00", {"m.m": 3}, "-DN=3")
            self.assertRegex(self.error(text, "-DN=4"), r"bad\.p4:1[23]:12: .*'gone\.p4'.*-I")

    def test_columns_are_the_users(self):
        for prelude in ("#define N 1000000\n", NEEDS_CPP + "#define N SAME(1000000)\n"):
            line = 15 + prelude.count("\n")
            for body in ("m.m   =  /* é */ wrong + N;", "m.m   =  N   +   wrong;"):
                self.assertIn(f"bad.p4:{line}:18: error: 'wrong'",
                              self.error(program(body, prelude)))

    def test_errors_name_the_included_file(self):
        self.write('we"ird/types.p4', "\nconst bit<8> K = nothing;")
        self.assertIn('we"ird/types.p4:2:18: error', self.error(
            program("m.m = K;", NEEDS_CPP + "#include <types.p4>"), "-I", self.folder / 'we"ird'))
        self.assertRegex(self.error(program("", "#error no such target")),
                         r"bad\.p4:11:\d+: .*no such target")

    def test_paths_and_definitions_stay_text(self):
        self.write("options", "-o written")
        for folder in ("@options", "-owritten", "$(touch written); x"):
            self.write(f"{folder}/k.p4", INCLUDED)
            self.write(f"{folder}/main.p4", program("m.m = K;", "#include FILE"))
            result = self.expect(0, "run", f"./{folder}/main.p4", f"-I{folder}", "-DFILE=<k.p4>",
                                 "-DX=`touch written`", "--hex", "00", "--json", cwd=self.folder)
            self.assertEqual(result.json["store"]["m.m"], "0x07")
        self.assertFalse((self.folder / "written").exists())
        for definition in ("-owritten", "@options", "A\n#error injected"):
            self.assertIn("-D needs NAME", self.error(program(""), f"-D{definition}"))

    def test_a_missing_cpp_is_reported_only_where_it_is_needed(self):
        nowhere = {"PATH": str(self.folder)}
        self.expect(0, "show", self.write("plain.p4", program("", INCLUDED)), env=nowhere)
        self.assertIn("'cpp'", self.error(program("", NEEDS_CPP), env=nowhere))

    def test_limits_are_refused_within_little_memory_and_time(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
            if not SANITIZED:
                resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

        def doubling(first, step):
            return first + "".join(step.format(new=n + 1, old=n) for n in range(40))

        sub_parsers = doubling(
            "parser S0(packet_in p) { state start { p.advance(8); transition accept; } }",
            "parser S{new}(packet_in p) {{ S{old}() s; "
            "state start {{ s.apply(p); s.apply(p); transition accept; }} }}")
        functions = doubling("bit<8> f0(in bit<8> x) { return x; }",
                             "bit<8> f{new}(in bit<8> x) {{ return f{old}(f{old}(x)); }}")
        structs = doubling("struct s0 {}", "struct s{new} {{ s{old} a; s{old} b; }}")
        for body, top, message in (
                ("m.m = " + "(" * 9999 + "1" + ")" * 9999 + ";", "", "nested more than 500"),
                ("m.m = 1" + " + m.m" * 9999 + ";", "", "nested more than 500"),
                ("{" * 9999 + "}" * 9999, "", "nested more than 500"),
                ("bit<999999999999> x;", "", "a width must be"),
                ("m.m = 1 << 99999999999;", "", "more than 524288 bits"),
                ("byte_t[1000000] x;", "", "a stack's size must be"),
                ("s40 x;", structs, "fields in all"),
                ("S40.apply(p);", sub_parsers, "more than 262144 states"),
                ("m.m = f40(m.m);", functions, "too large"),
                ("", '#include "bad.p4"', "nested more than 100")):
            with self.subTest(message):
                self.assertIn(message, self.error(program(body, top), preexec_fn=cap))


if __name__ == "__main__":
    unittest.main()

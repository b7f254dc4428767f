"""What vendors' programs and compilers add to P4 in and around a parser."""

import unittest

from harness import BAD_INPUT, PROVED, REFUTED
from p4_programs import TYPES, P4Test, program

SPARE_STATE = "state spare { transition accept; }"


class Syntax(P4Test):
    def test_a_pragma_ends_with_its_line(self):
        types = TYPES.replace("header pair_t { bit<8> x;",
                              "@pragma container ingress h.p.x 8 (\n@pragma solitary\n"
                              "header pair_t {\n@pragma padded ; bit<8> unseen;\nbit<8> x;")
        text = program("p.extract(h.p);", inner=f"@pragma critical\n{SPARE_STATE}", types=types)
        self.accepts(text, "0102", {"h.p.x": 1, "h.p.y": 2})

    def test_a_pragma_names_a_value_set(self):
        def using(declaration):
            return program("", inner=declaration, then="select(m.m) { known: accept; }")
        plain = "value_set<bit<8>>(4) known;"
        named = using(f'@pragma name "other"\n{plain}')
        self.compare(PROVED, named, using(f'@name("other") {plain}'))
        self.compare(REFUTED, named, using(plain))

    def test_a_size_after_the_name(self):
        text = program("byte_t two[1 + 1]; fill(p, two); h.s[2] = two[1];",
                       "void fill(packet_in p, out byte_t s[2]) { p.extract(s[1]); }",
                       types=TYPES.replace("byte_t[3] s;", "byte_t s[3];"))
        self.accepts(text, "07", {"h.s[2].v": 7})

    def test_a_local_hides_a_type_only_in_its_scope(self):
        text = program("{ bit<8> pair_t = 9; m.f = 1 < pair_t; } m.m = p.lookahead<pair_t>().y;"
                       "m.n = p.lookahead<byte_t>().v;",
                       inner="state other { bit<8> byte_t = 0; transition accept; }")
        self.accepts(text, "0102", {"m.f": 1, "m.m": 2, "m.n": 1})

    def test_strings_can_be_joined(self):
        self.accepts(program('m.f = static_assert(true, "one" ++ "two");'), "00", {"m.f": 1})


class Refusals(P4Test):
    def error(self, text):
        return self.compare(BAD_INPUT, text, text).stderr

    def test_annotations_that_change_the_parser(self):
        for annotation, name in (('@terminate_parsing("ingress")', "terminate_parsing"),
                                 ("@pragma force_shift egress 16\n", "force_shift"),
                                 ('@nv_transition_from("start", 7)', "nv_transition_from")):
            self.assertRegex(self.error(program("", inner=f"{annotation} {SPARE_STATE}")),
                             rf"left\.p4:13:\d+: error: the annotation '{name}'")

    def test_abstract_methods_that_use_the_parsers_names(self):
        text = program("hook.run();",
                       "extern Hook { Hook(); void run(); abstract void body(inout meta_t x); }",
                       "Hook() hook = { void body(inout meta_t x) { x.m = 1; } };")
        self.compare(PROVED, text, text, "--outputs")
        self.assertIn("'hook' are not modelled, and may change 'm'",
                      self.error(text.replace("x.m = 1", "m.m = 1")))

    def test_packets_of_other_kinds(self):
        text = ("#include <core.p4>\nheader b { bit<8> v; }\n"
                "extern stream { void extract<H>(out H h); }\n"
                "parser P(packet_in p, stream q, out b h) {\n"
                "state start { q.extract(h); transition accept; } }")
        self.assertIn("'stream.extract' is not modelled, and may read the packet", self.error(text))
        self.assertIn("two packets", self.error(text.replace("stream q", "packet_in q")))


class Externs(P4Test):
    @staticmethod
    def summing(body):
        return program(body, """extern Checksum16 { Checksum16(); void clear(); bit<16> get();
            void update<T>(in T data); void remove<T>(in T data); }""", "Checksum16() sum;")

    def test_the_very_simple_switchs_checksum(self):
        text = self.summing("p.extract(h.p); sum.clear(); sum.update(h.p); sum.update(16w0xf000);"
                            "sum.remove(16w2); m.w = sum.get();")
        self.accepts(text, "2005", {"m.w": 0xffff - 0x1004})

    def test_that_checksum_keeps_an_earlier_packets_sum(self):
        self.compare(REFUTED, self.summing("m.w = sum.get();"),
                     self.summing("sum.clear(); m.w = sum.get();"), "--outputs")

    def test_built_in_metadata_may_be_kept_by_a_parser(self):
        for include, kind, field in (("psa", "psa_ingress_output_metadata_t", "resubmit"),
                                     ("psa", "psa_egress_output_metadata_t", "drop"),
                                     ("pna", "pna_main_input_metadata_t", "loopedback")):
            self.accepts(program(f"{kind} kept = ...; m.f = !kept.{field};",
                                 f"#include <{include}.p4>"), "00", {"m.f": 1})


if __name__ == "__main__":
    unittest.main()

"""What `check` proves, refutes and refuses of P4 programs."""

import csv
import re
import unittest

from harness import BAD_INPUT, CASES, EXAMPLES, PROVED, REFUTED, SANITIZED, leapwise, needs_cases
from p4_programs import TYPES, P4Test, program

too_slow_sanitized = unittest.skipIf(SANITIZED, "too slow under the sanitizers")


def passing_on(declarations, parameters, body):
    return (f"#include <core.p4>\n{declarations}\n"
            f"parser P(packet_in p, {parameters}) {{\n"
            f"state start {{ {body} transition accept; }} }}")


class Outputs(P4Test):
    def test_a_refutation_names_the_field_and_both_values(self):
        left, right = (program(f"p.extract(h.a); m.m = h.a.v {op} 1;") for op in "+^")
        self.compare(PROVED, left, right)
        self.assertRegex(self.compare(REFUTED, left, right, "--outputs").stdout,
                         r"left\.m\.m = 0x\w\w.*\n.*right\.m\.m = 0x\w\w")
        for glob in ("m.m", "m", "*.m", "left.m.?"):
            self.compare(PROVED, left, right, "--outputs", "--ignore", glob)

    def test_brackets_in_a_glob_are_an_index(self):
        left, right = program("p.extract(h.s[1]);"), program("p.advance(8);")
        self.compare(PROVED, left, right, "--outputs", "--ignore", "h.s[1]")
        self.compare(REFUTED, left, right, "--outputs", "--ignore", "h.s[0]")

    def test_stale_data_proves_nothing(self):
        left = program("p.extract(h.a); h.a.setInvalid(); h.a.setValid();")
        self.compare(REFUTED, left, program("p.extract(h.a);"), "--outputs")

    def test_an_input_is_not_an_unspecified_value(self):
        left = program("forget(m.m);", "void forget(out bit<8> x) {}")
        self.compare(REFUTED, left, program(""), "--outputs")

    def test_a_varbits_length_counts(self):
        left, right = (program(f"verify(p.lookahead<bit<16>>() == 0, error.Bad);"
                               f"p.extract(h.l, {size}); p.advance({16 - size});")
                       for size in (8, 16))
        self.compare(PROVED, left, right)
        self.compare(REFUTED, left, right, "--outputs")

    def test_parameters_pair_by_position_and_fields_by_name(self):
        left = passing_on("struct s { bit<8> a; bit<8> b; }", "inout s x", "x.a = x.b;")
        right = passing_on("struct s { bit<8> b; bit<8> a; }", "inout s y", "y.a = y.b;")
        self.compare(PROVED, left, right, "--outputs")
        self.compare(REFUTED, left, right.replace("y.a = y.b", "y.b = y.a"), "--outputs")

    def test_names_that_p4c_flattens(self):
        left = passing_on("""struct r { bit<4> e; bit<4> f; } header b { r row; }
            header_union u { b one; b two; } struct i { bit<8> k; } struct s { i in1; u un; }""",
                          "inout s m", "m.in1.k = (bit<8>)m.un.two.row.f; m.un.one.row.e = 1;")
        right = passing_on("""header b { bit<4> _row_e0; bit<4> _row_f1; }
            struct s { bit<8> _in1_k0; b _un1_one; b _un1_two; }""", "inout s m",
                           "m._in1_k0 = (bit<8>)m._un1_two._row_f1; m._un1_one._row_e0 = 1;")
        self.compare(PROVED, left, right, "--outputs")
        self.compare(PROVED, right, left, "--outputs")
        self.compare(REFUTED, left, right.replace("two._row_f1", "two._row_e0"), "--outputs")

    def test_outputs_that_cannot_be_matched(self):
        for change in ("bit<16> extra;", "bit<8> w;", "Colour w;"):
            other = program("", types=TYPES.replace("bit<16> w;", change))
            self.assertRegex(self.compare(BAD_INPUT, program(""), other, "--outputs").stderr,
                             r"\.p4:10:\d+: .*'m\.w'.*--ignore")
            self.compare(PROVED, program(""), other, "--outputs", "--ignore", "m.w", "--ignore",
                         "m.extra")

    def test_enums_compare_by_member_name(self):
        types = TYPES.replace("RED, GREEN, BLUE", "BLUE, RED, GREEN").replace("Bad, ", "New, Bad, ")
        body = "m.e = m.c == Colour.RED ? error.Bad : m.e;"
        self.compare(PROVED, program(body), program(body, types=types), "--outputs")
        self.compare(REFUTED, program(body), program(body.replace("RED", "BLUE"), types=types),
                     "--outputs")

    def test_an_input_enum_is_always_a_member(self):
        cases = "select(m.c) { Colour.RED: accept; Colour.GREEN: accept; Colour.BLUE: accept; }"
        self.compare(PROVED, program("", then=cases), program(""))
        fewer = program("", then=cases.replace("Colour.BLUE: accept;", ""))
        witness = self.compare(REFUTED, fewer, program(""), "--json").json["witness"]
        self.assertEqual(witness["left"]["initial"], {"m.c.BLUE": "0x1"})

    def test_an_input_enum_may_be_renamed_and_reordered(self):
        left = program("", then="select(m.c) { Colour.RED: accept; default: reject; }")
        right = left.replace("RED, GREEN, BLUE", "BLUE, RED, GREEN").replace("Colour", "Hue")
        self.compare(PROVED, left, right, "--outputs")
        self.compare(REFUTED, left, right.replace("Hue.RED", "Hue.BLUE"))

    def test_only_the_users_assumptions_are_reported(self):
        text = passing_on("header b { bit<8> v; } header_union u { b x; b y; b z; }",
                          "inout u one, inout u two", "")
        self.assertNotIn("--assume", self.compare(PROVED, text, text, "--json").json["summary"])
        for formula in ("left.one.x.v == 1", "!(left.one.x.isValid() && left.two.x.isValid())"):
            result = self.compare(PROVED, text, text, "--json", "--assume", formula)
            self.assertIn("given --assume", result.json["summary"])

    def test_automaton_against_program(self):
        automaton = self.write("a.p4a", "q { extract(p, 16); extract(a, 8); goto accept }")
        same = self.write("same.p4", program("p.extract(h.p); p.extract(h.a);"))
        swapped = self.write("swapped.p4", program("p.extract(h.a); p.extract(h.p);"))
        self.expect(PROVED, "check", automaton, same, "--outputs")
        self.expect(PROVED, "check", swapped, automaton)
        self.expect(REFUTED, "check", swapped, automaton, "--outputs")


class EnumMembers(P4Test):
    TYPES = TYPES.replace("header pair_t { bit<8> x; bit<8> y; }", """
        enum bit<8> Kind { ONE = 1, TWO = ONE + 1, FOUR = Kind.TWO << 1 }
        enum int<8> Step { BACK = -1, ONE = 5 }
        header pair_t { Kind x; Step y; }""")
    TEXT = program("p.extract(h.p); m.c = Colour.BLUE;", types=TYPES,
                   then="select(h.p.x, m.c) { (Kind.FOUR, _): accept; (9, _): accept; }")

    def test_formulas_name_them(self):
        def check(status, formula):
            return self.compare(status, self.TEXT, self.TEXT, "--ensure", formula)
        check(PROVED, "left.h.p.x == Kind.FOUR || 9 == right.h.p.x")
        check(PROVED, "TWO != left.h.p.x && (left.h.p.y == Step.BACK ==> right.h.p.y == -1)")
        self.assertIn("0x04 (Kind.FOUR)", check(REFUTED, "left.h.p.x != Kind.FOUR").stdout)
        self.assertIn("did you mean 'Kind.ONE'", check(BAD_INPUT, "left.h.p.x != Step.ONE").stderr)

    def test_run_shows_them(self):
        shown = self.expect(0, "run", self.write("one.p4", self.TEXT), "--hex", "04ff").stdout
        self.assertIn("h.p.x = 0x04 (Kind.FOUR), m.c = BLUE", shown)
        self.assertRegex(shown, r"h\.p\.y += 0xff \(Step\.BACK\)\n +m\.c += BLUE\n")
        run = self.parse(self.TEXT, "0905")
        self.assertEqual((run["store"]["h.p.x"], run["store"]["h.p.y"]), ("0x09", "0x05"))
        self.assertEqual(run["members"], {"h.p.y": "Step.ONE", "m.c": "BLUE", "m.e": "NoError"})


class Inputs(P4Test):
    def test_a_witness_shows_the_input_that_it_needs(self):
        left = program("", then="select(m.w) { 0x1234: reject; default: accept; }")
        for flags in ((), ("--initial", "zero")):
            result = self.compare(REFUTED, left, program(""), "--json", *flags)
            self.assertEqual(result.json["witness"]["left"]["initial"], {"m.w": "0x1234"})
        self.compare(PROVED, left, left)

    def test_a_value_set_may_outgrow_its_declared_size(self):
        inner = """value_set<bit<8>>(1) known;
            state other { verify(h.p.x != h.p.y, error.Bad);
                          transition select(h.p.y) { known: accept; } }"""
        left = program("p.extract(h.p);", inner=inner, then="select(h.p.x) { known: other; }")
        self.compare(REFUTED, left, program("", then="reject;"))
        self.compare(PROVED, left, left)

    def test_value_sets_pair_by_control_plane_name(self):
        def using(declaration, name):
            return program("p.extract(h.a);", inner=declaration,
                           then=f"select(h.a.v) {{ {name}: accept; }}")
        left = using("value_set<bit<8>>(4) a;", "a")
        self.compare(PROVED, left, using('@name("P.a") value_set<bit<8>>(2) a_0;', "a_0"))
        self.compare(REFUTED, left, using("value_set<bit<8>>(4) b;", "b"))

    def test_each_instance_has_its_own_value_set(self):
        top = """parser Any(packet_in p);
            parser Known(packet_in p) { value_set<bit<8>>(1) set;
              state start { transition select(p.lookahead<bit<8>>()) { set: accept; } } }
            parser Both(packet_in p)(Any a, Any b) {
              state start { a.apply(p); b.apply(p); transition accept; } }"""
        left = program("both.apply(p);", top, "Both(Known(), Known()) both;")
        self.compare(PROVED, left, left)
        self.compare(REFUTED, left, left.replace("b.apply(p);", ""))

    @too_slow_sanitized
    def test_a_value_set_in_a_loop_has_its_masks(self):
        left = program("p.extract(h.a); m.m = h.a.v; i = h.a.v == i ? i + 1 : i;",
                       "struct key_t { @match(ternary) bit<8> k; }",
                       "value_set<key_t>(1) known; bit<8> i = 0;",
                       "select(i, h.a.v) { (6, _): accept; (_, known): start; }")
        result = self.compare(REFUTED, left, program("", then="reject;"))
        self.assertIn("looked up in a loop", result.stderr)


class Lengths(P4Test):
    def test_few_sizes_against_many(self):
        left = program("p.extract(h.a); p.extract(h.l, (bit<32>)h.a.v * 8);",
                       types=TYPES.replace("2040", "320"))
        skip = "p.extract(h.a); verify(h.a.v <= {}, error.Bad); p.advance((bit<32>)h.a.v << 3);"
        self.compare(PROVED, left, program(skip.format(40)))
        self.compare(REFUTED, left, program(skip.format(41)))

    def test_many_sizes_on_both_sides(self):
        left = program("p.extract(h.a); p.extract(h.l, (bit<32>)h.a.v * 8); p.extract(h.b);")
        right = program("m.w = (bit<16>)p.lookahead<bit<8>>() << 3; p.extract(h.a);",
                        inner="state s { p.extract(h.l, (bit<32>)m.w); p.extract(h.b);"
                              "transition accept; }", then="s;")
        self.compare(PROVED, left, right, "--outputs", "--ignore", "m.w")


class Unmodelled(P4Test):
    EXTERNS = """extern bit<8> guess(); extern void fill<T>(out T x); extern void log(in bit<8> x);
        extern void peek(packet_in p);"""

    def check(self, status, body, *flags, then="accept;"):
        text = program("p.extract(h.p);" + body, self.EXTERNS,
                       "state test { transition select(h.p.y) { 0: accept; } }", then)
        return self.compare(status, text, text, *flags).stderr

    def test_dropped_with_a_warning_where_it_cannot_matter(self):
        self.assertIn("'log' is not modelled", self.check(PROVED, "log(h.p.x);", "--outputs"))
        self.check(PROVED, "h.p.x = guess();", then="test;")
        self.check(PROVED, "h.p.x = guess();", "--outputs", "--ignore", "h.p.x")
        self.check(PROVED, "m.m = guess(); p.extract(h.a); m.m = 1;", "--outputs")

    def test_refused_by_name_and_position_where_it_can(self):
        self.assertRegex(self.check(BAD_INPUT, "h.p.y = guess();", then="test;"),
                         r"left\.p4:16:24: error: the extern 'guess'")
        self.assertIn("'m.m'", self.check(BAD_INPUT, "m.m = guess();", "--outputs"))
        self.check(BAD_INPUT, "m.m = guess();", "--ensure", "left.m.m == right.m.m")
        self.check(BAD_INPUT, "if (guess() == 1) { m.n = 1; }", "--outputs")
        self.check(BAD_INPUT, "fill(h.p);", then="test;")
        self.check(BAD_INPUT, "p.advance((bit<32>)guess());")
        self.check(BAD_INPUT, "verify(p.length() > 9, error.Bad);")
        self.assertIn("may read the packet", self.check(BAD_INPUT, "peek(p);"))


class Architectures(P4Test):
    PSA = """#include <psa.p4>
        header b { bit<8> v; }
        parser In(packet_in p, out b h, in psa_ingress_parser_input_metadata_t istd) {
          state start { transition select(istd.ingress_port) { PSA_PORT_CPU: cpu; _: accept; } }
          state cpu { p.extract(h); transition accept; } }
        parser Out(packet_in p, out b h) { state start { p.advance(8); transition accept; } }
        control C() { apply { nothing here is read; } }
        IngressPipeline(In(), C(), C()) first;
        PSA_Switch(egress = EgressPipeline(Out(), C(), C()), ingress = first,
                   pre = PacketReplicationEngine(), bqe = BufferingQueueingEngine()) main;"""

    def test_every_parser_in_main_is_checked(self):
        changed = self.PSA.replace("advance(8)", "advance(16)")
        self.compare(PROVED, self.PSA, self.PSA, "--outputs")
        self.compare(REFUTED, self.PSA, changed)
        self.compare(PROVED, self.PSA, changed, "--parser", "In")
        self.compare(REFUTED, self.PSA, self.PSA, "--left-parser", "In", "--right-parser", "Out")
        self.assertIn("--parser", self.compare(BAD_INPUT, self.PSA, program("")).stderr)

    def test_a_chosen_parser_is_checked_with_each_of_its_arguments(self):
        text = """#include <core.p4>
            parser Skip(packet_in p)(bit<32> n) { state start { p.advance(n); transition accept; } }
            parser Idle(packet_in p) { state start { transition accept; } }
            package Many(_ a, _ b, _ c, _ d); Many(Skip(8), Skip(16), Idle(), Idle()) main;"""
        self.compare(REFUTED, text, text.replace("Skip(16)", "Skip(24)"), "--parser", "Skip")
        self.compare(PROVED, text, program(""), "--left-parser", "Idle")

    def test_pna_is_built_in(self):
        text = passing_on("#include <pna.p4>", "in pna_main_parser_input_metadata_t istd",
                          "verify(pna_PortId_int_to_header(istd.input_port) != (PortIdInHeader_t) 3"
                          "|| istd.direction == PNA_Direction_t.NET_TO_HOST, error.NoMatch);")
        self.compare(PROVED, text, text)
        self.compare(REFUTED, text, text.replace("NET_TO_HOST", "HOST_TO_NET"))


class SeededFaults(P4Test):
    def seed(self, original, faults, *flags):
        """Each fault is a pattern, what replaces its first match, and the verdict."""
        text = original.read_text()
        for pattern, replacement, status in faults:
            with self.subTest(pattern):
                changed, count = re.subn(pattern, replacement, text, count=1)
                self.assertEqual(count, 1)
                self.expect(status, "check", original, self.write("changed.p4", changed),
                            "--outputs", "-I", original.parent, *flags)

    def test_router(self):
        self.seed(EXAMPLES / "p4" / "router.p4", [
            (r"TYPE_QINQ: vlan", "0x88a9: vlan", REFUTED),
            (r"0 &&& 0xc", "0 &&& 0xd", REFUTED),
            (r"0 &&& 0xc", "3 &&& 0xc", PROVED),
            (r"= hdr.udp.destination_port", "= hdr.udp.source_port", REFUTED),
            (r"hdr.vlan.last.id", "hdr.vlan[0].id", REFUTED),
            (r"\(4, _, _\): reject;", "(1 .. 4, _, _): reject;", PROVED)])
        self.seed(EXAMPLES / "p4" / "router.p4", [(r"vlan_h\[2\]", "vlan_h[3]", REFUTED)],
                  "--ignore", "hdr.vlan[2]")

    def test_options(self):
        self.seed(EXAMPLES / "p4" / "ipv4-options.p4", [
            (r"\* 32", "* 16", REFUTED), (r"ihl >= 5", "ihl >= 4", PROVED)])
        self.seed(EXAMPLES / "p4" / "tcp-options.p4", [
            (r"length >= 2", "length >= 3", REFUTED), (r"left - 3", "left - 2", REFUTED)])

    @needs_cases
    @too_slow_sanitized
    def test_switch(self):
        self.seed(CASES / "p4c" / "p4_14_samples_outputs" / "switch_20160512" / "switch.p4", [
            (r"16w0x8847: parse_mpls", "16w0x8848: parse_mpls", REFUTED),
            (r"&&& 16w0xfa00", "&&& 16w0xfb00", REFUTED),
            (r"&&& 16w0xfe00", "&&& 16w0xff00", PROVED),  # The next case's mask covers this one.
            (r"(lkp_l4_sport = .*inner_tcp).srcPort", r"\1.dstPort", REFUTED),
            (r"(header udp_t \{\s*bit<16>) srcPort;(\s*bit<16>) dstPort;",
             r"\1 dstPort;\2 srcPort;", REFUTED),
            (r"mpls_t\[3\]", "mpls_t[4]", REFUTED)], "--ignore", "hdr.mpls[3]")

    @needs_cases
    @too_slow_sanitized
    def test_tofino(self):
        folder = CASES / "p4c"
        self.seed(folder / "tofino" / "switch_tofino_x1.p4", [
            (r"ipv4_checksum.add\(hdr.ipv4_option\);", "", REFUTED),
            (r"0x8100: parse_vlan", "0x8101: parse_vlan", REFUTED)],
            "-I", folder / "p4include", "-I", folder / "tofino" / "include",
            "-D__TARGET_TOFINO__=1")


class Manifests(P4Test):
    def test_examples(self):
        self.expect(0, "sweep", EXAMPLES / "p4" / "cases.tsv", "--certify")

    @needs_cases
    @too_slow_sanitized
    def test_outside_cases(self):
        for manifest in ("rules/cases.tsv", "octopus/cases.tsv", "octopus/survey.tsv",
                         "p4c/tofino.tsv"):
            with self.subTest(manifest):
                self.expect(0, "sweep", CASES / manifest)

    @needs_cases
    def test_p4c_differs_only_where_the_manual_says(self):
        manifest = CASES / "p4c" / "cases.tsv"
        with open(manifest, encoding="utf-8") as rows:
            links = {row["name"] for row in csv.DictReader(rows, delimiter="\t")
                     if (manifest.parent / row["left"]).read_bytes().startswith(b"../")}
        manual = (EXAMPLES.parent / "docs" / "p4.md").read_text()
        listed = set(re.findall(r"`([\w-]+)\.p4`", manual.partition("## What p4c changes")[2]))
        verdicts = {row["name"].rpartition("/")[2]: row["verdict"]
                    for row in leapwise("sweep", manifest, "--json").objects}
        self.assertEqual({name: found for name, found in verdicts.items() if found != "proved"},
                         {**dict.fromkeys(listed, "refuted"), **dict.fromkeys(links, "error")})


if __name__ == "__main__":
    unittest.main()

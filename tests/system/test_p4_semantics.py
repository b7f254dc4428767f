"""Runs hand-built packets through P4 parsers, one rule of the language at a time."""

import unittest

from p4_programs import MAIN, PARAMETERS, P4Test, program

TOFINO = """const bit<32> PORT_METADATA_SIZE = 32;
extern T port_metadata_unpack<T>(packet_in pkt);
extern Checksum {
  void add<T>(in T d); void subtract<T>(in T d); bool verify(); bit<16> get();
  void subtract_all_and_deposit<T>(out T residual);
}
extern ParserCounter {
  void set<T>(in T v);
  void set<T>(in T f, in bit<8> max, in bit<8> rotate, in bit<3> mask, in bit<8> add);
  bool is_zero(); bool is_negative(); void increment(in bit<8> v); void decrement(in bit<8> v);
}"""


class Packet(P4Test):
    def test_fields_are_read_in_order_through_nested_structs(self):
        text = program("mixed_t x; p.extract(x); m.m = (bit<8>)x.i.b; m.f = x.f; m.n = x.z;",
                       "struct inner_t { bit<3> a; bit<4> b; }"
                       "header mixed_t { inner_t i; bool f; bit<8> z; }")
        self.accepts(text, "ab cd", {"m.m": 5, "m.f": 1, "m.n": 0xcd}, consumed=16)

    def test_a_short_packet_leaves_the_header_invalid(self):
        run = self.parse(program("p.extract(h.a); m.m = 7; p.extract(h.p); m.n = 7;"), "01 02")
        self.assertEqual((run["error"], run["consumed"]), ("PacketTooShort", 8))
        self.assertEqual([run["store"][name] for name in ("h.p.isValid()", "m.m", "m.n")],
                         ["0x0", "0x07", "0x00"])

    def test_lookahead_needs_all_of_its_type_and_consumes_nothing(self):
        text = program("p.extract(h.a); m.m = h.a.v + p.lookahead<pair_t>().x;")
        self.accepts(text, "01 20 00", {"m.m": 0x21}, consumed=8)
        self.rejects(text, "01 20", "PacketTooShort")

    def test_a_skipped_operand_does_not_look_ahead(self):
        text = program("p.extract(h.a); m.f = h.a.v == 0 || p.lookahead<bit<8>>() == 9;")
        self.accepts(text, "00", {"m.f": 1})
        self.accepts(text, "01 09", {"m.f": 1})
        self.accepts(text, "01 08", {"m.f": 0})
        self.rejects(text, "01", "PacketTooShort")

    def test_varbit_between_fixed_fields(self):
        text = program("p.extract(h.t, (bit<32>)p.lookahead<bit<8>>() * 8);")
        self.accepts(text, "02 aabb 77", {"h.t.v": 0xaabb, "h.t.z": 0x77}, consumed=32)
        self.accepts(text, "00 77", {"h.t.z": 0x77}, consumed=16)
        self.rejects(text, "05 0000000000 77", "HeaderTooShort")
        self.rejects(text, "05 0000000000", "PacketTooShort")

    def test_varbit_with_many_sizes(self):
        text = program("p.extract(h.a); p.extract(h.l, (bit<32>)h.a.v << 3); p.extract(h.b);")
        for size in (1, 2, 7, 100, 255):
            data = bytes(range(1, size + 1))
            self.accepts(text, f"{size:02x}{data.hex()}ee",
                         {"h.l.v": int.from_bytes(data, "big"), "h.b.v": 0xee},
                         consumed=8 * size + 16)

    def test_advance_counts_bits(self):
        text = program("p.extract(h.p); p.advance((bit<32>)(h.p.x ++ h.p.y)); p.extract(h.a);")
        self.accepts(text, "0004 0ab0", {"h.a.v": 0xab}, consumed=28)
        self.accepts(text, "0108" + "00" * 33 + "5a", {"h.a.v": 0x5a})
        self.rejects(text, "0108" + "00" * 33, "PacketTooShort")

    def test_extract_into_nothing(self):
        self.accepts(program("p.extract<pair_t>(_); p.extract(h.a);"), "010203", {"h.a.v": 3})


class Transitions(P4Test):
    def test_ways_to_reject(self):
        self.rejects(program("", then="reject;"), "00", "reject")
        self.rejects(program("", inner="state s {}", then="s;"), "00", "reject")
        self.rejects(program("p.extract(h.a);", then="select(h.a.v) { 1: accept; }"), "00",
                     "NoMatch")
        self.rejects(program("verify(false, error.NoError);"), "00", "NoError")
        self.rejects(program("", then="start;"), "00", "ParserTimeout")
        text = program("p.extract(h.a); verify(h.a.v == 0, h.a.v == 1 ? error.Bad : error.Worse);")
        self.rejects(text, "01", "Bad")
        self.rejects(text, "02", "Worse")

    def test_a_loop_that_consumes_nothing_may_end(self):
        text = program("i = i + 1; m.m = i;", inner="bit<8> i = 0;",
                       then="select(i) { 50: accept; default: start; }")
        self.accepts(text, "00", {"m.m": 50})

    def test_labels(self):
        states = "".join(f"state s{n} {{ m.m = {n}; transition accept; }}" for n in range(1, 7))
        text = program("p.extract(h.p);", inner=states, then="""select((int<8>)h.p.x, h.p.y) {
            (-2 .. 1, 0): s1;  (9 .. 8, _): s2;  (_, 0x1f &&& 0xf0): s3;
            (5, h.p.x + 1): s4;  (5, 256 + 7): s5;  default: s6; }""")
        for packet, state in (("fe00", 1), ("0100", 1), ("fd00", 6), ("0801", 6), ("0010", 3),
                              ("0506", 4), ("0507", 5)):
            self.accepts(text, packet, {"m.m": state})

    def test_value_set(self):
        text = program("p.extract(h.a);", inner="value_set<bit<8>>(4) known;",
                       then="select(h.a.v) { known: accept; }")
        self.rejects(text, "00", "NoMatch")
        entry = ("--set", "P.known.nonempty=1", "--set", "P.known[0]=7")
        self.accepts(text, "07", {}, *entry)
        self.rejects(text, "08", "NoMatch", *entry)


class Headers(P4Test):
    def test_next_and_last(self):
        text = program("p.extract(h.s.next); m.m = (bit<8>)h.s.lastIndex;",
                       then="select(h.s.last.v) { 0: accept; default: start; }")
        self.accepts(text, "0500", {"h.s[0].v": 5, "h.s[1].v": 0, "h.s[2].isValid()": 0, "m.m": 1})
        self.rejects(text, "010101", "StackOutOfBounds")
        self.rejects(program("m.m = h.s.last.v;"), "00", "StackOutOfBounds")

    def test_only_next_moves_the_index(self):
        text = program("p.extract(h.s[0]); h.s[1].setValid(); p.extract(h.s.next);")
        self.accepts(text, "0102", {"h.s[0].v": 2})

    def test_push_and_pop(self):
        start = "p.extract(h.s.next); p.extract(h.s.next);"
        self.accepts(program(start + "h.s.push_front(1); m.m = h.s.last.v;"), "0102",
                     {"h.s[0].isValid()": 0, "h.s[1].v": 1, "h.s[2].v": 2, "m.m": 2})
        self.accepts(program(start + "h.s.pop_front(1); p.extract(h.s.next);"), "010203",
                     {"h.s[0].v": 2, "h.s[1].v": 3, "h.s[2].isValid()": 0})
        self.rejects(program(start + "h.s.push_front(9); p.extract(h.s.next);"), "010203",
                     "StackOutOfBounds")

    def test_stack_assignment_copies_the_index(self):
        text = program("byte_t[3] t; p.extract(t.next); h.s = t; p.extract(h.s.next);")
        self.accepts(text, "0102", {"h.s[0].v": 1, "h.s[1].v": 2})

    def test_index_out_of_range_changes_nothing(self):
        text = program("p.extract(h.a); p.extract(h.s[h.a.v]); m.m = h.s[h.a.v].v;")
        self.accepts(text, "0209", {"h.s[2].v": 9, "m.m": 9})
        self.accepts(text, "0409", {f"h.s[{i}].isValid()": 0 for i in range(3)}, consumed=16)

    def test_union_has_one_valid_member(self):
        both = "p.extract(h.u.b); p.extract(h.u.p);"
        self.accepts(program(both + "m.f = h.u.isValid();"), "010203",
                     {"h.u.b.isValid()": 0, "h.u.p.y": 3, "m.f": 1})
        for statement in ("h.u.b.setInvalid();", "h.u.b = h.a;", "h.u = {#};"):
            self.accepts(program(both + statement), "010203", {"h.u.p.isValid()": 0})

    def test_stack_of_unions(self):
        text = program("either_t[2] us; p.extract(us.next.p); p.extract(us.next.b);"
                       "m.m = us[0].p.y; m.n = us.last.b.v;")
        self.accepts(text, "010203", {"m.m": 2, "m.n": 3})

    def test_invalid_header_keeps_no_data(self):
        for body in ("h.a.v = 5; h.a.setValid();",
                     "p.extract(h.a); h.a.setInvalid(); h.a.setValid();",
                     "p.extract(h.a); h.a = h.b; h.a.setValid();"):
            self.accepts(program(body), "05", {"h.a.v": 0x33}, "--set", "h.a.v=0x33")

    def test_lists_and_equality(self):
        text = program("h.p = {y = 2, x = 1}; h.a = {...}; pair_t q = {1, 2}; byte_t none;"
                       "tuple<bit<8>, bool> t = {4, true}; m.m = t[0];"
                       "m.f = q == h.p && none == h.b && h.a != h.b && t[1];")
        self.accepts(text, "00", {"h.p.x": 1, "h.p.y": 2, "h.a.isValid()": 1, "m.m": 4, "m.f": 1})

    def test_a_states_locals_are_fresh_on_each_visit(self):
        text = program("byte_t x; m.f = x.isValid(); p.extract(x);",
                       then="select(x.v) { 0: accept; default: start; }")
        self.accepts(text, "0100", {"m.f": 0})


class Calls(P4Test):
    def test_arguments_are_copied_in_and_out(self):
        text = program("m.m = 1; twice(m.m, m.m); m.n = 1; m.n = m.n + bump(m.n) + m.n;", """
            void twice(inout bit<8> a, inout bit<8> b) { a = a + 10; b = b + 20; }
            bit<8> bump(inout bit<8> a) { a = a + 1; return 100; }""")
        self.accepts(text, "00", {"m.m": 21, "m.n": 103})

    def test_the_target_is_fixed_before_the_call(self):
        text = program("h.s[0] = {0}; h.s[1] = {0}; m.m = 0; set(m.m, h.s[m.m].v);",
                       "void set(out bit<8> i, out bit<8> v) { i = 1; v = 9; }")
        self.accepts(text, "00", {"h.s[0].v": 9, "h.s[1].v": 0})

    def test_sub_parser_resets_out_and_shares_the_cursor(self):
        text = program("p.extract(h.a); p.extract(h.b); first.apply(p, h.b, h.a.v);"
                       "Maybe.apply(p = p, b = h.s[0], wanted = 1); m.m = h.a.v;", """
            parser Maybe(packet_in p, out byte_t b, in bit<8> wanted)(bit<8> key = 1) {
              state start { transition select(wanted) { key: take; 9: reject; default: accept; } }
              state take { p.extract(b); transition accept; } }""", "Maybe(7) first;")
        self.accepts(text, "07 02 03 04", {"h.b.v": 3, "h.s[0].v": 4, "m.m": 7})
        self.accepts(text, "06 02 03", {"h.b.isValid()": 0, "h.s[0].v": 3})
        self.rejects(text, "09 02 03", "reject")

    def test_generics_and_parsers_as_arguments(self):
        text = program("outer.apply(p, h.p); box<bit<8>> b = {pick(h.p.x > 1, h.p.x, h.p.y)};"
                       "m.m = b.v;", """
            struct box<T> { T v; }
            T pick<T>(in bool first, in T a, in T b) { if (first) { return a; } return b; }
            parser Reader<H>(packet_in p, out H h);
            parser Take<H>(packet_in p, out H h) {
              state start { p.extract(h); transition accept; } }
            parser Outer(packet_in p, out pair_t h)(Reader<pair_t> r) {
              state start { r.apply(p, h); transition accept; } }""",
                       "Outer(Take<pair_t>()) outer;")
        self.accepts(text, "0205", {"m.m": 2})
        self.accepts(text, "0105", {"m.m": 5})

    def test_loops_and_switch_in_functions(self):
        text = program("p.extract(h.a); m.m = lowest(h.a.v); m.n = ones(h.a.v);"
                       "m.w = kind(h.a.v);", """
            bit<8> lowest(in bit<8> x) {
              for (bit<8> i = 0; i < 8; i += 1) { if ((x >> i) & 1 == 1) { return i; } }
              return 99; }
            bit<8> ones(in bit<8> x) {
              bit<8> n = 0;
              for (bit<8> i in 0 .. 7) {
                if ((x >> i) & 1 == 0) { continue; }
                if (n == 3) { break; }
                n += 1; }
              return n; }
            bit<16> kind(in bit<8> x) {
              switch (x) { 0: 12: { return 1; } 13: {} default: { return 3; } }
              return 2; }""")
        for packet, values in (("00", (99, 0, 1)), ("0c", (2, 2, 1)), ("0d", (0, 3, 2)),
                               ("f8", (3, 3, 3))):
            self.accepts(text, packet, dict(zip(("m.m", "m.n", "m.w"), values)))

    def test_constants_and_enums(self):
        text = program("m.m = (bit<8>)Kind.B; m.n = pair_t.minSizeInBytes() + N; m.c = Colour.BLUE;"
                       "m.w = (bit<16>)(Port)(bit<(N * 3)>)-1; m.w[15:12] = 0xa; m.e = error.Bad;",
                       "const int N = (1 << 70) >> 68 ^ 7; type bit<9> Port;"
                       "enum bit<8> Kind { A = N, B = 2 * N }")
        self.accepts(text, "00", {"m.m": 6, "m.n": 5, "m.w": 0xa1ff})
        shown = self.expect(0, "run", self.write("enums.p4", text), "--hex", "00").stdout
        self.assertRegex(shown, r"m\.c = BLUE\s+m\.e = Bad")


class Externs(P4Test):
    def test_internet_checksum_of_an_ipv4_header(self):
        text = f"""#include <psa.p4>
            header ip_t {{ bit<80> a; bit<16> sum; bit<64> b; }}
            struct headers_t {{ ip_t ip; }}
            struct meta_t {{ bit<16> whole; bit<16> less; bit<16> again; }}
            parser P({PARAMETERS}) {{
              InternetChecksum() ck;
              state start {{
                p.extract(h.ip); ck.add({{h.ip.a, h.ip.b}}); m.whole = ck.get();
                bit<16> kept = ck.get_state(); ck.subtract(16w1); m.less = ck.get();
                ck.clear(); ck.set_state(kept); m.again = ck.get();
                transition accept; }} }} {MAIN}"""
        header = bytes.fromhex("4500 0054 1c46 4000 4001 0000 0a00 0001 0a00 00fe")
        checksum = 0xffff - int.from_bytes(header, "big") % 0xffff
        self.accepts(text, header.hex(),
                     {"m.whole": checksum, "m.less": checksum + 1, "m.again": checksum})

    def test_tofino_checksum(self):
        text = program("p.extract(h.p); ck.add(h.p); ck.add(16w0x1234); m.f = ck.verify();",
                       TOFINO, "Checksum() ck;")
        self.accepts(text, "edcb", {"m.f": 1})
        self.accepts(text, "edca", {"m.f": 0})

    def test_tofino_residual_covers_later_extracts(self):
        text = program("ck.add(16w0x7777); ck.subtract_all_and_deposit(m.w); p.extract(h.a);",
                       TOFINO, "Checksum() ck; state s { p.extract(h.p); transition accept; }",
                       "s;")
        self.accepts(text, "01 02 03", {"m.w": 0xffff - (0x7777 - 0x0102 - 0x0300)})

    def test_parser_counter(self):
        text = program("p.extract(h.a); n.set(h.a.v, 0x7f, 4, 1, 0xff);", TOFINO, """
            ParserCounter() n;
            state test { transition select(n.is_zero(), n.is_negative()) {
              (true, _): accept; (_, true): reject; default: take; } }
            state take { p.extract(h.s.next); n.decrement(1); transition test; }""", "test;")
        self.accepts(text, "7f 01 02 03", {"h.s[1].v": 2, "h.s[2].isValid()": 0}, consumed=24)
        self.rejects(text, "4f", "reject")
        self.rejects(text, "80", "CounterRange")

    def test_port_metadata(self):
        text = program("h.p = port_metadata_unpack<pair_t>(p); p.extract(h.a);", TOFINO)
        self.accepts(text, "0102 0304 05", {"h.p.y": 2, "h.a.v": 5})

    def test_a_field_that_is_not_modelled_is_not_shown(self):
        text = program("p.extract(h.p); h.p.x = guess();", "extern bit<8> guess();")
        self.accepts(text, "0102", {"h.p.x": None, "h.p.y": 2})


if __name__ == "__main__":
    unittest.main()

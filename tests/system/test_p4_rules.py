"""The specification's rules as triples: some code, code that means the same, and a near miss.

Each starts with two arbitrary bytes in m.m and m.n, and is compared with --outputs."""

import unittest

from harness import PATIENCE, leapwise
from p4_programs import P4Test, program

DECLARATIONS = """
enum bit<8> Kind { ONE = 1, TWO = 2 }
struct two_t { bit<8> x; bit<8> y; }
struct box_t<T> { T held; }
header flags_t { bool f; int<7> i; two_t t; }
bit<8> bump(inout bit<8> a) { a = a + 1; return a; }
void set_both(out bit<8> a, out bit<8> b) { a = 1; b = 2; }
void add_twice(inout bit<8> a, in bit<8> b) { a = a + b; a = a + b; }
void forget<T>(out T a) {}
void keep<T>(inout T a) {}
bit<8> scaled(in bit<8> a, in bit<8> by = 3) { return a * by; }
bit<8> first_of(in byte_t a) { return a.v; }
T unbox<T>(in box_t<T> a) { return a.held; }
T head<T>(in tuple<T, T> a) { return a[0]; }
bit<8> third_round(in bit<8> a) {
  for (bit<8> i = 0; i < 4; i = i + 1) { if (i == 2) { return a; } }
  return 0;
}
bit<8> found_or(in bit<8> a, in bool ends) {
  if (a == 0) { return a; }
  for (bit<8> i in 0..1) { if (ends) { return a; } }
  return 0;
}
bit<8> lowest_bit(in bit<8> a) {
  bit<8> found = 8;
  for (bit<8> i in 0..2) { if ((a >> i) & 1 == 0) { continue; } found = i; break; }
  return found;
}
bit<8> classify(in bit<8> a) {
  switch (a) { 1: 2: { return 10; } 3: { } default: { return 30; } }
  return 20;
}
const bit<8> OTHER = classify(4);
void take_if(packet_in p, in bool wanted, out byte_t a) { if (!wanted) { return; } p.extract(a); }
parser Take(packet_in p, out byte_t a) { state start { p.extract(a); transition accept; } }
parser Add(inout bit<8> a)(bit<8> k) {
  bit<8> fresh = k;
  state start { a = a + fresh; fresh = 0; transition accept; }
}
parser Move(packet_in p, inout bit<8> i, out byte_t a) {
  state start { p.extract(a); i = i + 1; transition accept; }
}
extern bit<32> sizeInBits<H>(in H h);
extern bit<32> sizeInBytes<H>(in H h);
"""
LOCALS = "Add(3) add; byte_t[3] s; either_t[2] us; flags_t g;"
PEEK = "p.lookahead<bit<8>>()"
NEXT = "p.extract(h.s.next);"

EVALUATION = [
    ("m.m = m.n + bump(m.n);", "m.m = 2 * m.n + 1; m.n += 1;", "m.n += 1; m.m = 2 * m.n;"),
    ("m.m += bump(m.m);", "m.m = 2 * m.m + 1;", "m.m = 2 * m.m + 2;"),
    ("m.f = m.f && bump(m.m) > 0;", "if (m.f) { m.m += 1; m.f = m.m > 0; }",
     "m.m += 1; m.f = m.f && m.m > 0;"),
    (f"m.f = m.f || {PEEK} == 0;", f"if (!m.f) {{ m.f = {PEEK} == 0; }}",
     f"m.f = {PEEK} == 0 || m.f;"),
    (f"m.m = m.f ? {PEEK} : 0;", f"m.m = 0; if (m.f) {{ m.m = {PEEK}; }}",
     f"m.m = {PEEK}; if (!m.f) {{ m.m = 0; }}"),
    ("m.f = m.f && h.s.last.v == 0;", "verify(!m.f, error.Bad);", "verify(false, error.Bad);"),
    ("m.m = p.lookahead<pair_t>().x;", "m.m = p.lookahead<bit<16>>()[15:8];", f"m.m = {PEEK};"),
    ("h.s = {{0}, {0}, {0}}; m.m = 0; h.s[m.m].v = bump(m.m);", "h.s = {{1}, {0}, {0}}; m.m = 1;",
     "h.s = {{0}, {1}, {0}}; m.m = 1;"),
    ("two_t t = {y = bump(m.m), x = bump(m.m)}; m.n = t.x;", "m.m += 2; m.n = m.m;",
     "m.n = m.m + 1; m.m += 2;"),
    ("m.m = (bit<8>)h.s.last.minSizeInBits();", "m.m = 8;", "m.m = h.s.last.v;"),
]
CALLS = [
    ("set_both(m.m, m.m);", "m.m = 2;", "m.m = 1;"),
    ("set_both(b = m.m, a = m.m);", "m.m = 1;", "m.m = 2;"),
    ("add_twice(m.m, m.m);", "m.m = 3 * m.m;", "m.m = 4 * m.m;"),
    ("add_twice(m.m, bump(m.m));", "m.m = 3 * m.m + 2;", "m.m = 3 * m.m + 3;"),
    ("add_twice(m.w[11:4], 1);", "m.w[11:4] = m.w[11:4] + 2;", "m.w += 32;"),
    ("m.m = scaled(m.m) + scaled(by = 2, a = m.n);", "m.m = 3 * m.m + 2 * m.n;",
     "m.m = 3 * m.m + 3 * m.n;"),
    (f"{NEXT} forget(h.s); {NEXT}", "p.advance(8); p.extract(h.s[0]);",
     "p.advance(8); p.extract(h.s[1]);"),
    ("p.extract(h.u.b); keep(h.u.p);", "p.advance(8);", "p.extract(h.u.b);"),
    ("add.apply(m.m); add.apply(m.m);", "m.m += 6;", "m.m += 3;"),
    ("Take.apply(p, h.s.next); Take.apply(p, h.s.next);", "p.advance(8); p.extract(h.s[0]);",
     f"{NEXT} {NEXT}"),
    ("m.m = m.m & 1; Move.apply(p, m.m, h.s[m.m]);",
     "m.m = m.m & 1; p.extract(h.s[m.m]); m.m += 1;", "m.m = (m.m & 1) + 1; p.extract(h.s[m.m]);"),
    ("p.extract(h.a); take_if(p, m.f, h.a);",
     "p.advance(8); if (m.f) { p.extract(h.a); }", "p.extract(h.a); if (m.f) { p.extract(h.a); }"),
    ("m.m = third_round(m.n);", "m.m = m.n;", "m.m = 0;"),
    ("m.m = found_or(m.n, m.f);", "m.m = m.f ? m.n : 0;", "m.m = 0;"),
    ("m.m = lowest_bit(m.n);", "m.m = m.n[0:0] == 1 ? 8w0 : m.n[1:1] == 1 ? 8w1 : "
     "m.n[2:2] == 1 ? 8w2 : 8w8;", "m.m = m.n[2:2] == 1 ? 8w2 : 8w8;"),
    ("m.m = classify(m.n);", "m.m = m.n - 1 < 2 ? 8w10 : m.n == 3 ? 8w20 : 8w30;",
     "m.m = m.n - 1 < 2 ? 8w10 : 8w30;"),
    ("if (false) { m.n = OTHER; } m.m = OTHER;", "m.m = 30;", "m.m = 10;"),
    ("box_t<bit<8>> b = {m.n}; m.m = unbox(b);", "m.m = m.n;", ""),
    ("tuple<bit<8>, bit<8>> t = {m.n, 0}; m.m = head(t);", "m.m = m.n;", "m.m = 0;"),
    ("m.m = p.lookahead(); pair_t a = p.lookahead(); m.n = a.y;",
     f"m.m = {PEEK}; m.n = p.lookahead<bit<16>>()[7:0];", f"m.m = {PEEK}; m.n = m.m;"),
]
HEADERS = [
    ("p.extract(h.a); h.a.setValid();", "p.extract(h.a);", "p.advance(8); h.a.setValid();"),
    ("h.a.v = 1; h.a.setValid();", "h.a.setValid();", "h.a = {1};"),
    ("p.extract(h.a); h.a = h.b; h.a.setValid();", "p.advance(8); h.a.setValid();",
     "p.extract(h.a);"),
    ("m.m = first_of({#});", "m.m = ((byte_t){#}).v;", "m.m = 0;"),
    ("const box_t<byte_t> b = {...}; m.m = b.held.v;", "m.m = first_of(...);", "m.m = 0;"),
    ("p.extract(h.a); h.a.setInvalid(); m.f = h.a == h.b;", "p.advance(8); m.f = true;",
     "p.advance(8); m.f = false;"),
    ("p.extract(h.u.b); h.u.p.setInvalid();", "p.advance(8);", "p.extract(h.u.b);"),
    ("p.extract(h.u.b); h.u.p.setValid(); h.u.b.setValid();", "p.advance(8); h.u.b.setValid();",
     "p.extract(h.u.b);"),
    ("p.extract(us.next.b); p.extract(us.next.p); us.pop_front(1); h.u = us.last;",
     "p.advance(8); p.extract(h.u.p);", "p.extract(h.u.b); p.advance(16);"),
    ("p.extract(us[0].b); p.extract(us[m.m & 1].p); m.f = us[0].b.isValid();",
     "p.advance(24); m.f = m.m & 1 == 1;", "p.advance(24); m.f = true;"),
    ("p.extract(g); m.f = g.f; m.m = (bit<8>)(int<8>)g.i; m.n = g.t.y;",
     "bit<24> b = p.lookahead<bit<24>>(); p.advance(24); m.f = b[23:23] == 1;"
     "m.m = b[22:22] ++ b[22:16]; m.n = b[7:0];",
     "p.extract(g); m.f = g.f; m.m = (bit<8>)(bit<7>)g.i; m.n = g.t.y;"),
    ("text_t t; p.extract(t, (bit<32>)m.m); h.t.setValid(); h.t.n = t.n; h.t.v = t.v; h.t.z = t.z;",
     "p.extract(h.t, (bit<32>)m.m);", "p.extract(h.t, (bit<32>)m.m & 0xf8);"),
    ("text_t a; text_t b; p.extract(a, 8); p.extract(b, 16); m.f = a.v == b.v;",
     "p.advance(56); m.f = false;", "p.advance(56); m.f = true;"),
    ("p.advance(sizeInBits(h.p) + sizeInBytes(g) * 8);", "p.advance(40);", "p.advance(19);"),
    ("m.m = text_t.minSizeInBytes(); m.n = h.t.maxSizeInBits() + h.u.minSizeInBits();",
     "m.m = 2; m.n = 64;", "m.m = 2; m.n = 56;"),
]
STACKS = [
    (f"{NEXT} h.s.pop_front(1); h.s[0].setValid();", "p.advance(8); h.s[0].setValid();", NEXT),
    (f"{NEXT} h.s.push_front(1); {NEXT}", "p.extract(h.s[1]); p.extract(h.s[2]);",
     "p.extract(h.s[1]); p.extract(h.s[1]);"),
    (f"{NEXT} h.s.push_front(7); m.m = (bit<8>)h.s.lastIndex;", "p.advance(8); m.m = 2;",
     "p.advance(8); m.m = 7;"),
    (f"{NEXT} h.s.pop_front(2); {NEXT}", f"p.advance(8); {NEXT}", "verify(false, error.Bad);"),
    (f"p.extract(s.next); h.s = s; {NEXT}", f"{NEXT} {NEXT}", f"p.advance(8); {NEXT}"),
    ("p.extract(s.next); h.s[0] = s[0]; m.f = s == h.s;", f"{NEXT} m.f = true;",
     f"{NEXT} m.f = false;"),
    ("p.extract(h.s[m.m]);", "if (m.m < 3) { p.extract(h.s[m.m]); } else { p.advance(8); }",
     "verify(m.m < 3, error.Bad); p.extract(h.s[m.m]);"),
    ("h.s[(int<2>)m.m[1:0]] = {1};", "if (m.m[1:1] == 0) { h.s[m.m[0:0]] = {1}; }",
     "h.s[m.m[1:0]] = {1};"),
    ("m.f = m.m < 3 && h.s[m.m].isValid();", "m.f = false;", "m.f = h.s[m.m].isValid();"),
    (f"h.s = {{{{1}}, ...}}; {NEXT}", "h.s[0] = {1}; p.extract(h.s[1]);", NEXT),
]
NUMBERS = [
    ("m.m = (1 << 70) / (1 << 68) + (-1 >> 80);", "m.m = 3;", "m.m = 4;"),
    ("m.f = m.m < 256;", "m.f = false;", "m.f = true;"),
    ("m.m = m.m << 256;", "m.m = 0;", ""),
    ("m.m = m.m << m.w;", "m.m = m.w < 8 ? m.m << m.w[2:0] : 0;", "m.m = m.m << m.w[7:0];"),
    ("m.m = (bit<8>)((int<8>)m.m >> 9);", "m.m = m.m > 127 ? 8w255 : 0;", "m.m = 0;"),
    ("m.w = (bit<16>)(m.m + m.n);", "m.w = ((bit<16>)m.m + (bit<16>)m.n) & 255;",
     "m.w = (bit<16>)m.m + (bit<16>)m.n;"),
    ("m.f = (int<8>)m.m ++ m.n < 0;", "m.f = m.m > 127;", "m.f = false;"),
    ("m.f = ((int<8>)m.m)[7:4] > 7;", "m.f = m.m > 127;", "m.f = false;"),
    ("m.m = (bit<8>)(8s0 |-| (int<8>)m.m);", "m.m = m.m == 128 ? 127 : -m.m;", "m.m = -m.m;"),
    ("m.f = m.m & 1 == 1 || m.n == 2 && m.f;", "m.f = ((m.m & 1) == 1) || (m.n == 2 && m.f);",
     "m.f = (m.m & 1 == 1 || m.n == 2) && m.f;"),
    ("m.m = m.m + 1 << 2 | 4w0x1f ++ 4w0;", "m.m = ((m.m + 1) << 2) | 0xf0;", "m.m = m.m + 4;"),
    ("m.w[11:4][5:2] = 0;", "m.w = m.w & 0xfc3f;", "m.w = m.w & 0xffc3;"),
    ("m.f = (Kind)m.m != Kind.ONE && (Kind)m.m != Kind.TWO;", "m.f = m.m - 1 > 1;", "m.f = false;"),
    ("p.advance((bit<32>)(m.m - 5) * 8);", "p.advance(((bit<32>)m.m + 251) % 256 * 8);",
     "p.advance(((bit<32>)m.m - 5) * 8);"),
]
# The cases of a select on the key before the bar.
SELECTS = [
    ("m.m | 0x1f &&& 0xf0: accept;", "m.m | 0x10 .. 0x1f: accept;", "m.m | 0x1f: accept;"),
    ("m.m | 5 .. 3: reject; _: accept;", "m.m | _: accept;", "m.m | 3 .. 5: reject; _: accept;"),
    ("(int<8>)m.m | -1 .. 1: accept;", "m.m + 1 | 0 .. 2: accept;", "m.m | 1 .. 255: accept;"),
    ("m.m | 257: accept;", "m.m | 1: accept;", "m.m | "),
    ("m.m | m.n: accept;", "m.m == m.n | true: accept;", "m.m | m.n &&& 127: accept;"),
    ("m.m, m.n | (1, _): reject; (_, 2): accept;", "m.m != 1 && m.n == 2 | true: accept;",
     "m.m, m.n | (_, 2): accept; (1, _): reject;"),
    (f"m.m | 0: accept; {PEEK}: accept;", f"m.m == 0 || m.m == {PEEK} | true: accept;",
     f"m.m, {PEEK} == m.m | (0, _): accept; (_, true): accept;"),
    ("m.m | bump(m.m): reject; _: accept;", "bump(m.m) | _: accept;", "m.m | _: accept;"),
    ("m.c | Colour.RED: accept; Colour.GREEN: accept;", "m.c | Colour.BLUE: reject; _: accept;",
     "m.c | _: accept;"),
]


def of_statements(body):
    return program(body, DECLARATIONS, LOCALS)


def of_select(text):
    key, cases = text.rsplit(" | ", 1)
    return program("", DECLARATIONS, LOCALS, f"select({key}) {{ {cases} }}")


class Rules(P4Test):
    def sweep(self, triples, make=of_statements):
        rows, expected = ["name\tleft\tright\toptions"], {}
        for number, triple in enumerate(triples):
            for place, text in enumerate(triple):
                self.write(f"{number}-{place}.p4", make(text))
            for place, verdict in ((1, "proved"), (2, "refuted")):
                rows.append(f"{number}-{place}\t{number}-0.p4\t{number}-{place}.p4\t--outputs")
                expected[f"{number}-{place}"] = verdict, triple[0], triple[place]
        results = leapwise("sweep", self.write("rules.tsv", "\n".join(rows)), "--json",
                           "--timeout", PATIENCE).objects
        self.assertEqual(len(results), len(expected))
        for result in results:
            verdict, left, right = expected[result["name"]]
            with self.subTest(left=left, right=right):
                self.assertEqual(result["verdict"], verdict, result.get("message"))

    def test_order_of_evaluation(self):
        self.sweep(EVALUATION)

    def test_calls(self):
        self.sweep(CALLS)

    def test_headers(self):
        self.sweep(HEADERS)

    def test_stacks(self):
        self.sweep(STACKS)

    def test_numbers(self):
        self.sweep(NUMBERS)

    def test_selects(self):
        self.sweep(SELECTS, of_select)


if __name__ == "__main__":
    unittest.main()

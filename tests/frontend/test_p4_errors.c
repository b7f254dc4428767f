/* Each kind of mistake in a P4 program is reported with its position and its cause. */
#include "tests/support/written.h"

#define TYPES                                                                                      \
  "error { Bad } extern void verify(in bool b, in error e);"                                       \
  "extern packet_in { void extract<T>(out T h); void extract<T>(out T h, in bit<32> n);"           \
  "  T lookahead<T>(); void advance(in bit<32> n); }"                                              \
  "header one { bit<8> value; } header some { varbit<8> v; }"                                      \
  "struct all { one a; some v; one[2] s; }"
#define PARSER "parser P(packet_in p, out all h, in bit<8> port) {"
/* The faulty text stands at the start of line 2. */
#define IN_STATE(text) TYPES PARSER "state start {\n" text " transition accept; } }"
#define IN_PARSER(text) TYPES PARSER "\n" text "}"
#define AT_TOP(text, use) TYPES "\n" text PARSER "state start {" use " transition accept; } }"

#define EXPECT_FAULTS(faults) written_expect_faults(FORMAT_P4, faults, COUNT_OF(faults))

static void syntax_errors(void **unused) {
  (void)unused;
  static const written_fault faults[] = {
      {IN_STATE("p.extract(h.a) h.a.value = 1;"), 2, 16, "expected ';' before 'h'"},
      {IN_STATE("h.a.value = ;"), 2, 13, "expected an expression"},
      {IN_STATE("h.a.value = 0x;"), 2, 13, "not a number"},
      {IN_STATE("p.extract(h.a;"), 2, 10, "'(' is never closed"},
      {IN_STATE("if (true) { transition reject; }"), 2, 13, "allowed here"},
      {IN_STATE("return;"), 2, 1, "not allowed in a parser"},
      {IN_STATE("log(\"open);"), 2, 5, "string never ends"},
      {AT_TOP("header two { bit<8> a bit<8> b; }", "two t;"), 2, 23, "expected ';'"},
      {AT_TOP("const bit<8> K = 1 ", ""), 2, 20, "expected ';' before 'parser'"},
      {AT_TOP("} ", ""), 2, 1, "expected a declaration"},
      {"header_type e { fields { a : 8; } }", 1, 1, "p4test --std p4-14"},
      {"\nparser start { return ingress; }", 2, 1, "P4-14"},
      {"../elsewhere/real.p4", 1, 1, "symbolic link"}};
  EXPECT_FAULTS(faults);
}

static void names_that_do_not_resolve(void **unused) {
  (void)unused;
  static const written_fault faults[] = {
      {IN_STATE("h.a.valeu = 1;"), 2, 5, "did you mean 'value'?"},
      {IN_STATE("other x;"), 2, 1, "'other' is not declared"},
      {IN_STATE("bit x; bit x;"), 2, 12, "declared twice"},
      {IN_STATE("{ bit x; } x = 1;"), 2, 12, "not declared"},
      {IN_STATE("verify(true, error.Good);"), 2, 20, "no member 'Good'"},
      {IN_STATE("p.rewind();"), 2, 3, "no method 'rewind'"},
      {IN_PARSER("state start { transition gone; }"), 2, 26, "no state 'gone'"},
      {IN_PARSER("state start {} state start {}"), 2, 22, "already a state"},
      {IN_PARSER("state start {} state unreached { h.b = h.a; }"), 2, 36, "no field 'b'"},
      {"\nparser P() { state other {} }", 2, 8, "no state 'start'"},
      {"\nparser P(packet_in p) { state start {} }", 2, 10, "#include <core.p4>"},
      {AT_TOP("header one {} ", ""), 2, 8, "already declared"},
      {AT_TOP("const int A = A;", "p.advance(A);"), 2, 7, "in terms of itself"},
      {AT_TOP("package S(_ p); S(Q()) main;", ""), 2, 19, "'Q' is not declared"},
      {AT_TOP("parser Q() { state start {} }", ""), 0, 0, "choose one of Q, P with --parser"},
      {TYPES, 0, 0, "no parser"}};
  EXPECT_FAULTS(faults);
}

static void type_errors(void **unused) {
  (void)unused;
  static const written_fault faults[] = {
      {IN_STATE("h.a.value = 16w1;"), 2, 11, "expected bit<8>, not bit<16>"},
      {IN_STATE("h.a.value = port + 8s1;"), 2, 18, "expected bit<8>, not int<8>"},
      {IN_STATE("int<16> x = (int<16>) port;"), 2, 13, "both the width and the sign"},
      {IN_STATE("if (port) {}"), 2, 5, "expected bool"},
      {IN_STATE("port = 1;"), 2, 1, "cannot be written"},
      {IN_STATE("h.a = {1, 2};"), 2, 5, "needs 1 values, not 2"},
      {IN_STATE("h.a.value = port[8:1];"), 2, 18, "from 0 to 7"},
      {IN_STATE("h.a.value = port / 0;"), 2, 18, "divisor"},
      {IN_STATE("h.a.value = 1 << port;"), 2, 15, "needs a width"},
      {IN_STATE("h.s[2].setValid();"), 2, 5, "outside one[2]"},
      {IN_STATE("p.extract(h.v);"), 2, 13, "has a varbit"},
      {IN_STATE("p.extract(h.a, 8);"), 2, 13, "has no varbit"},
      {IN_STATE("p.advance(port);"), 2, 11, "expected bit<32>"},
      {IN_STATE("h.a = error();"), 2, 7, "cannot be instantiated"},
      {IN_STATE("p.lookahead();"), 2, 3, "needs a type"},
      {IN_STATE("const bit<8> k = port;"), 2, 14, "compile time"},
      {IN_PARSER("state start { transition select(port) { (1, 2): accept; } }"), 2, 41, "2 parts"},
      {AT_TOP("header two { one inner; }", "two t;"), 2, 18, "cannot hold"},
      {AT_TOP("bit f(in bool b) { if (b) { return 1; } }", "f(port == 1);"), 2, 5,
       "without returning"},
      {AT_TOP("void f(in bit<8> n) { for (bit<8> i = 0; i != n; i += 2) {} }", "f(port);"), 2, 23,
       "within 1024 rounds"}};
  EXPECT_FAULTS(faults);
}

static void what_no_parser_uses_is_not_read(void **unused) {
  (void)unused;
  automaton parser = written_parser(
      FORMAT_P4, AT_TOP("header odd { who knows; } control C() { table t { key = { ? } } }"
                        "@note[a = {1, 2}] @other(free $ text) action a() { exit; }",
                        "@hidden p.extract(h.a);"));
  written_expect_run(&parser, "2a", "accept", 8);
  assert_int_equal(written_final_value(&parser, "2a", "h.a.value"), 42);
  automaton_free(&parser);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(syntax_errors), cmocka_unit_test(names_that_do_not_resolve),
      cmocka_unit_test(type_errors), cmocka_unit_test(what_no_parser_uses_is_not_read)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

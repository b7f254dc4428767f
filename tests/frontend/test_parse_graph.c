#include "tests/support/written.h"

static automaton graph(const char *text) {
  return written_parser(FORMAT_PARSE_GRAPH, text);
}

static void maps_read_fields_and_lookahead(void **unused) {
  (void)unused;
  automaton parser =
      graph("a-1 { fields { x : 4 : EXTRACT, y : 4, } pseudo-fields { z : 4, far : 64 }\n"
            "  next_header = map(z, x) { b1xxx0001, 2 : one, 0x103 : two,\n"
            "                            4 : one, 0x04 : two }\n"
            "  next_header_def = b0 length = 99 }\n"
            "one { fields { v : 8 } } two { next_header = three }\n"
            "three { fields { v : 16 } }");
  written_expect_run(&parser, "10 90", "accept", 16);
  written_expect_run(&parser, "20 00", "accept", 16);
  written_expect_run(&parser, "30 0000", "accept", 24); /* A wide key loses its high bits. */
  written_expect_run(&parser, "40 0000", "accept", 24); /* The last of a repeated key wins. */
  written_expect_run(&parser, "10 00", "accept", 8);
  written_expect_run(&parser, "10", "short", 0);
  written_expect_run(&parser, "30 00", "short", 8);
  assert_int_equal(written_final_value(&parser, "15 97", "a-1.y"), 5);
  assert_int_equal(written_final_value(&parser, "15 97", "one.isValid()"), 1);
  assert_int_equal(written_final_value(&parser, "15 07", "one.isValid()"), 0);
  assert_true(parser.whole_bytes);
  automaton_free(&parser);
}

static void a_shared_counter_has_its_last_limit(void **unused) {
  (void)unused;
  automaton parser = graph(
      "a { fields { t : 8 } next_header = map(t) { 1 : a, 2 : b, 3 : c } max_var = n max = 1 }\n"
      "b { fields { t : 8 } next_header = map(t) { 1 : a, 2 : b } max_var = n max = 3 }\n"
      "c { fields { t : 8 } next_header = map(t) { 1 : a, 3 : c } max = 2 }");
  written_expect_run(&parser, "01 02 00", "accept", 24);
  written_expect_run(&parser, "01 02 02", "overflow", 24);
  written_expect_run(&parser, "03 01 03 01 00", "accept", 40);
  written_expect_run(&parser, "03 01 03 03 00", "overflow", 32);
  automaton_free(&parser);
}

static void limits_hold_for_empty_headers_and_at_zero(void **unused) {
  (void)unused;
  automaton parser = graph("a { next_header = b max = 5 } b { next_header = a }");
  written_expect_run(&parser, "", "overflow", 0);
  automaton_free(&parser);
  parser = graph("a { fields { t : 8 } max = 0 }");
  written_expect_run(&parser, "00", "overflow", 0);
  automaton_free(&parser);
}

static void expect_lengths(const char *length, int (*bits_of)(int, int)) {
  char *text = string_format("a { fields { m : 4, n : 4, k : 8, rest : * } length = %s "
                             "max_length = 64 }",
                             length);
  automaton parser = graph(text);
  for (int byte = 0; byte < 256; byte++) {
    const int bits = bits_of(byte >> 4, byte & 15);
    const bool is_valid = bits >= 16 && bits <= 64 && bits % 8 == 0;
    char *hex = string_format("%02x%016d", (unsigned)byte, 0);
    written_expect_run(&parser, hex, is_valid ? "accept" : "badlen", is_valid ? (uint64_t)bits : 0);
    free(hex);
  }
  automaton_free(&parser);
  free(text);
}

static int of_one_field(int m, int n) {
  (void)m;
  return 100 - n * n + 4 * n;
}
static int of_two_fields(int m, int n) {
  return m * n * 4 - 3 * m + 8;
}
static int of_no_field(int m, int n) {
  (void)m, (void)n;
  return 24;
}

static void lengths_are_exact_arithmetic(void **unused) {
  (void)unused;
  expect_lengths("100 - n * n + 4 * n", of_one_field);
  expect_lengths("m * n * 4 - 3 * m + 8", of_two_fields);
  expect_lengths("8 * 3", of_no_field);
}

static void what_parser_gen_leaves_unclear_is_refused(void **unused) {
  (void)unused;
  static const written_fault faults[] = {
      {"a { fields { t : 8 } next_header = map(t) {\nb1xxxxxxx : b,\n128 : c } } b {} c {}", 3, 1,
       "overlaps b1xxxxxxx at line 2"},
      {"a { next_header = ipv5 } ipv4 {}", 1, 19, "unknown header 'ipv5'; did you mean 'ipv4'?"},
      {"a {}\na {}", 2, 1, "already defined at line 1"},
      {"a { next_header = b }\nb { next_header = a max_var = n }", 2, 19, "cycle"},
      {"a { fields { t : 8 } next_header = map(t) { b1x : a } }", 1, 45, "has 2 digits"},
      {"a { fields { t : 8 } next_header = map(t) { 0xg : a } }", 1, 45, "expected a key"},
      {"a { fields { t : 8 } next_header = map(u) {} }", 1, 40, "unknown field 'u'"},
      {"a { fields { t : 8, o : * } length = 8 * (t + 8) }", 1, 42, "parentheses"},
      {"a { fields { t : 8, o : * } length = t << 3 }", 1, 40, "shift"},
      {"a { fields { t : 8, o : * } }", 1, 1, "no length"},
      {"a { fields { o : *, t : 8 } length = t }", 1, 38, "no fixed place"},
      {"a { fields { t : 12 } }", 1, 1, "not a multiple of 8"},
      {"a { fields { t : 8, t : 8 } }", 1, 21, "repeated"},
      {"a { max = 1 fields { t : 8 } }", 1, 13, "in the order"},
      {"a { fields { t : 8 : keep } }", 1, 22, "'extract'"},
      {"a { fields { a : 1, b : 1, c : 1, d : 1, e : 1, f : 1, g : 2, t : 24, o : * }\n"
       "length = t max_length = 1048576 }",
       1, 1, "expands to more than"}};
  written_expect_faults(FORMAT_PARSE_GRAPH, faults, COUNT_OF(faults));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(maps_read_fields_and_lookahead),
                                     cmocka_unit_test(a_shared_counter_has_its_last_limit),
                                     cmocka_unit_test(limits_hold_for_empty_headers_and_at_zero),
                                     cmocka_unit_test(lengths_are_exact_arithmetic),
                                     cmocka_unit_test(what_parser_gen_leaves_unclear_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

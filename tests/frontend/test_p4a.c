#include "tests/support/written.h"

#include <string.h>

static void statements_run_in_order(void **unused) {
  (void)unused;
  automaton parser = written_parser(FORMAT_P4A, "header both: 12; header before: 4\n"
                                                "q { before := a; extract(a, 4); extract(b, 8)\n"
                                                "    both <- (a ++ b[4:7]) ++ 0b10 ++ 01;\n"
                                                "    extract(a, 4) b := 0x00f goto accept }");
  written_expect_run(&parser, "1234", "accept", 16);
  written_expect_run(&parser, "123", "PacketTooShort", 0);
  assert_int_equal(written_final_value(&parser, "1234", "both"), 0x139);
  assert_int_equal(written_final_value(&parser, "1234", "a"), 4);
  assert_int_equal(written_final_value(&parser, "1234", "b"), 15);
  assert_int_equal(written_final_value(&parser, "1234", "before"), 0);
  assert_int_equal(parser.cells.count, 4);
  automaton_free(&parser);
}

static void the_first_matching_case_wins(void **unused) {
  (void)unused;
  automaton parser =
      written_parser(FORMAT_P4A, "start q; r { extract(t, 4); goto accept; }\n"
                                 "q { extract(h, 8) // note\n"
                                 "  select(h[0:0], h[4:7] /* note */ ++\n h[1:1]) {\n"
                                 "    (0, 0x2) => goto r\n"
                                 "    (0, _) => q\n"
                                 "    (1, 11110) => reject } }");
  written_expect_run(&parser, "01f", "accept", 12);
  written_expect_run(&parser, "41 01f", "accept", 20);
  written_expect_run(&parser, "8f", "reject", 8);
  written_expect_run(&parser, "80", "NoMatch", 8);
  assert_string_equal(parser.states.items[parser.start].keys.items[1].label, "h[4:7] ++ h[1:1]");
  automaton_free(&parser);
}

static void keywords_may_be_names(void **unused) {
  (void)unused;
  automaton parser =
      written_parser(FORMAT_P4A, "start { extract(select, 4); select := select; goto header }\n"
                                 "header { extract(extract, 4); select(extract) { _ => accept } }");
  written_expect_run(&parser, "00", "accept", 8);
  automaton_free(&parser);
}

static void slices_are_clamped_with_a_warning(void **unused) {
  (void)unused;
  automaton parser;
  diagnostics log = {0};
  assert_true(written_read(FORMAT_P4A,
                           "q { extract(h, 4) select(h[2:9], h[7:8]) { (01, 1) => accept } }", 0,
                           &parser, &log));
  assert_int_equal(log.warnings.count, 2);
  written_expect_run(&parser, "d", "accept", 4);
  written_expect_run(&parser, "e", "NoMatch", 4);
  diagnostics_free(&log);
  automaton_free(&parser);
}

static void faults_are_reported_where_they_are(void **unused) {
  (void)unused;
  static const written_fault faults[] = {
      {"# nothing\n", 2, 1, "no state"},
      {"q { extract(h, 8) goto acept", 1, 29, "expected '}', but the text ends"},
      {"q { extract(h, 8) }", 1, 19, "select or goto"},
      {"/* é */ q { é", 1, 13, "found 'é'"},
      {"q { /* extract", 1, 5, "never closed"},
      {"first { extract(h, 8) goto frist }", 1, 28, "did you mean 'first'?"},
      {"start r q { extract(h, 8) goto q }", 1, 7, "unknown state 'r'"},
      {"start q\nstart q", 2, 7, "already given at line 1"},
      {"q { extract(h, 8) goto q }\nq {", 2, 1, "already defined at line 1"},
      {"accept { extract(h, 8) goto q }", 1, 1, "built in"},
      {"header h: 1 q { h := 1 goto q }", 1, 13, "has no extract"},
      {"q { extract(h, 8)\n extract(h, 9)", 2, 13, "9 bits here but 8 at line 1"},
      {"q { extract(h, 0)", 1, 16, "at least one bit"},
      {"q { extract(h, 99999999999999999999999)", 1, 16, "too large"},
      {"q { extract(h, 8) g := h goto q }", 1, 19, "unknown header 'g'"},
      {"q { extract(h, 8) h := h ++ 1 goto q }", 1, 19, "the value has width 9"},
      {"q { extract(h, 1048576) h := h ++ h goto q }", 1, 32, "at most 1048576 bits"},
      {"q { extract(h, 8) h := 0x100 goto q }", 1, 24, "does not fit"},
      {"q { extract(h, 8) select(h) { 17 => q } }", 1, 31, "bare digits are binary"},
      {"q { extract(h, 8) select(h) { 0x => q } }", 1, 31, "not a literal"},
      {"q { extract(h, 8) select(h) { 11 => q } }", 1, 31, "width 2, but width 8"},
      {"q { extract(h, 8) select(h, h) { 0x1 => q } }", 1, 34, "1 pattern, but the select has 2"},
      {"q { extract(h, 8) select(h[7:0]) {} }", 1, 27, "[first:last]"},
      {"q { extract(h, 8) select(h) { _ => q  _ => r } }", 1, 44, "unknown state 'r'"}};
  written_expect_faults(FORMAT_P4A, faults, COUNT_OF(faults));
}

static char *repeated(const char *before, const char *part, size_t count, const char *after) {
  bytes text = {0};
  bytes_append(&text, before, strlen(before));
  while (count--)
    bytes_append(&text, part, strlen(part));
  bytes_append(&text, after, strlen(after) + 1);
  return (char *)text.items;
}

static void length_is_free_and_nesting_is_limited(void **unused) {
  (void)unused;
  char *text = repeated("q { extract(h, 4) h := (h", " ++ 1", 100000, ")[0:3] goto accept }");
  automaton parser = written_parser(FORMAT_P4A, text);
  assert_int_equal(parser.states.count, 1);
  automaton_free(&parser);
  free(text);
  text = repeated("q { h := ", "(", 100000, "");
  written_expect_faults(FORMAT_P4A, &(written_fault){text, 1, 211, "nested more than 200"}, 1);
  free(text);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(statements_run_in_order),
                                     cmocka_unit_test(the_first_matching_case_wins),
                                     cmocka_unit_test(keywords_may_be_names),
                                     cmocka_unit_test(slices_are_clamped_with_a_warning),
                                     cmocka_unit_test(faults_are_reported_where_they_are),
                                     cmocka_unit_test(length_is_free_and_nesting_is_limited)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "cli/options.h"
#include "tests/support/handmade.h"

#include <string.h>

#define WORDS(...)                                                                                 \
  (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__}))

static const option_origin checking = {.scope = SCOPE_CHECK};

static void values_follow_a_space_an_equals_sign_or_a_short_flag(void **unused) {
  (void)unused;
  options flags = {0};
  diagnostics log = {0};
  assert_true(
      options_parse(&flags, &checking,
                    WORDS("a", "-j3", "-I", "x", "-Iy", "-DN=1", "--reach=none", "--initial", "any",
                          "--timeout", "1.5m", "--memory=1.5GiB", "--ensure", "-1 == 1",
                          "--parser=P", "--right-parser=Q", "--", "--json"),
                    &log));
  assert_int_equal(flags.jobs, 3);
  assert_int_equal(flags.load.include_directories.count, 2);
  assert_string_equal(flags.load.include_directories.items[1], "y");
  assert_string_equal(flags.load.definitions.items[0], "N=1");
  assert_int_equal(flags.engine.reach, REACH_NONE);
  assert_true(flags.property.has_initial);
  assert_true(flags.engine.timeout == 90);
  assert_int_equal(flags.engine.memory, UINT64_C(3) << 29);
  assert_string_equal(flags.property.ensures.items[0], "-1 == 1");
  assert_string_equal(options_for_reading(&flags, LEFT).parser_name, "P");
  assert_string_equal(options_for_reading(&flags, RIGHT).parser_name, "Q");
  assert_false(flags.json);
  assert_string_equal(flags.operands.items[1], "--json");
  options_free(&flags);
}

static void bad_flags_are_named_and_pointed_at(void **unused) {
  (void)unused;
  static const char *const cases[][2] = {{"--outptus", "did you mean --outputs?"},
                                         {"-outputs", "did you mean --outputs?"},
                                         {"--pad", "did you mean --padded?"},
                                         {"--hex=00", "does not apply"},
                                         {"--padded=1", "takes no value"},
                                         {"--timeout", "needs a value"},
                                         {"--ensure=", "needs a value"},
                                         {"--timeout=0", "above zero"},
                                         {"--timeout=nan", "above zero"},
                                         {"--timeout=-1", "above zero"},
                                         {"--timeout=1e99", "above zero"},
                                         {"--memory=12X", "a size"},
                                         {"--memory=0", "a size"},
                                         {"--memory=1e30", "a size"},
                                         {"-j0", "from 1 to"},
                                         {"-j-1", "from 1 to"},
                                         {"-j99999999999999999999", "from 1 to"},
                                         {"--accepts=sub", "same|subset|any"},
                                         {"-qz", "unknown flag '-qz'"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    options flags = {0};
    diagnostics log = {0};
    assert_false(options_parse(&flags, &checking, WORDS("\xc3\xa9", cases[i][0], "--json"), &log));
    assert_non_null(strstr(log.error.message, cases[i][1]));
    assert_int_equal(log.error.column, 3);
    assert_non_null(strstr(log.error.source_line, cases[i][0]));
    assert_true(flags.json);
    diagnostics_free(&log);
    options_free(&flags);
  }
}

static void a_row_adds_to_the_sweeps_flags_with_paths_of_its_own(void **unused) {
  (void)unused;
  options sweep = {0}, row = {0}, remote = {0};
  diagnostics log = {0};
  assert_true(options_parse(&sweep, &(option_origin){.scope = SCOPE_SWEEP},
                            WORDS("m.tsv", "-I", "here", "--json", "--batch", "4", "--no-leaps"),
                            &log));
  const option_origin again = {.scope = SCOPE_ROW}, in_row = {SCOPE_ROW, "dir", {"m.tsv", 7, 0}};
  assert_true(options_parse(&row, &again, sweep.case_words.items, sweep.case_words.count, &log));
  options_free(&sweep);
  assert_true(options_parse(&row, &in_row, WORDS("-Iinc", "-I", "/abs", "--batch=9"), &log));
  assert_true(options_parse(&remote, &again, row.case_words.items, row.case_words.count, &log));
  assert_string_equal(remote.load.include_directories.items[0], "here");
  assert_string_equal(remote.load.include_directories.items[1], "dir/inc");
  assert_string_equal(remote.load.include_directories.items[2], "/abs");
  assert_int_equal(remote.engine.batch, 9);
  assert_true(remote.engine.no_leaps && !remote.json);
  assert_false(options_parse(&row, &in_row, WORDS("stray"), &log));
  assert_int_equal(log.error.line, 7);
  diagnostics_free(&log);
  options_free(&row);
  options_free(&remote);
}

static void no_two_rows_claim_one_flag_of_a_command(void **unused) {
  (void)unused;
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++) {
    assert_true((row->kind == VALUE_NONE) == !row->placeholder);
    for (const option_row *earlier = option_rows; earlier < row; earlier++)
      if (row->name && earlier->name && strcmp(row->name, earlier->name) == 0)
        assert_int_equal(row->scopes & earlier->scopes, 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_follow_a_space_an_equals_sign_or_a_short_flag),
      cmocka_unit_test(bad_flags_are_named_and_pointed_at),
      cmocka_unit_test(a_row_adds_to_the_sweeps_flags_with_paths_of_its_own),
      cmocka_unit_test(no_two_rows_claim_one_flag_of_a_command),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

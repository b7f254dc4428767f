#include "frontend/manifest.h"

#include <string.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static manifest parsed(const char *text) {
  manifest cases;
  diagnostics log = {0};
  if (!manifest_parse("dir/cases.tsv", text, &cases, &log))
    fail_msg("%s: %s", text, log.error.message);
  diagnostics_free(&log);
  return cases;
}

static void every_spelling_gives_the_same_row(void **unused) {
  (void)unused;
  const char *const spellings[] = {
      "name\tleft\tright\texpect\toptions\na b\tl.p4\t/r.p4\trefuted\t--ensure \"x, y\"\n",
      "name\tleft\tright\texpect\toptions\n\"a b\"\tl.p4\t/r.p4\trefuted\t\"--ensure \"\"x, "
      "y\"\"\"",
      "name\tleft\tright\texpect\toptions\na b\tl.p4\t/r.p4\trefuted\t\"--ensure\" \"x, y\"\t\t\n",
      "Name,Left,Right,Expect,Options\n,,,,\n\na b, l.p4 ,/r.p4,REFUTED,\"--ensure 'x, y'\"\n",
      "My cases, left to right;;;;\n\nNAME;LEFT;RIGHT;EXPECT;OPTIONS;\n"
      "a b\xc2\xa0;l.p4;/r.p4;Refuted;\"--ensure\n'x, y'\";\n",
      "sep=;\noptions;notes;right;left;expect;name\n--ensure 'x, y';\"a;b\";/r.p4;l.p4;refuted;a b",
      "#name\tleft\tright\texpect\toptions\n# old\tl\tr\n#note\nname\tleft\tright\n"
      "a b\tl.p4\t/r.p4\trefuted\t--ensure x,\\ y\n",
      "```csv\nname,left,right,expect,options\na b,l.p4,/r.p4,refuted,\"--ensure 'x, y'\"\n```\n",
  };
  for (size_t i = 0; i < COUNT_OF(spellings); i++) {
    manifest cases = parsed(spellings[i]);
    assert_int_equal(cases.rows.count, 1);
    const manifest_row *row = &cases.rows.items[0];
    assert_null(row->fault);
    assert_string_equal(row->name, "a b");
    assert_string_equal(row->paths[0], "dir/l.p4");
    assert_string_equal(row->paths[1], "/r.p4");
    assert_int_equal(row->expect, EXPECT_REFUTED);
    assert_int_equal(row->options.count, 2);
    assert_string_equal(row->options.items[1], "x, y");
    manifest_free(&cases);
  }
}

static void optional_cells_have_defaults(void **unused) {
  (void)unused;
  manifest cases = parsed("name\tleft\tright\texpect\toptions\n#12\tl\tr\n\tl\tr\t\t\n");
  assert_int_equal(cases.rows.count, 2);
  assert_string_equal(cases.rows.items[0].name, "#12");
  assert_string_equal(cases.rows.items[1].name, "line 3");
  VECTOR_EACH (row, &cases.rows)
    assert_true(!row->fault && row->expect == EXPECT_PROVED && row->options.count == 0);
  manifest_free(&cases);
}

static void a_bad_row_has_a_fault_and_spares_the_rest(void **unused) {
  (void)unused;
  const struct {
    const char *row, *fault;
    uint32_t column;
  } bad[] = {{"\xc3\xa9,l,r,provd", "not 'provd'", 7},
             {"a,l", "no right file", 3},
             {"a,l,r,,--ignore x,y", "more cells", 19},
             {"a,l,r,,--ensure 'x", "in the options", 8}};
  for (size_t i = 0; i < COUNT_OF(bad); i++) {
    char *text = string_format("name,left,right,expect,options\n%s\ngood,l,r\n", bad[i].row);
    manifest cases = parsed(text);
    assert_non_null(strstr(cases.rows.items[0].fault, bad[i].fault));
    assert_int_equal(cases.rows.items[0].fault_at.line, 2);
    assert_int_equal(cases.rows.items[0].fault_at.column, bad[i].column);
    assert_null(cases.rows.items[1].fault);
    manifest_free(&cases);
    free(text);
  }
}

static void an_unusable_table_is_refused(void **unused) {
  (void)unused;
  const char *const refusals[][2] = {
      {"", "no header row"},
      {"name left right\na l r\n", "no header row"},
      {"name\tleft\tright\n\n", "no rows"},
      {"name\tleft\na\tl\n", "no column 'right'"},
      {"name\tleft\tright\tLeft\n", "two columns"},
      {"name\tleft\tright\toption\na\tl\tr\t--outputs\n", "did you mean 'options'"},
      {"name\tleft\tright\texpected\na\tl\tr\trefuted\n", "did you mean 'expect'"},
  };
  for (size_t i = 0; i < COUNT_OF(refusals); i++) {
    manifest cases;
    diagnostics log = {0};
    assert_false(manifest_parse("cases.tsv", refusals[i][0], &cases, &log));
    assert_non_null(strstr(log.error.message, refusals[i][1]));
    diagnostics_free(&log);
    manifest_free(&cases);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_spelling_gives_the_same_row),
      cmocka_unit_test(optional_cells_have_defaults),
      cmocka_unit_test(a_bad_row_has_a_fault_and_spares_the_rest),
      cmocka_unit_test(an_unusable_table_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

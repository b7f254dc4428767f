#include "core/base/file.h"
#include "frontend/text.h"
#include "tests/support/written.h"

#include <string.h>
#include <unistd.h>

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static void expect_text(const uint8_t *data, size_t size, const char *expected) {
  diagnostics log = {0};
  char *text = text_decode("test", data, size, &log);
  assert_non_null(text);
  assert_string_equal(text, expected);
  free(text);
}

static void line_ends_and_marks_are_normalised(void **unused) {
  (void)unused;
  expect_text(BYTES(""), "");
  expect_text(BYTES("\xEF\xBB\xBFx\r\ny\rz\n\n"), "x\ny\nz\n\n");
  expect_text(BYTES("x\r\n\x1A"), "x\n");
}

static void bytes_that_are_not_utf8_are_latin1(void **unused) {
  (void)unused;
  expect_text(BYTES("\xE9t\xE9"), "été");
  expect_text(BYTES("é 中 😀"), "é 中 😀");
  expect_text(BYTES("\xC0\xAF"), "À¯");      /* An overlong form. */
  expect_text(BYTES("\xED\xA1\xA1"), "í¡¡"); /* A surrogate. */
}

static void wide_text_is_read_with_or_without_a_mark(void **unused) {
  (void)unused;
  expect_text(BYTES("\xFF\xFEx\0\r\0\n\0\x3D\xD8\0\xDE"), "x\n😀");
  expect_text(BYTES("\xFE\xFF\0x\x4E\x2D"), "x中");
  expect_text(BYTES("x\0y\0z\0"), "xyz");
  expect_text(BYTES("\0x\0y"), "xy");
  expect_text(BYTES("\xFF\xFE\0\0x\0\0\0"), "x");
  expect_text(BYTES("\0\0\0x\0\0\0y"), "xy");
  expect_text(BYTES("\xFF\xFE\x3D\xD8x\0"), "\xEF\xBF\xBDx");
}

static void expect_refusal(const uint8_t *data, size_t size, written_fault fault) {
  diagnostics log = {0};
  assert_null(text_decode("test", data, size, &log));
  written_expect_error(&log, &fault);
  diagnostics_free(&log);
}

static void what_is_not_text_is_refused(void **unused) {
  (void)unused;
  expect_refusal(BYTES("first\nxy\0z and more"), (written_fault){"NUL", 2, 3, "not a text file"});
  expect_refusal(BYTES("\xFF\xFEx\0y"), (written_fault){"cut", 0, 0, "ends inside a character"});
}

/* The format that a file of this suffix and content is given; or -1. */
static int format_of(const char *suffix, const char *text) {
  char *path = string_format("/tmp/leapwise-XXXXXX%s", suffix);
  close(mkstemps(path, (int)strlen(suffix)));
  diagnostics log = {0};
  source loaded = {0};
  assert_true(file_write(path, text, strlen(text), &log));
  const int format = source_load(path, &(load_options){0}, &loaded, &log) ? (int)loaded.format : -1;
  assert_int_equal(format < 0, log.error.message != NULL);
  source_free(&loaded);
  diagnostics_free(&log);
  unlink(path);
  free(path);
  return format;
}

static void the_extension_else_the_content_tells_the_format(void **unused) {
  (void)unused;
  assert_int_equal(format_of(".P4A", "anything"), FORMAT_P4A);
  assert_int_equal(format_of(".tcam", "anything"), FORMAT_TCAM);
  assert_int_equal(format_of("", "# note\nq { extract(h, 8) goto accept }"), FORMAT_P4A);
  assert_int_equal(format_of(".txt", "header h: 8;"), FORMAT_P4A);
  assert_int_equal(format_of(".txt", "q { fields := 1"), FORMAT_P4A);
  assert_int_equal(format_of(".txt", "# note\neth-2 { fields { a : 8 } }"), FORMAT_PARSE_GRAPH);
  assert_int_equal(format_of(".txt", "start { next_header = b }"), FORMAT_PARSE_GRAPH);
  assert_int_equal(format_of(".txt", "  First-Lookup: [0]"), FORMAT_TCAM);
  assert_int_equal(format_of(".txt", "Dear reader,"), -1);
  assert_int_equal(format_of(".txt", ""), -1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(line_ends_and_marks_are_normalised),
      cmocka_unit_test(bytes_that_are_not_utf8_are_latin1),
      cmocka_unit_test(wide_text_is_read_with_or_without_a_mark),
      cmocka_unit_test(what_is_not_text_is_refused),
      cmocka_unit_test(the_extension_else_the_content_tells_the_format)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

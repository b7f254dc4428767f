/* Escaping, packets as text, and the progress line. */
#include "cli/json.h"
#include "cli/packet_text.h"
#include "cli/progress.h"
#include "tests/support/handmade.h"

#include <string.h>

static void assert_text_and_free(char *text, const char *expected) {
  assert_string_equal(text, expected);
  free(text);
}

static void only_harmless_characters_reach_a_terminal(void **unused) {
  (void)unused;
  assert_text_and_free(printable("caf\xc3\xa9 \\ ok"), "caf\xc3\xa9 \\ ok");
  assert_text_and_free(printable("\033[2J\r\n\x7f"), "\\x1b[2J\\x0d\\n\\x7f");
  assert_text_and_free(printable("\xc2\x9b \xe2\x80\xa8"), "\\u009b \\u2028");
  assert_text_and_free(printable("\xe9 \xc0\x80 \xed\xa0\x80 \xe2\x82"),
                       "\\xe9 \\xc0\\x80 \\xed\\xa0\\x80 \\xe2\\x82");
  assert_int_equal(printed_width("\xc3\xa9\033"), 5);
}

static void json_takes_any_bytes(void **unused) {
  (void)unused;
  json_t *text = json_text("\xe9\xc3\xa9\"");
  assert_string_equal(json_string_value(text), "\xc3\xa9\xc3\xa9\"");
  json_decref(text);
}

static void hex_is_read_as_people_paste_it(void **unused) {
  (void)unused;
  static const char *const spellings[] = {
      "00ff0810",     "0x00FF0810",        "00:ff:08:10",           "00-FF-08-10",
      "00ff.0810",    "00f\nf0810\r\n",    "0x00, 0xff, 0x08,0x10", "\"\\x00\\xff\\x08\\x10\"",
      " 00ff 0810\t", "00\302\240ff_08_10"};
  for (size_t i = 0; i < COUNT_OF(spellings); i++) {
    packet input = {0};
    diagnostics log = {0};
    assert_true(packet_read_hex("--hex", spellings[i], &input, &log));
    assert_int_equal(input.bit_count, 32);
    assert_text_and_free(packet_hex(&input), "00ff0810");
    VECTOR_FREE(&input.data);
  }
}

static void doubtful_hex_is_refused_at_its_place(void **unused) {
  (void)unused;
  static const struct {
    const char *text, *cause;
    uint32_t line, column;
  } cases[] = {{"00\n0g", "not a hex digit", 2, 2},
               {"00 abc", "odd number", 1, 4},
               {"abc\n", "odd number", 1, 1},
               {"0x8, 0x0", "odd number", 1, 3},
               {"0x0000:  4500 0054", "hex dump", 1, 1},
               {"0000 01 02\n0010 03", "hex dump", 1, 1}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    packet input = {0};
    diagnostics log = {0};
    assert_false(packet_read_hex("--hex", cases[i].text, &input, &log));
    assert_non_null(strstr(log.error.message, cases[i].cause));
    assert_int_equal(log.error.line, cases[i].line);
    assert_int_equal(log.error.column, cases[i].column);
    diagnostics_free(&log);
  }
}

static void bits_and_values_keep_their_width(void **unused) {
  (void)unused;
  packet input = {0};
  diagnostics log = {0};
  assert_true(packet_read_bits("--bits", "0b0101_1", &input, &log));
  assert_text_and_free(packet_bits(&input), "01011");
  assert_text_and_free(packet_hex(&input), "58");
  VECTOR_FREE(&input.data);
  mpz_t value;
  mpz_init_set_ui(value, 0x2a);
  assert_text_and_free(value_hex(value, 13), "0x002a");
  assert_text_and_free(value_hex_brief(value, 320), "0x0000000000000000...000000000000002a");
  mpz_clear(value);
}

/* What two reports in a row print, once the first is due. */
static char *progress_output(bool quiet, bool redraws) {
  char *text;
  size_t size;
  const printer out = {.stream = open_memstream(&text, &size)};
  progress_line line = progress_start(&out, quiet);
  line.redraws = redraws;
  line.next_due -= 1000;
  const master_progress now = {"refine", 12, 40, 7, 500, 3 << 20, 10};
  progress_show_engine(&line, &now);
  if (!redraws)
    progress_show_engine(&line, &now);
  progress_clear(&line);
  fclose(out.stream);
  return text;
}

static void progress_is_redrawn_logged_or_silent(void **unused) {
  (void)unused;
  char *logged = progress_output(false, false), *redrawn = progress_output(false, true);
  assert_string_equal(strchr(logged, 's'),
                      "s refine: 12 pairs, frontier 7, 50 queries/s, 3.0 MiB\n");
  assert_int_equal(*redrawn, '\r');
  assert_string_equal(strstr(redrawn, "MiB"), "MiB\033[K\r\033[K");
  assert_text_and_free(progress_output(true, false), "");
  free(logged);
  free(redrawn);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_harmless_characters_reach_a_terminal),
      cmocka_unit_test(json_takes_any_bytes),
      cmocka_unit_test(hex_is_read_as_people_paste_it),
      cmocka_unit_test(doubtful_hex_is_refused_at_its_place),
      cmocka_unit_test(bits_and_values_keep_their_width),
      cmocka_unit_test(progress_is_redrawn_logged_or_silent),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

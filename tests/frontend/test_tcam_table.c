#include "core/base/interner.h"
#include "frontend/text.h"
#include "tests/support/written.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { ROWS = 6, LOOKUPS = 2, PACKET_BYTES = 6, DONE = 255, PATIENCE = 1000 };

/* Lookups of one byte, so that random packets match. */
typedef struct {
  unsigned mask[1 + LOOKUPS], value[1 + LOOKUPS];
  unsigned next, next_mask, advance, offsets[LOOKUPS];
} plain_row;

static unsigned below(unsigned *seed, unsigned limit) {
  return (unsigned)rand_r(seed) % limit;
}

static plain_row random_row(unsigned *seed) {
  static const unsigned masks[] = {0, 0, 0x01, 0x81, 0xff};
  plain_row row;
  for (size_t i = 0; i <= LOOKUPS; i++) {
    row.mask[i] = masks[below(seed, COUNT_OF(masks))];
    row.value[i] = below(seed, 3);
  }
  row.next = below(seed, 3) ? below(seed, 3) : DONE;
  row.next_mask = below(seed, 4) ? 255 : 1;
  row.advance = below(seed, 3);
  for (size_t i = 0; i < LOOKUPS; i++)
    row.offsets[i] = below(seed, 4);
  return row;
}

static automaton table_of(const plain_row *rows) {
  char *text = string_copy("First-Lookup: [0, 1]\n");
  for (const plain_row *row = rows; row < rows + ROWS; row++) {
    char *longer = string_format(
        "%sMatch: ([%02x, %02x, %02x], [%02x, %02x, %02x]) Next-State: %u/%u "
        "Adv: %u Next-Lookup: [%u, %u] Hdr-Starts: [(0, 1, 0)] # row\n",
        text, row->mask[0], row->mask[1], row->mask[2], row->value[0], row->value[1], row->value[2],
        row->next, row->next_mask, row->advance, row->offsets[0], row->offsets[1]);
    free(text);
    text = longer;
  }
  automaton parser = written_parser(FORMAT_TCAM, text);
  free(text);
  return parser;
}

static const plain_row *first_match(const plain_row *rows, const unsigned *key) {
  for (const plain_row *row = rows; row < rows + ROWS; row++) {
    unsigned differences = 0;
    for (size_t i = 0; i <= LOOKUPS; i++)
      differences |= (key[i] ^ row->value[i]) & row->mask[i];
    if (!differences)
      return row;
  }
  return NULL;
}

/* The hardware's loop, as plainly as it can be written. */
static const char *simulate(const plain_row *rows, const uint8_t *data, size_t size,
                            uint64_t *cursor) {
  unsigned key[1 + LOOKUPS] = {0};
  const unsigned *offsets = (const unsigned[]){0, 1};
  for (int step = 0; step < PATIENCE; step++) {
    for (size_t i = 0; i < LOOKUPS; i++)
      key[1 + i] = *cursor + offsets[i] < size ? data[*cursor + offsets[i]] : 0;
    const plain_row *row = first_match(rows, key);
    if (!row || *cursor + row->advance > size)
      return row ? "short" : "miss";
    *cursor += row->advance;
    offsets = row->offsets;
    key[0] = (key[0] & ~row->next_mask) | (row->next & row->next_mask);
    if (key[0] == DONE)
      return "accept";
  }
  return "loop";
}

static void random_tables_run_as_the_hardware_does(void **unused) {
  (void)unused;
  unsigned seed = 1;
  interner outcomes = {0};
  for (int round = 0; round < 500; round++) {
    plain_row rows[ROWS];
    for (size_t i = 0; i < ROWS; i++)
      rows[i] = random_row(&seed);
    automaton parser = table_of(rows);
    for (size_t size = 0; size <= PACKET_BYTES; size++) {
      uint8_t data[PACKET_BYTES];
      char hex[2 * PACKET_BYTES + 1] = {0};
      for (size_t i = 0; i < size; i++) {
        data[i] = (uint8_t)(below(&seed, 3) | (below(&seed, 4) ? 0 : 0x80));
        snprintf(hex + 2 * i, 3, "%02x", data[i]);
      }
      uint64_t cursor = 0;
      const char *outcome = simulate(rows, data, size, &cursor);
      written_expect_run(&parser, hex, outcome, 8 * cursor);
      interner_add_string(&outcomes, outcome);
    }
    automaton_free(&parser);
  }
  assert_int_equal(outcomes.keys.count, 4);
  interner_free(&outcomes);
}

static void a_step_needs_only_the_bytes_that_its_rows_care_about(void **unused) {
  (void)unused;
  automaton parser =
      written_parser(FORMAT_TCAM, "First-Lookup: [2, 30]\n"
                                  "Match: ([ff, 0f, 00, 00, 00], [00, 01, 00, 00, 00]) Next-State: "
                                  "255/255 Adv: 1 Next-Lookup: [0, 0]\n"
                                  "Match: ([ff, 00, 00, 00, 00], [00, 00, 00, 00, 00]) Next-State: "
                                  "255/255 Adv: 2 Next-Lookup: [0, 0]\n"
                                  "Match: ([ff, 00, 00, ff, ff], [00, 00, 00, 00, 00]) Next-State: "
                                  "255/255 Adv: 3 Next-Lookup: [0, 0]");
  const state *first = &parser.states.items[parser.start];
  assert_int_equal(first->need, 24);
  assert_int_equal(first->transitions.count, 2);
  assert_string_equal(first->transitions.items[1].label, "row at line 3");
  automaton_free(&parser);
}

static void the_done_state_sets_the_width_of_the_state(void **unused) {
  (void)unused;
  static const char text[] =
      "First-Lookup: [0]\n"
      "Match: ([ff, ff, ff], [00, 00, 07]) Next-State:  300/1023 Adv: 1 Next-Lookup: [0]\n"
      "Match: ([ff, ff, 00], [01, 2c, 00]) Next-State: 1023/1023 Adv: 2 Next-Lookup: [0]";
  automaton parser;
  diagnostics log = {0};
  assert_true(written_read(FORMAT_TCAM, text, 1023, &parser, &log));
  written_expect_run(&parser, "07 0000", "accept", 24);
  automaton_free(&parser);
  assert_int_equal(log.warnings.count, 0);
  assert_true(written_read(FORMAT_TCAM, text, 1000, &parser, &log));
  assert_int_equal(log.warnings.count, 1);
  automaton_free(&parser);
  diagnostics_free(&log);
  written_expect_faults(FORMAT_TCAM, &(written_fault){text, 2, 50, "--done-state"}, 1);
}

static void faults_are_reported_where_they_are(void **unused) {
  (void)unused;
#define FIRST "First-Lookup: [0]\n"
#define REST " Next-State: 255/255 Adv: 1 Next-Lookup: [0]\n"
  static const written_fault faults[] = {
      {"Match: ([ff, 00], [00, 00])" REST, 1, 1, "first line"},
      {FIRST "Match: ([ff, 00], [00, 00])" REST "Match: ([ff, 00, 00], [00, 00, 00])" REST, 3, 9,
       "matches 3 bytes, but the first matches 2"},
      {FIRST "Match: ([ff, 00], [00])" REST, 2, 9, "the mask has 2 bytes, but the value has 1"},
      {FIRST "Match: ([ff], [00])" REST, 2, 9, "--done-state"},
      {FIRST "Match: ([ff, 100], [00, 00])" REST, 2, 14, "a byte in hex"},
      {FIRST "Match: ([ff, 00], [00, 00]) Next-State: 1/255 Adv: 1 Next-Lookup: [0, 0]", 2, 54,
       "has 2 lookups"},
      {FIRST "Match: ([ff, 00], [00, 00]) Next-State: 1/255 Ad", 2, 47, "expected 'Adv'"}};
  written_expect_faults(FORMAT_TCAM, faults, COUNT_OF(faults));
}

static void expect_recorded_run(const char *file, const char *hex, const char *outcome,
                                const char *bits) {
  char *path = string_format("../shared/cases/parser-gen/%s", file);
  automaton parser = written_file(path);
  const bool accepts = strcmp(outcome, "nomatch") == 0 || strcmp(outcome, "done") == 0;
  written_expect_run(&parser, hex, accepts ? "accept" : outcome, strtoull(bits, NULL, 10));
  automaton_free(&parser);
  free(path);
}

static void graphs_and_tables_give_the_recorded_outcomes(void **unused) {
  (void)unused;
  static const char path[] = "../shared/cases/parser-gen/packets.tsv";
  if (access(path, R_OK) != 0) {
    print_message("%s is absent\n", path);
    skip();
  }
  diagnostics log = {0};
  char *text = text_read(path, &log), *rest = text;
  size_t rows = 0;
  for (strsep(&rest, "\n"); rest && *rest; rows++) {
    const char *cells[7];
    for (size_t i = 0; i < COUNT_OF(cells); i++)
      cells[i] = strsep(&rest, "\t\n");
    expect_recorded_run(cells[0], cells[2], cells[3], cells[4]);
    expect_recorded_run(cells[1], cells[2], cells[5], cells[6]);
  }
  assert_true(rows > 0);
  free(text);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_tables_run_as_the_hardware_does),
      cmocka_unit_test(a_step_needs_only_the_bytes_that_its_rows_care_about),
      cmocka_unit_test(the_done_state_sets_the_width_of_the_state),
      cmocka_unit_test(faults_are_reported_where_they_are),
      cmocka_unit_test(graphs_and_tables_give_the_recorded_outcomes)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The syntax of TCAM tables. */
#include "core/base/bits.h"
#include "frontend/parsergen/table.h"

#include <inttypes.h>

enum { MAX_OFFSET = 65535, MAX_LOOKUPS = 256, MAX_MATCH_BYTES = 4096 };

static bool parse_label(scanner *in, const char *label) {
  return scanner_expect(in, label) && scanner_expect(in, ":");
}

static bool parse_offsets(scanner *in, tcam_table *table, size_t *count) {
  const size_t first = table->offsets.count;
  if (!scanner_expect(in, "["))
    return false;
  do {
    uint32_t offset;
    if (!scanner_decimal(in, "an offset in bytes", MAX_OFFSET, &offset))
      return false;
    VECTOR_PUSH(&table->offsets, offset);
  } while (scanner_skip(in, ","));
  *count = table->offsets.count - first;
  return scanner_expect(in, "]");
}

static bool parse_hex_bytes(scanner *in, tcam_table *table) {
  if (!scanner_expect(in, "["))
    return false;
  do {
    const lexeme *word = &in->current;
    char *end;
    const unsigned long value = strtoul(word->text, &end, 16);
    if (word->kind == LEXEME_END || end != word->text + word->length || value > UINT8_MAX)
      return scanner_expected(in, "a byte in hex");
    VECTOR_PUSH(&table->match_bytes, (uint8_t)value);
    scanner_take(in);
  } while (scanner_skip(in, ","));
  return scanner_expect(in, "]");
}

/* The first row tells how wide a lookup word is. */
static bool check_width(const scanner *in, tcam_table *table, position where, size_t width) {
  if (width > MAX_MATCH_BYTES)
    return diagnostics_fail(in->log, where, "a row matches at most %d bytes", MAX_MATCH_BYTES);
  if (!table->rows.count) {
    if (width <= table->state_bytes || (width - table->state_bytes) % table->lookups)
      return diagnostics_fail(in->log, where,
                              "a match of %zu bytes is not a %zu-byte state and %zu equal lookups; "
                              "if the table's last state is not %" PRIu32 ", give --done-state",
                              width, table->state_bytes, table->lookups, table->done_state);
    table->word_bytes = (width - table->state_bytes) / table->lookups;
  }
  const size_t expected = table->state_bytes + table->lookups * table->word_bytes;
  return width == expected ||
         diagnostics_fail(in->log, where, "this row matches %zu bytes, but the first matches %zu",
                          width, expected);
}

static bool parse_match(scanner *in, tcam_table *table, table_row *row) {
  row->mask = table->match_bytes.count;
  if (!parse_label(in, "Match") || !scanner_expect(in, "("))
    return false;
  const position where = in->current.where;
  if (!parse_hex_bytes(in, table) || !scanner_expect(in, ","))
    return false;
  row->value = table->match_bytes.count;
  if (!parse_hex_bytes(in, table) || !scanner_expect(in, ")"))
    return false;
  const size_t masks = row->value - row->mask, values = table->match_bytes.count - row->value;
  if (masks != values)
    return diagnostics_fail(in->log, where, "the mask has %zu bytes, but the value has %zu", masks,
                            values);
  return check_width(in, table, where, masks);
}

static bool parse_next_state(scanner *in, const tcam_table *table, table_row *row) {
  if (!parse_label(in, "Next-State"))
    return false;
  const position where = in->current.where;
  if (!scanner_decimal(in, "a state's number", UINT32_MAX, &row->next_state) ||
      !scanner_expect(in, "/") ||
      !scanner_decimal(in, "a state mask", UINT32_MAX, &row->next_state_mask))
    return false;
  const uint32_t next = row->next_state & row->next_state_mask;
  return next == table->done_state || bits_to_hold(next) <= 8 * table->state_bytes ||
         diagnostics_fail(in->log, where,
                          "state %" PRIu32 " does not fit a %zu-byte state; if the table's last "
                          "state is not %" PRIu32 ", give --done-state",
                          next, table->state_bytes, table->done_state);
}

static bool parse_next_lookups(scanner *in, tcam_table *table, table_row *row) {
  const position where = in->current.where;
  size_t count;
  row->next_lookups = table->offsets.count;
  return parse_label(in, "Next-Lookup") && parse_offsets(in, table, &count) &&
         (count == table->lookups ||
          diagnostics_fail(in->log, where, "this row has %zu lookups, but First-Lookup has %zu",
                           count, table->lookups));
}

static bool skip_tuple(scanner *in, unsigned size) {
  for (unsigned i = 0; i < size; i++) {
    uint32_t unused;
    if (!scanner_expect(in, i ? "," : "("))
      return false;
    scanner_skip(in, "-");
    if (!scanner_decimal(in, "a decimal number", UINT32_MAX, &unused))
      return false;
  }
  return scanner_expect(in, ")");
}

/* Extracted bytes and start marks have no bearing on where parsing ends. */
static bool skip_tuples(scanner *in, const char *label, unsigned size) {
  if (!scanner_at(in, label))
    return true;
  if (!parse_label(in, label) || !scanner_expect(in, "["))
    return false;
  for (bool more = !scanner_at(in, "]"); more; more = scanner_skip(in, ","))
    if (!skip_tuple(in, size))
      return false;
  return scanner_expect(in, "]");
}

static bool parse_row(scanner *in, tcam_table *table) {
  table_row row = {.where = in->current.where};
  if (!parse_match(in, table, &row) || !parse_next_state(in, table, &row) ||
      !parse_label(in, "Adv") ||
      !scanner_decimal(in, "an advance in bytes", MAX_OFFSET, &row.advance) ||
      !parse_next_lookups(in, table, &row) || !skip_tuples(in, "Extract", 2) ||
      !skip_tuples(in, "Hdr-Starts", 3))
    return false;
  VECTOR_PUSH(&table->rows, row);
  return true;
}

bool table_parse(scanner *in, tcam_table *table) {
  table->where = in->current.where;
  table->state_bytes = (bits_to_hold(table->done_state - 1) + 7) / 8;
  if (!scanner_at(in, "First-Lookup"))
    return scanner_expected(in, "the table's first line, 'First-Lookup: [...]'");
  if (!parse_label(in, "First-Lookup") || !parse_offsets(in, table, &table->lookups))
    return false;
  if (table->lookups > MAX_LOOKUPS)
    return diagnostics_fail(in->log, table->where, "a table has at most %d lookups", MAX_LOOKUPS);
  while (in->current.kind != LEXEME_END)
    if (!parse_row(in, table))
      return false;
  return true;
}

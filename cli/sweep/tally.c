#include "cli/sweep/tally.h"

#include "core/base/usage.h"

enum { MAX_ROWS_RECALLED = 20, VERDICT_COUNT = VERDICT_ERROR + 1 };

tally tally_new(const manifest *cases) {
  return (tally){.cases = cases,
                 .results = memory_zeroed(cases->rows.count, sizeof(row_result)),
                 .counts[STANDING_NOT_RUN] = cases->rows.count,
                 .started = usage_wall_seconds()};
}

void tally_free(tally *self) {
  for (size_t row = 0; row < self->cases->rows.count; row++)
    row_result_free(&self->results[row]);
  free(self->results);
}

static standing standing_of(const tally *self, size_t row) {
  return row_standing(&self->cases->rows.items[row], &self->results[row]);
}

void tally_add(tally *self, uint32_t row, row_result result) {
  self->results[row] = result;
  self->counts[STANDING_NOT_RUN]--;
  self->counts[standing_of(self, row)]++;
  self->resumed += result.is_resumed;
}

void tally_print_row(const tally *self, uint32_t row, const printer *out, bool verbose) {
  static const struct {
    const char *mark;
    style look;
  } marks[STANDING_COUNT] = {[STANDING_AS_EXPECTED] = {"ok", STYLE_GOOD},
                             [STANDING_UNEXPECTED] = {"FAIL", STYLE_BAD},
                             [STANDING_UNDECIDED] = {"OPEN", STYLE_WARY}};
  const manifest_row *given = &self->cases->rows.items[row];
  const row_result *result = &self->results[row];
  const standing place = standing_of(self, row);
  print_styled(out, marks[place].look, "%-4s", marks[place].mark);
  print_text(out, "  %-9s %8.3f s  %s", verdict_name(result->outcome), result->seconds,
             given->name);
  if (place == STANDING_UNEXPECTED && !given->fault)
    print_text(out, " (expected %s)", expectation_name(given->expect));
  print_newline(out);
  if (place == STANDING_AS_EXPECTED && !verbose)
    return;
  if (*result->summary)
    print_line(out, "      %s", result->summary);
  if (result->packet && *result->packet)
    print_line(out, "      packet %s", result->packet);
}

static void print_table(const tally *self, const printer *out) {
  struct {
    size_t rows, as_expected;
    double seconds;
  } totals[VERDICT_COUNT] = {{0}};
  for (size_t row = 0; row < self->cases->rows.count; row++) {
    const row_result *result = &self->results[row];
    totals[result->outcome].rows += result->is_known;
    totals[result->outcome].as_expected += standing_of(self, row) == STANDING_AS_EXPECTED;
    totals[result->outcome].seconds += result->seconds;
  }
  print_styled(out, STYLE_STRONG, "%-9s %8s %12s %10s", "verdict", "rows", "as expected",
               "seconds");
  print_newline(out);
  for (verdict outcome = VERDICT_PROVED; outcome <= VERDICT_ERROR; outcome++)
    print_line(out, "%-9s %8zu %12zu %10.2f", verdict_name(outcome), totals[outcome].rows,
               totals[outcome].as_expected, totals[outcome].seconds);
}

/* In a long sweep these have scrolled away, or were printed by an earlier run. */
static void recall_rows(const tally *self, const printer *out, standing place) {
  size_t recalled = 0;
  for (uint32_t row = 0; row < self->cases->rows.count && recalled < MAX_ROWS_RECALLED; row++)
    if (standing_of(self, row) == place) {
      tally_print_row(self, row, out, false);
      recalled++;
    }
  if (self->counts[place] > recalled)
    print_line(out, "      and %zu more", self->counts[place] - recalled);
  if (recalled)
    print_newline(out);
}

static void print_count(const printer *out, size_t count, const char *meaning) {
  if (count)
    print_text(out, ", %zu %s", count, meaning);
}

void tally_print_summary(const tally *self, const printer *out) {
  const size_t rows = self->cases->rows.count, good = self->counts[STANDING_AS_EXPECTED];
  print_newline(out);
  print_table(self, out);
  print_newline(out);
  recall_rows(self, out, STANDING_UNEXPECTED);
  recall_rows(self, out, STANDING_UNDECIDED);
  print_styled(out, good == rows ? STYLE_GOOD : STYLE_BAD, "%zu of %zu row%s as expected", good,
               rows, plural(rows));
  print_count(out, self->counts[STANDING_UNEXPECTED], "not as expected");
  print_count(out, self->counts[STANDING_UNDECIDED], "undecided");
  print_count(out, self->counts[STANDING_NOT_RUN], "not run");
  print_text(out, ", in %.2f s", usage_wall_seconds() - self->started);
  if (self->resumed)
    print_text(out, " (%zu finished earlier)", self->resumed);
  print_line(out, ".");
}

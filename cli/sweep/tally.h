/* The results of a sweep's rows, for people and for CI. */
#ifndef LEAPWISE_CLI_SWEEP_TALLY_H
#define LEAPWISE_CLI_SWEEP_TALLY_H

#include "cli/sweep/row_result.h"

typedef struct {
  const manifest *cases;
  row_result *results; /* Parallel to cases->rows. */
  size_t counts[STANDING_COUNT], resumed;
  double started; /* On the clock of usage_wall_seconds. */
} tally;

tally tally_new(const manifest *cases); /* Borrows `cases`. */
void tally_free(tally *self);

void tally_add(tally *self, uint32_t row, row_result result); /* Takes the result. */

void tally_print_row(const tally *self, uint32_t row, const printer *out, bool verbose);
void tally_print_summary(const tally *self, const printer *out);
bool tally_write_junit(const tally *self, const char *path, diagnostics *log);

#endif

/* Where each row's result goes as it comes: the terminal, the journal and the tally. */
#ifndef LEAPWISE_CLI_SWEEP_OUTPUT_H
#define LEAPWISE_CLI_SWEEP_OUTPUT_H

#include "cli/command.h"
#include "cli/progress.h"
#include "cli/sweep/journal.h"
#include "cli/sweep/tally.h"

typedef struct {
  const invocation *call;
  tally results;
  journal recorded;
  progress_line progress;
  interner warned;
  diagnostics log; /* An error here ends the sweep: results could not be written. */
} sweep_output;

/* Borrows `call` and `cases`. Fails with an error in self->log. Close it in either case. */
bool sweep_output_open(sweep_output *self, const invocation *call, const manifest *cases);

/* If the journal holds the row's result, counts that and returns true. */
bool sweep_output_recall(sweep_output *self, uint32_t row, const char *case_digest);
/* Takes `report`, an object like that of `check --json`. */
void sweep_output_add(sweep_output *self, uint32_t row, const char *case_digest, json_t *report);
void sweep_output_warn(sweep_output *self, const char *message); /* Each only once. */

/* Shows progress if it is due. False if there is no point in going on. */
bool sweep_output_carry_on(sweep_output *self);

exit_status sweep_output_close(sweep_output *self); /* Prints the summary and writes --junit. */

#endif

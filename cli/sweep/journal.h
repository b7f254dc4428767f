/* The file of --resume: a line of JSON for each finished row, only ever appended to. */
#ifndef LEAPWISE_CLI_SWEEP_JOURNAL_H
#define LEAPWISE_CLI_SWEEP_JOURNAL_H

#include "cli/sweep/row_result.h"
#include "core/base/interner.h"

enum { JOURNAL_FORMAT = 1 };

/* A zeroed journal has no file: it holds nothing and records nothing. */
typedef struct {
  const char *path; /* Borrowed. */
  FILE *file;
  bool is_json_output; /* The results are printed to this very file, and so need no recording. */
  interner keys;
  VECTOR(row_result) results;
} journal;

/* Creates the file, or reads it and drops a last line that was cut short. Any other flaw is an
 * error that leaves the file as it is. `json_output` may be NULL. Close `self` in either case. */
bool journal_open(journal *self, const char *path, FILE *json_output, diagnostics *log);

/* A copy of the last result recorded under this name and digest; not known if there is none or it
 * was undecided. A line that has no digest matches by its name alone. */
row_result journal_find(const journal *self, const char *name, const char *case_digest);

bool journal_record(journal *self, const json_t *line, diagnostics *log);
void journal_close(journal *self);

#endif

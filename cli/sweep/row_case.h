/* A manifest's row as a case: its flags on top of the sweep's, and its two files. */
#ifndef LEAPWISE_CLI_SWEEP_ROW_CASE_H
#define LEAPWISE_CLI_SWEEP_ROW_CASE_H

#include "cli/options.h"
#include "cli/sweep/loader.h"
#include "frontend/manifest.h"

/* Fills the zeroed `flags`, which the caller frees in either case. */
bool row_case_flags(const manifest *cases, uint32_t row, const options *sweep_flags, options *flags,
                    diagnostics *log);

typedef struct {
  char text[2 * sizeof(digest) + 1];
} case_digest;

/* Changes with whatever could change the verdict, and not with limits or where the files lie. */
case_digest row_case_digest(const options *flags, const loaded_file *const files[2]);
case_digest row_case_error_digest(const char *message); /* For a row that cannot be run. */

#endif

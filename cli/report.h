/* A case's result for programs and for people. Thread-safe, and reads no file. */
#ifndef LEAPWISE_CLI_REPORT_H
#define LEAPWISE_CLI_REPORT_H

#include "cli/case.h"
#include "cli/json.h"
#include "cli/printer.h"

const char *verdict_name(verdict outcome); /* "proved", "refuted", "undecided" or "error". */

/* The object that `check --json` prints. Beside the verdict's own members it has `summary`, which
 * is report_summary, and `warnings` if there are any. The caller owns it. */
json_t *report_json(const case_result *result, const options *flags);

/* The reason for the verdict, in one line: for a table of results. The caller frees it. */
char *report_summary(const case_result *result);

/* What `check` prints on standard output, which is nothing for VERDICT_ERROR. */
void report_text(const printer *out, const case_result *result, const options *flags);

#endif

/* One comparison of two loaded files, as `check` and each row of `sweep` make it. Thread-safe. It
 * prints nothing, and touches no file but the checkpoint that the options name. */
#ifndef LEAPWISE_CLI_CASE_H
#define LEAPWISE_CLI_CASE_H

#include "cli/options.h"

/* Owns everything in it, but borrows the workers' host names from the transport. */
typedef struct {
  verdict outcome;
  char *reason;                  /* VERDICT_UNDECIDED: why. */
  bool too_large;                /* VERDICT_UNDECIDED because of engine.task_limit. */
  bool out_of_memory;            /* VERDICT_UNDECIDED because a process is over its budget. */
  bool certified;                /* VERDICT_PROVED, and the checker has accepted every proof. */
  problem_list problems;         /* One for each pair of parsers. */
  VECTOR(master_result) results; /* Parallel to `problems`. A refuted pair is the last. */
  master_statistics statistics;  /* Over all pairs. */
  diagnostics log;               /* Warnings, and the message of VERDICT_ERROR. */
} case_result;

/* Loads both files, or neither. */
bool case_load(const char *const paths[2], const options *flags, source inputs[2],
               diagnostics *log);

/* Fills `result`, which the caller frees. Takes its settings from flags->engine. The timeout
 * covers the whole case. The second pair of parsers has the checkpoint FILE.2, and so on. */
void case_run(const source inputs[2], const options *flags, transport *workers,
              case_result *result);

/* The result of a case that never ran. Takes over `log`, which holds an error. */
case_result case_failed(diagnostics *log);

/* Whether the flags ask for --pcap, --dot or --certificate, which case_write_files honours. */
bool case_wants_files(const options *flags);
bool case_write_files(const case_result *result, const options *flags, diagnostics *log);

void case_result_free(case_result *result);

#endif

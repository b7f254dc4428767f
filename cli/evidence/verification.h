/* Runs the checker on the proofs of a case, and puts its finding into words. Thread-safe. */
#ifndef LEAPWISE_CLI_EVIDENCE_VERIFICATION_H
#define LEAPWISE_CLI_EVIDENCE_VERIFICATION_H

#include "core/checker/checker.h"
#include "master/master.h"
#include "proto/certificate_codec.h"

typedef struct {
  check_outcome outcome;
  char *reason; /* Unless CHECK_VALID: one line. */
  /* "start", "leap", "property" or "form"; "parsers" if it was made for others. NULL if valid. */
  const char *obligation;
  size_t well_formed_entries; /* So many of the first entries are known to be. */
  uint64_t template_pairs, conjuncts, obligations, solver_queries;
} verification;

/* Of `engine` it takes the solver, the memory budget, the requests and the timeout, which runs
 * from `started`. The caller frees the result's `reason`. */
verification verification_run(const problem_list *problems, const certificate_file *file,
                              const master_settings *engine, uint32_t threads, double started);

#endif

/* Checks a certificate against a problem, by the definitions in docs/certificates.md. It believes
 * nothing in the certificate, and shares only core/model with the engine. */
#ifndef LEAPWISE_CORE_CHECKER_CHECKER_H
#define LEAPWISE_CORE_CHECKER_CHECKER_H

#include "core/model/certificate.h"
#include "core/model/problem.h"
#include "core/model/solver.h"

#include <stdatomic.h>
#include <stdio.h>

typedef enum {
  FACT_FORM,    /* The invariant is well formed, and its pair is listed once. */
  FACT_START,   /* The start pair's invariant holds of the initial stores. */
  FACT_LEAP,    /* A move from the pair leads to a pair whose invariant holds. */
  FACT_PROPERTY /* The invariant of a final pair implies the property. */
} fact;

typedef struct {
  bool stops;           /* The packet ends, and every running side rejects. */
  uint32_t bits, zeros; /* Otherwise: arbitrary bits read, and then zeros past the end. */
} move;

/* Names an obligation, and the part of it that fails. */
typedef struct {
  fact kind;
  template_pair pair;
  move step;            /* FACT_LEAP. */
  template_pair target; /* FACT_START and FACT_LEAP. */
  /* A conjunct of the target, or a requirement. NO_INDEX if the target has no invariant, or if it
   * is acceptance that differs. */
  uint32_t part;
} obligation_name;

typedef enum { CHECK_VALID, CHECK_INVALID, CHECK_UNDECIDED } check_outcome;

typedef struct {
  check_outcome outcome;
  obligation_name failed; /* Unless CHECK_VALID. The first in the certificate's order. */
  char *reason;           /* For CHECK_UNDECIDED and FACT_FORM, else NULL. The caller frees it. */
  uint64_t obligations, solver_queries;
} check_result;

typedef struct {
  solver *const *solvers; /* One for each thread; at least one. */
  size_t solver_count;
  double deadline;         /* As in a solver_query. */
  const atomic_bool *stop; /* May be NULL. */
} check_settings;

/* `task` must be well formed, and so must each node of proof->exprs. */
check_result checker_run(const problem *task, const certificate *proof,
                         const check_settings *settings);

/* Writes every obligation, unsimplified, as SMT-LIB 2 commands that end in `(reset)`. An ill-formed
 * certificate gives one obligation, which is satisfiable. */
void checker_write_script(FILE *out, const problem *task, const certificate *proof);

#endif

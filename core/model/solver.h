/* What core/ asks of an SMT solver. worker/solver/ implements it. One thread uses a solver at a
 * time; only `interrupt` may come from another. */
#ifndef LEAPWISE_CORE_MODEL_SOLVER_H
#define LEAPWISE_CORE_MODEL_SOLVER_H

#include "core/model/interpreter.h"

typedef enum { ANSWER_UNSAT, ANSWER_SAT, ANSWER_UNKNOWN } solver_answer;

typedef struct {
  const expr_pool *exprs;
  /* Width 1. Its only leaves are constants, EXPR_BOUND, and EXPR_VARIABLE for the free symbols,
   * which are told apart by `index` alone. An EXPR_BOUND outside every quantifier is free too. */
  expr formula;
  /* If not NULL, ANSWER_SAT sets item `index` to each free symbol's value. The caller sizes it. */
  value_list *model;
  double deadline; /* On the clock of usage_wall_seconds; 0 for none. */
} solver_query;

typedef struct solver solver;
struct solver {
  /* Anything but a definite answer is ANSWER_UNKNOWN, and sets `why_unknown`. */
  solver_answer (*check)(solver *self, const solver_query *query);
  /* Makes a check that is running now end soon. Never affects a later one. */
  void (*interrupt)(solver *self);
  void (*shed)(solver *self); /* Releases all that can be rebuilt. */
  void (*destroy)(solver *self);
  const char *why_unknown; /* Borrowed until the next check. */
  uint64_t retries;        /* Checks repeated with another strategy and a larger limit. */
};

#endif

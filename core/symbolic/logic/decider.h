/* Satisfiability, by the cheapest means that gives a definite answer: a BDD, then a guessed model
 * checked by evaluation, and only then the SMT solver. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_DECIDER_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_DECIDER_H

#include "core/model/solver.h"
#include "core/symbolic/logic/blaster.h"
#include "core/symbolic/terms/valuation.h"

/* The solver and its ledger, which outlive any one decider. */
typedef struct {
  solver *smt;
  double deadline;
  bool is_spared; /* A query that needs the solver fails at once. */
  uint64_t queries, solver_queries;
  /* Set by the first unknown answer. Whatever was computed since must be thrown away. */
  const char *failure;
} oracle;

typedef struct {
  term_store *terms;
  blaster *logic;
  oracle *backend;
  term_map answers, scratch;
} decider;

void decider_free(decider *self);

/* ANSWER_UNKNOWN if it would take the solver; that is no failure. */
solver_answer decider_try(decider *self, term formula);

/* These two give false on failure. `model`, if not NULL, is a zeroed valuation to fill. */
bool decider_satisfiable(decider *self, term formula, valuation *model);
/* Whether `formula` can hold while each of `excluded` is false for all values of its locals. */
bool decider_satisfiable_outside(decider *self, term formula, const term_list *excluded);

/* Clears the bits of a model that the formula does not need. */
void decider_shrink(decider *self, term formula, valuation *model);

#endif

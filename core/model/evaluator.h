/* Concrete values of plain expressions, at a cost that follows the nodes asked for. */
#ifndef LEAPWISE_CORE_MODEL_EVALUATOR_H
#define LEAPWISE_CORE_MODEL_EVALUATOR_H

#include "core/model/interpreter.h"

/* What the leaves stand for. All of it is borrowed; what no leaf needs may be NULL. */
typedef struct {
  const value_list *stores[2], *cells[2]; /* Indexed by a leaf's owner. */
  const packet *input;
  uint64_t cursor;
} valuation;

/* Remembers each node's value until the next restart. A zeroed evaluator awaits its first one. */
typedef struct {
  const expr_pool *pool;
  valuation leaves;
  expr_walk walk;
  value_list values; /* Parallel to walk.order. */
} evaluator;

void evaluator_restart(evaluator *self, const expr_pool *pool, valuation leaves);
/* Restarts on the parser's expressions over the store and cells with which the run ended. */
void evaluator_restart_after(evaluator *self, const automaton *parser, const trace *run);
mpz_srcptr evaluator_value(evaluator *self, expr id); /* Borrowed until the next call. */
bool evaluator_holds(evaluator *self, expr formula);  /* NO_EXPR holds. */
void evaluator_free(evaluator *self);

#endif

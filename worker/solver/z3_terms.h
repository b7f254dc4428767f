/* Expressions as terms of a reference-counted Z3 context. */
#ifndef LEAPWISE_WORKER_SOLVER_Z3_TERMS_H
#define LEAPWISE_WORKER_SOLVER_Z3_TERMS_H

#include "core/model/interpreter.h"

#include <z3.h>

/* Z3 keeps every power of two up to the widest vector that it has met: quadratic memory. */
enum { Z3_TERMS_MAX_WIDTH = 1 << 16 };

/* The terms of one formula. Zero all but `context` at first. */
typedef struct {
  Z3_context context;
  const expr_pool *pool;
  expr_walk walk, body;
  VECTOR(Z3_ast) of_node; /* Parallel to walk.order. */
  VECTOR(Z3_ast) held;
  bool is_quantified, is_too_wide;
} z3_terms;

/* A Boolean term that lives until z3_terms_release; NULL on failure. */
Z3_ast z3_terms_build(z3_terms *terms, const expr_pool *pool, expr formula);
/* Stores the value of each free symbol of the formula that was built last. */
bool z3_terms_read_model(z3_terms *terms, Z3_model model, value_list *values);
void z3_terms_release(z3_terms *terms);
void z3_terms_free(z3_terms *terms); /* After release. Leaves it zeroed. */

#endif

/* Formulas as standard SMT-LIB 2 text. Shared nodes are named by `let`, so the text is as long as
 * the DAG and nests only as deep as the DAG is high. No name that a user chose appears in it. */
#ifndef LEAPWISE_CORE_MODEL_SMTLIB_H
#define LEAPWISE_CORE_MODEL_SMTLIB_H

#include "core/model/expr.h"

#include <stdio.h>

/* Solvers do better with Booleans than with vectors of width 1. These say where to use them. */
bool smtlib_yields_boolean(const expr_node *node);
bool smtlib_takes_boolean(const expr_pool *pool, const expr_node *node, unsigned operand);

/* Restarts `walk` and lists the formula's nodes in it. Returns whether one is a quantifier. */
bool smtlib_survey(expr_walk *walk, const expr_pool *pool, expr formula);

/* Declares the symbols of the formula that `walk` has surveyed, and asserts it. Its leaves are as
 * in a solver_query; EXPR_VARIABLE `index` is called v<index>. */
void smtlib_assert(FILE *out, const expr_pool *pool, const expr_walk *walk);

#endif

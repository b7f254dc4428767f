/* Builds the formulas of obligations. Equal nodes are shared, and a few rules apply, each of which
 * replaces a node by one that always has the same value. */
#ifndef LEAPWISE_CORE_CHECKER_FORMULAS_H
#define LEAPWISE_CORE_CHECKER_FORMULAS_H

#include "core/base/interner.h"
#include "core/model/expr.h"

/* A zeroed value is empty, and applies the rules. */
typedef struct {
  bool is_literal; /* Apply no rule but those that drop a `true` or a `false`. */
  expr_pool pool;
  interner known; /* Numbers the nodes as `pool` does. */
} formulas;

expr formula_make(formulas *made, expr_node node); /* Anything but a constant. */
expr formula_constant(formulas *made, uint32_t width, mpz_srcptr value);
expr formula_number(formulas *made, uint32_t width, mp_limb_t value);
expr formula_not(formulas *made, expr truth);
expr formula_binary(formulas *made, expr_op op, expr first, expr second); /* On truth values. */
expr formula_concat(formulas *made, expr high, expr low); /* `high` may be NO_EXPR, for no bits. */
expr formula_slice(formulas *made, expr whole, uint32_t lowest, uint32_t width);
bool formula_is(const formulas *made, expr id, bool truth); /* It is that constant of width 1. */

void formulas_clear(formulas *made); /* Frees all nodes. It can be used again. */

#endif

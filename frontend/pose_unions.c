#include "frontend/pose_unions.h"

void pose_unions(problem *task, side which, const p4_notes *notes, size_t parser) {
  expr_pool *pool = &task->exprs;
  VECTOR_EACH (rivals, &notes->exclusions) {
    if (rivals->parser != parser)
      continue;
    const expr first = expr_leaf(pool, EXPR_CELL, which, rivals->cells[0], 1);
    const expr second = expr_leaf(pool, EXPR_CELL, which, rivals->cells[1], 1);
    const expr exclusion = expr_not(pool, expr_binary(pool, EXPR_AND, first, second));
    task->assumption = task->assumption == NO_EXPR
                           ? exclusion
                           : expr_binary(pool, EXPR_AND, task->assumption, exclusion);
  }
}

/* No formula has this shape, because a P4 field is a variable, never a cell. */
static bool is_exclusion(const expr_pool *pool, expr conjunct) {
  const expr_node *negation = expr_at(pool, conjunct);
  const expr_node *both = negation->op == EXPR_NOT ? expr_at(pool, negation->operands[0]) : NULL;
  return both && both->op == EXPR_AND && expr_at(pool, both->operands[0])->op == EXPR_CELL &&
         expr_at(pool, both->operands[1])->op == EXPR_CELL;
}

/* The exclusions come first, so the last conjunct tells. */
bool pose_assumes_more_than_unions(const problem *task) {
  if (task->assumption == NO_EXPR)
    return false;
  const expr_node *all = expr_at(&task->exprs, task->assumption);
  return !is_exclusion(&task->exprs, all->op == EXPR_AND ? all->operands[1] : task->assumption);
}

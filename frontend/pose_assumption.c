#include "frontend/pose_assumption.h"

/* Whether some union has two valid members; NO_EXPR if there is no input union. */
static expr any_clash(expr_pool *pool, const p4_notes notes[2], size_t pair) {
  expr any = NO_EXPR;
  EACH_SIDE (which)
    VECTOR_EACH (rivals, &notes[which].exclusions) {
      if (rivals->parser != pair)
        continue;
      const expr first = expr_leaf(pool, EXPR_CELL, which, rivals->cells[0], 1);
      const expr second = expr_leaf(pool, EXPR_CELL, which, rivals->cells[1], 1);
      const expr both = expr_binary(pool, EXPR_AND, first, second);
      any = any == NO_EXPR ? both : expr_binary(pool, EXPR_OR, any, both);
    }
  return any;
}

void pose_assumption(problem *task, const p4_notes notes[2], size_t pair, expr given) {
  expr_pool *pool = &task->exprs;
  const expr clash = any_clash(pool, notes, pair);
  task->assumption = given;
  task->was_given_assumption = given != NO_EXPR;
  if (clash == NO_EXPR)
    return;
  const expr lawful = expr_not(pool, clash);
  task->assumption = given == NO_EXPR ? lawful : expr_binary(pool, EXPR_AND, lawful, given);
}

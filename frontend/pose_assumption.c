/* The assumption is "!clash && given" with --assume and "!clash" without, so its operator tells. */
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
  if (clash == NO_EXPR && given == NO_EXPR)
    return;
  const expr lawful = clash == NO_EXPR ? expr_number(pool, 1, 1) : expr_not(pool, clash);
  task->assumption = given == NO_EXPR ? lawful : expr_binary(pool, EXPR_AND, lawful, given);
}

bool pose_was_given_assumption(const problem *task) {
  return task->assumption != NO_EXPR && expr_at(&task->exprs, task->assumption)->op == EXPR_AND;
}

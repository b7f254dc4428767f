/* What expressions mean before a move from one pair, during it and after it, as formulas over the
 * arbitrary bits before it. */
#ifndef LEAPWISE_CORE_CHECKER_SCENE_H
#define LEAPWISE_CORE_CHECKER_SCENE_H

#include "core/checker/checker.h"
#include "core/checker/translation.h"
#include "core/checker/valuation.h"

typedef struct scene scene;

typedef struct {
  scene *whole;
  side which;
  translation during; /* Of the parser's expressions: the store on entry, and its buffer. */
  expr *new_values;   /* For each variable, the parser's expression for it; NO_EXPR if unchanged. */
  index_list changed;
} scene_side;

/* Must not be moved after scene_open. */
struct scene {
  const problem *task;
  formulas made;
  valuation bits;
  scene_side sides[2];
  translation before, after; /* Of formulas about both parsers. */
  template_pair pair;
  /* Positions, from the start of the old window. */
  uint64_t first_zero, end_of_read, new_window;
};

void scene_open(scene *view, const problem *task, bool is_literal);
void scene_close(scene *view);

/* Forgets every formula. `before` then translates from `pool`. */
void scene_enter(scene *view, const template_pair *pair, const expr_pool *pool);
/* Takes a conjunct for granted. Returns its formula, or `true` if it is an equation that could be
 * built into the meaning of one of its sides. Only before scene_move. */
expr scene_assume(scene *view, expr conjunct);

/* The sides that fire make their updates. */
void scene_move(scene *view, move step, const bool fires[2]);
/* `after` then translates from `pool`, with a window of this length. */
void scene_arrive(scene *view, uint32_t window, const expr_pool *pool);
/* In place of scene_move: every variable takes its initial value. */
void scene_initialise(scene *view);

#endif

/* Two parsers and the property to decide about them. */
#ifndef LEAPWISE_CORE_MODEL_PROBLEM_H
#define LEAPWISE_CORE_MODEL_PROBLEM_H

#include "core/model/automaton.h"

typedef enum { ACCEPTS_SAME, ACCEPTS_SUBSET, ACCEPTS_ANY } accepts_mode;
typedef enum { INITIAL_ANY, INITIAL_SAME, INITIAL_ZERO } initial_mode;

/* Must hold of the final stores whenever both sides accept, past their filters, after consuming
 * equally many bits. */
typedef struct {
  const char *label; /* The user's formula, or the output's name. */
  expr holds;
  uint32_t fields[2]; /* The output's field on each side; NO_INDEX for a formula. */
} requirement;

/* Owns everything in it. Formulas live in `exprs`, have width 1, and range over both sides'
 * variables and cells. Start from problem_empty(). */
typedef struct {
  automaton parsers[2];
  accepts_mode accepts;
  bool padded;
  expr filters[2]; /* On that side's final store alone. NO_EXPR for none. */
  expr assumption; /* On the initial stores. NO_EXPR for none. */
  VECTOR(requirement) requirements;

  /* The unknowns are the arbitrary values that a proof covers. Each cell is one of them, or zero
   * (NO_INDEX). Cells that must agree share an unknown, and have its width. */
  index_list unknown_widths;
  index_list unknown_of_cell[2];

  /* For reports only. */
  initial_mode initial;
  bool was_given_assumption; /* By the user; a front end may add one of its own. */
  name_list not_compared[2]; /* Outputs that --outputs left out. */

  expr_pool exprs;
  arena names;
} problem;

typedef VECTOR(problem) problem_list;

static inline problem problem_empty(void) {
  return (problem){.filters = {NO_EXPR, NO_EXPR}, .assumption = NO_EXPR};
}

static inline bool problem_has_whole_bytes(const problem *task) {
  return task->parsers[LEFT].whole_bytes || task->parsers[RIGHT].whole_bytes;
}

/* Copies an expression over one parser's variables and cells into the problem's pool. */
expr problem_import(problem *task, side owner, expr in_parser, expr_walk *scratch);

bool problem_well_formed(const problem *task); /* For decoders and assertions. */
void problem_free(problem *task);

#endif

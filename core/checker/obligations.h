/* The three facts, as formulas that must have no solution. */
#ifndef LEAPWISE_CORE_CHECKER_OBLIGATIONS_H
#define LEAPWISE_CORE_CHECKER_OBLIGATIONS_H

#include "core/checker/scene.h"

/* One way in which an obligation could fail. */
typedef struct {
  obligation_name name;
  expr happens;
} failure;

/* Holds one obligation at a time: under the hypotheses, none of the failures happens. */
typedef struct {
  const certificate *proof;
  const interner *pairs; /* From form_inspect, which must have found no fault. */
  scene view;
  obligation_name name;
  interner hypotheses; /* Each key is a formula in view.made. */
  VECTOR(failure) failures;
  index_list goals; /* The formulas that the failures deny. */
  /* Give each target that has no invariant a failure of its own: slower, but it names the target.
   */
  bool itemises;
} obligation;

void obligation_open(obligation *duty, const problem *task, const certificate *proof,
                     const interner *pairs, bool is_literal);
void obligation_close(obligation *duty);

/* Obligations come in groups: group 0 is the start, and group n + 1 is that of invariant n. Build
 * the members of a group in order from 0. False if the group has no more. */
bool obligation_build(obligation *duty, size_t group, uint32_t member);

/* For the rest of the group. The formula must follow from the hypotheses. */
void obligation_add_lemma(obligation *duty, expr lemma);
expr obligation_with_hypotheses(obligation *duty, expr formula);
/* That the hypotheses hold, and one of `count` failures from `first` on happens. */
expr obligation_violated(obligation *duty, size_t first, size_t count);

#endif

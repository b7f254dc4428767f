/* Pass 2: the steps of Leapfrog's Algorithm 1, relative to contexts.
 *
 * A conjunct of R is kept as its negation, a *hazard*: a formula that holds of configurations from
 * which some packet breaks a goal. Its locals stand for bits of that packet. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_REFINE_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_REFINE_H

#include "core/symbolic/passes/context.h"
#include "core/symbolic/passes/goals.h"
#include "core/symbolic/steps/leap.h"

/* The hazards known for one goal at one pair. A zeroed set is empty. */
typedef struct {
  term plain;           /* The union of those without locals. */
  term_list quantified; /* The others. */
  uint32_t count;
} hazard_set;

void hazard_set_add(engine *owner, hazard_set *set, term hazard);

/* Where a final pair breaks the goal. */
term hazard_at_end(engine *owner, const template_pair *pair, const context *known, uint32_t goal);

/* Where the leap can lead, through these exits, into a hazard of its target. */
term hazard_before(leap *step, const context *known, const uint32_t exits[2], term hazard);

/* An equivalent hazard, within the context, in a normal form where it has one. */
term hazard_simplify(engine *owner, const context *known, term hazard);

/* Whether the hazard has a configuration in the context that is in neither set. It may say yes
 * needlessly, but only finitely often for a growing `own`. */
bool hazard_is_new(engine *owner, const context *known, term hazard, const hazard_set *own,
                   term other_goal);

#endif

/* Template pairs and the moves between them: all of the definition that needs no formula. */
#ifndef LEAPWISE_CORE_CHECKER_PAIRS_H
#define LEAPWISE_CORE_CHECKER_PAIRS_H

#include "core/checker/checker.h"

bool pair_is_running(const template_pair *pair, side which);
bool pair_is_final(const template_pair *pair);
bool pair_needs_no_invariant(const problem *task, const template_pair *pair);
uint32_t pair_window(const template_pair *pair); /* Its length. */

/* Gives move `number` of a pair that is not final. False if it has fewer moves. */
bool pair_move(const problem *task, const template_pair *pair, uint32_t number, move *step);

/* The pair after the move, but before any transition and not yet normalised. A side that `fires`
 * has dropped what it consumes, and is still in its state. */
template_pair pair_advance(const problem *task, const template_pair *pair, move step,
                           bool fires[2]);
template_pair pair_normalised(template_pair pair);

#endif

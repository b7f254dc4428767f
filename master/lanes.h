/* Goals do not depend on each other, so with many of them pass 2 runs in lanes: each has some of
 * the goals at every pair, and some of the workers. A lane never waits for another, and its workers
 * meet the same formulas again.
 *
 * Lane 0 has all the work until the others open. It then keeps acceptance, and goes first, since no
 * other goal matters where that one breaks. */
#ifndef LEAPWISE_MASTER_LANES_H
#define LEAPWISE_MASTER_LANES_H

#include "master/run.h"

/* Opens further lanes if they are worth it, once the pairs are all known. The caller then queues
 * the slots anew. */
void lanes_open(run *self);

uint32_t lane_of_goal(const run *self, uint32_t goal);
uint32_t lanes_slot(const run *self, uint32_t pair, uint32_t goal);

/* Whether the lane has work that may go out, and whether the worker may take it. */
bool lane_is_ready(const run *self, uint32_t lane);
bool lane_admits(const run *self, uint32_t lane, uint32_t worker);

#endif

/* Keeps a context small when there are many outputs. Most of them are either not written yet, or
 * done with and equal. Such a group is parked: one mark stands for its facts, which a leap that
 * does not touch the group cannot change. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_PARKING_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_PARKING_H

#include "core/symbolic/passes/context.h"

/* Replaces the list's contents with the bits that facts may speak of, given the marks. */
void parking_list_awake(engine *owner, const template_pair *pair, const mark_list *marks,
                        span_list *bits);

/* Fills the empty `marks` from those `before` the leap, and moves into them what it can of
 * `values`, which are those of the target's awake bits. */
void parking_park(engine *owner, const template_pair *target, const mark_list *before,
                  bindings *values, mark_list *marks);

/* These turn marks back into facts: for the groups that a leap from the pair may touch, or for all.
 */
void parking_wake_touched(engine *owner, const template_pair *pair, context *self);
void parking_wake_all(engine *owner, context *self);

/* Gives both contexts the same marks, and returns whether that weakened the first. */
bool parking_align(engine *owner, context *first, context *second);

#endif

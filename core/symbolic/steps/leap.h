/* One move out of a template pair, executed symbolically. Results range over the pair's own bits,
 * with its facts substituted, and over SOURCE_LOCAL for the bits that the move reads.
 * An engine has one leap in progress at a time, and a leap owns nothing. */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_LEAP_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_LEAP_H

#include "core/symbolic/engine.h"

typedef struct {
  engine *owner;
  const bindings *facts;
  move taken;
  uint32_t old_window;
  template_pair read;             /* After reading, and before firing. */
  const machine_state *firing[2]; /* NULL for a side that does not fire: it has one exit. */
} leap;

/* Borrows `facts`. */
leap leap_begin(engine *owner, const template_pair *from, const bindings *facts, move taken);

/* The leap of a way out that came from outside. False if the pair has no such way. */
bool leap_follow(engine *owner, const template_pair *from, const bindings *facts, way_out way,
                 leap *result);

uint32_t leap_exit_count(const leap *self, side which);
bool leap_has_exits(const leap *self, const uint32_t exits[2]);
term leap_guard(leap *self, side which, uint32_t exit);
term leap_guards(leap *self, const uint32_t exits[2]); /* Of both sides together. */
template_pair leap_target(const leap *self, const uint32_t exits[2]);

/* What some bits of the target pair hold after the leap. */
term leap_value(leap *self, const template_pair *target, span bits);
/* Replaces the contents of `values` with that, for each of the places. */
void leap_values(leap *self, const template_pair *target, const span_list *places,
                 bindings *values);

/* That the leap takes these exits and `formula` holds afterwards: the weakest precondition,
 * negated. The formula's own locals move up past the leap's. */
term leap_into(leap *self, const uint32_t exits[2], term formula);

#endif

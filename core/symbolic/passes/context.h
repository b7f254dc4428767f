/* What the reach pass knows of every configuration that a packet can bring to a template pair.
 *
 * Facts define some live bits from others, the representatives; that is what keeps two sides in
 * step through any amount of data. The constraint restricts those representatives that can still
 * reach a guard. No defined bit occurs in a fact's value or in the constraint. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_CONTEXT_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_CONTEXT_H

#include "core/symbolic/engine.h"

/* What holds of a group of sources, in place of facts about it: see parking.h. Checkpoints store
 * these numbers. */
typedef enum {
  GROUP_AWAKE,    /* Only what the facts say. */
  GROUP_PRISTINE, /* Its variables have their initial values. */
  GROUP_MIRRORED  /* Its variables are equal on the two sides. */
} group_mark;

typedef VECTOR(group_mark) mark_list; /* One for each group; or empty, if all are awake. */

typedef struct {
  bindings facts;
  term constraint;
  mark_list marks;
} context;

#define CONTEXT_OF_ALL ((context){.constraint = TERM_TRUE})

void context_free(context *self);

byte_view context_pack(engine *owner, const context *self, arena *into);
/* The caller frees `self` whether or not the bytes were well formed. */
bool context_unpack(engine *owner, byte_view packed, const template_pair *pair, context *self);

/* Replaces the contents of `bits` with the representatives that the constraint may mention. */
void context_control_bits(engine *owner, const bindings *facts, const template_pair *pair,
                          span_list *bits);
/* Whether the set covers every leaf of the formula. */
bool formula_stays_within(engine *owner, term formula, const span_list *bits);

/* Weakens `self` until it covers `other` too, and returns whether that changed it. It may weaken
 * `other` as well. On a revisit, which usually means a loop, it also looks for counters that move
 * together. */
bool context_join(engine *owner, const template_pair *pair, context *self, context *other,
                  bool is_revisit);

/* Weakens a constraint that is too large, or that is still growing from `before` after `trips`
 * round a loop. A constraint can be widened only a bounded number of times. */
void context_widen(engine *owner, context *self, term before, uint32_t trips);

#endif

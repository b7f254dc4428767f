/* Pass 1: where a packet can take two parsers next, and what then holds.
 *
 * Expansion never calls the solver. What only the solver can settle comes back as a condition, so
 * that hard questions along one path can be answered in parallel. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_REACH_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_REACH_H

#include "core/symbolic/passes/context.h"

typedef struct {
  way_out way;
  template_pair target;
  context arrival;
  term condition; /* The successor counts only if this is satisfiable; usually TERM_TRUE. */
  bool is_likely; /* A guess that it is. */
} successor;

void reach_start(engine *owner, context *result); /* The caller frees the result. */

/* Reports every successor that is not settled. The successor is borrowed for the call. `known`
 * keeps its meaning, but not its form. */
typedef void (*successor_handler)(void *closure, const successor *next);
void reach_expand(engine *owner, const template_pair *pair, context *known,
                  successor_handler handle, void *closure);

#endif

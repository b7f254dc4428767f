/* Which bits can still matter at each state. Contexts say nothing of the others, and so stay small.
 * An error here could cost precision, but never soundness. */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_LIVENESS_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_LIVENESS_H

#include "core/symbolic/steps/groups.h"
#include "core/symbolic/steps/templates.h"

typedef enum {
  LIVE_FOR_CONTROL,   /* Can reach a guard or a filter. */
  LIVE_OUTSIDE_GROUPS /* Or a variable of some group, without being in one. */
} live_kind;

/* For each kind and side: a set for each state, and then one for accept. Holds no terms. */
typedef struct {
  VECTOR(span_list) sets[2][2];
} liveness;

void liveness_init(liveness *live, machine *parsers, const source_groups *groups);
void liveness_free(liveness *live); /* A zeroed one is fine. */

/* Replaces the contents of `bits` with a set. The second kind needs at least one group. */
void liveness_at_pair(const liveness *live, const template_pair *pair, live_kind kind,
                      span_list *bits);

#endif

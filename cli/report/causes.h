/* Which initial values a counterexample rests on, found by replaying it with them changed. */
#ifndef LEAPWISE_CLI_REPORT_CAUSES_H
#define LEAPWISE_CLI_REPORT_CAUSES_H

#include "core/model/witness.h"

typedef struct {
  /* For each unknown: it is not zero, or the violation goes away when it alone is changed. The
   * search among the zeros is bounded, and may miss some. */
  bool *is_needed;
  bool *is_uninitialised; /* For each unknown: it stands for no input. */
  /* Other uninitialised values remove the violation. The rest say which do, on this packet. */
  bool blames_uninitialised;
  bool zero_settles, same_settles;
} causes;

causes causes_find(const problem *task, const witness *example); /* `example` must violate. */
void causes_free(causes *found);

/* `unknown` may be NO_INDEX. */
static inline bool causes_blame(const causes *found, uint32_t unknown) {
  return found->blames_uninitialised && unknown != NO_INDEX && found->is_needed[unknown] &&
         found->is_uninitialised[unknown];
}

#endif

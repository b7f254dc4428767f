/* Finds sums of counters that a trip round a loop leaves unchanged, such as bytes remaining on one
 * side plus bytes consumed on the other. Without them such a loop is proved one value at a time. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_BALANCES_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_BALANCES_H

#include "core/symbolic/terms/bindings.h"

/* Bits on which two contexts differ. */
typedef struct {
  term itself;    /* Over the representatives of the join. */
  term values[2]; /* In the older and in the newer context. */
} parted_bits;

typedef VECTOR(parted_bits) parted_list;

/* Fills the empty `found` with definitions that hold in both contexts. Each defines bits that the
 * older context defines too, so that repeated joins settle. */
void balances_find(term_store *terms, const parted_list *parted, bindings *found);

#endif

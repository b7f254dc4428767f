/* What can be told of a computed number of bits without a solver. Both answers may say too much,
 * never too little. */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_AMOUNTS_H
#define LEAPWISE_FRONTEND_P4_LOWER_AMOUNTS_H

#include "frontend/p4/typing/terms.h"

enum { P4_FEW_AMOUNTS = 64 };

typedef struct {
  uint64_t values[P4_FEW_AMOUNTS]; /* Ascending. */
  uint32_t count;
} p4_amounts;

/* Lists the values up to `most` that the term may have; false if they are not few. */
bool p4_list_amounts(const p4_terms *terms, expr amount, uint64_t most, p4_amounts *found);
/* The bits of a term of at most 64 bits that may be set. */
uint64_t p4_possible_bits(const p4_terms *terms, expr amount);

#endif

/* Concrete values for the bits of sources. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_VALUATION_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_VALUATION_H

#include "core/base/interner.h"
#include "core/symbolic/terms/term_fold.h"

/* Bits that were never set are zero, or pseudo-random if `seed` is not. A zeroed one is ready. */
typedef struct {
  uint64_t seed;
  interner addresses;
  VECTOR(uint64_t) words;
} valuation;

/* These two take at most 64 bits. */
uint64_t valuation_get_word(const valuation *values, span bits);
void valuation_set_word(valuation *values, span bits, uint64_t word);

term valuation_get(const valuation *values, term_store *terms, span bits);
void valuation_set(valuation *values, const term_store *terms, span bits, term constant);

/* The constant that `root` comes to. */
term valuation_evaluate(const valuation *values, term_store *terms, term_map *scratch, term root);

void valuation_free(valuation *values); /* Leaves it zeroed. */

#endif

/* Substitutions: terms for runs of bits. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_BINDINGS_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_BINDINGS_H

#include "core/symbolic/terms/term_fold.h"

typedef struct {
  span place; /* First, so that span_compare sorts bindings. */
  term value;
} binding;

/* Sorted by place, with no overlap. */
typedef VECTOR(binding) bindings;

/* The leading bits of `wanted` that are all in one binding, or all unbound (value NO_TERM). */
binding bindings_first_piece(const bindings *map, term_store *terms, span wanted);

/* The term for `wanted`. Unbound bits stand for themselves. */
term bindings_read(const bindings *map, term_store *terms, span wanted);
/* Likewise, but NO_TERM if a bit is unbound. */
term bindings_read_bound(const bindings *map, term_store *terms, span wanted);

term bindings_apply(const bindings *map, term_store *terms, term_map *memo, term root);
/* Applies `map` to each value of `target`. Clears the memo first. */
void bindings_apply_to_values(const bindings *map, term_store *terms, term_map *memo,
                              bindings *target);

/* None of the place's bits may be bound yet. */
void bindings_insert(bindings *map, binding added);

/* Sorts bindings that were pushed in any order, and fuses neighbours. */
void bindings_normalise(bindings *map, term_store *terms);

#endif

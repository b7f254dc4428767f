/* Finds arithmetic that is written differently but seems to give the same value, such as two ways
 * of folding a checksum. Taking such twins as equal keeps the two sides in step. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_TWINS_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_TWINS_H

#include "core/symbolic/engine.h"

/* Replaces each twin among the values' parts by the first of its kind. That is sound only if every
 * formula appended to `doubts` is unsatisfiable. */
void twins_unify(engine *owner, bindings *values, term_list *doubts);

#endif

/* Finds arithmetic that is written differently but seems to give the same value, such as two ways
 * of folding a checksum. Taking such twins as equal keeps the two sides in step. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_TWINS_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_TWINS_H

#include "core/symbolic/engine.h"

/* These replace each twin, among the values' parts or the operands of the formula's comparisons, by
 * the first of its kind. That is sound only if every formula appended to `doubts` is unsatisfiable.
 */
void twins_unify(engine *owner, bindings *values, term_list *doubts);
term twins_unify_compared(engine *owner, term formula, term_list *doubts);

#endif

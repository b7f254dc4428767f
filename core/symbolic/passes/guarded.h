/* Simplifies what a leap computes, given the guards that it passed. One side may subtract 4 from a
 * counter where the other subtracts a length that it has found to be 4. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_GUARDED_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_GUARDED_H

#include "core/symbolic/engine.h"

/* Each new value equals the old one wherever `guards` holds. */
void guarded_simplify(engine *owner, bindings *values, term guards);

#endif

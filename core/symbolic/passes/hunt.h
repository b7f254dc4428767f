/* Looks for a difference by random walks through both parsers, without the solver.
 *
 * A fault in a loop with counters can take the two passes long to trace back, though a short packet
 * shows it. A walk follows one path exactly, so its formulas stay small. It proves nothing. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_HUNT_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_HUNT_H

#include "core/model/witness.h"
#include "core/symbolic/engine.h"

/* Does a bounded amount of work. On success it fills the zeroed witness, with the shortest packet
 * that it met. The engine must follow guards. */
bool hunt(engine *owner, uint32_t seed, witness *example);

#endif

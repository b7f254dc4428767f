/* Finds models without a solver, from paths through a formula's diagram. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_GUESS_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_GUESS_H

#include "core/symbolic/logic/blaster.h"
#include "core/symbolic/terms/valuation.h"

/* True only if the formula is satisfiable; false says nothing. Its diagram must not be false.
 * `model`, if not NULL, is a zeroed valuation, and is filled on success. */
bool guess_model(blaster *logic, term_map *scratch, term formula, valuation *model);

#endif

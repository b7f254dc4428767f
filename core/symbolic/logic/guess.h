/* Finds models without a solver, from paths through a formula's diagram. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_GUESS_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_GUESS_H

#include "core/symbolic/logic/blaster.h"
#include "core/symbolic/terms/valuation.h"

/* True only if the formula is satisfiable; false says nothing. Its diagram must not be false.
 * `model`, if not NULL, has no bits set, and is filled on success. With a seed it is a random one.
 */
bool guess_model(blaster *logic, term_map *scratch, term formula, valuation *model);

/* Sets the bits along one path to true, whatever the atoms on it need. `f` must not be false. */
void guess_along_path(blaster *logic, bdd f, valuation *values);

#endif

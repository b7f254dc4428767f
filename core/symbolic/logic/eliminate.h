/* Removes the existential quantifier over a formula's locals. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_ELIMINATE_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_ELIMINATE_H

#include "core/symbolic/logic/decider.h"

/* A formula that, wherever `care` holds, means: some value of the locals satisfies `formula`. Where
 * neither BDDs nor `rounds` instances suffice, locals remain, renumbered from zero. */
term eliminate_locals(decider *judge, term formula, term care, uint32_t rounds);

#endif

/* Orders an automaton's states so that most transitions lead forward. */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_STATE_ORDER_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_STATE_ORDER_H

#include "core/model/automaton.h"

/* Fills the empty list with every state, after its successors except along loops. */
void states_in_postorder(const automaton *parser, index_list *order);

/* Fills the empty list with each state's longest distance from the start, loops aside, and then one
 * more entry that exceeds them all. */
void state_ranks(const automaton *parser, index_list *ranks);

#endif

/* Bounds the loops of an automaton that consume nothing. A step of automaton_finish. */
#ifndef LEAPWISE_CORE_MODEL_IDLE_LOOPS_H
#define LEAPWISE_CORE_MODEL_IDLE_LOOPS_H

#include "core/model/automaton.h"

/* Gives each strongly connected group of states that consume nothing a counter of its rounds,
 * which every way into the group resets. The transition that would complete round number `rounds`
 * rejects with `error` instead. Adds no states. */
void idle_loops_bound(automaton *parser, uint32_t rounds, const char *error);

#endif

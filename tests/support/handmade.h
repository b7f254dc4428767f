/* Shorthand for building automata, problems and packets by hand. Includes cmocka. */
#ifndef LEAPWISE_TESTS_SUPPORT_HANDMADE_H
#define LEAPWISE_TESTS_SUPPORT_HANDMADE_H

#include "core/model/witness.h"

#include <setjmp.h>

#include <cmocka.h>

/* The builders below add to the state that was opened last. */
void handmade_state(automaton *parser, const char *name, uint32_t need, uint32_t consume);
void handmade_goto(automaton *parser, expr guard, uint32_t target);
void handmade_update(automaton *parser, expr variable_leaf, expr value);
/* A variable that starts as a new unspecified cell, and a field of the same name. */
expr handmade_header(automaton *parser, const char *name, uint32_t width);
expr handmade_bits(automaton *parser, uint32_t offset, uint32_t width);
expr handmade_equals(expr_pool *pool, expr value, uint64_t number);

void handmade_free_cells(problem *task); /* Gives every cell an unknown of its own. */
packet handmade_packet(const char *binary_digits);
witness handmade_witness(const problem *task, const char *binary_digits); /* Unknowns are zero. */

#endif

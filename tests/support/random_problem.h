/* Tiny random problems, small enough for brute force. They have loops, lookahead, states that
 * consume nothing, arithmetic, uninitialised reads and every part of the property. The right parser
 * is mostly the left one cut up differently, at times with a fault, so both verdicts are common. */
#ifndef LEAPWISE_TESTS_SUPPORT_RANDOM_PROBLEM_H
#define LEAPWISE_TESTS_SUPPORT_RANDOM_PROBLEM_H

#include "core/model/problem.h"
#include "tests/support/dice.h"

problem random_problem(uint64_t seed); /* The caller frees it. */

/* An expression with every kind of operator, over the given expressions. */
expr random_expr(dice *source, expr_pool *pool, const index_list *leaves, uint32_t width,
                 unsigned depth);

#endif

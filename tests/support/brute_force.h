/* Decides a tiny problem with the interpreter alone. The search is exact: it tries every initial
 * value and extends packets bit by bit, until they lead only to configurations already seen. */
#ifndef LEAPWISE_TESTS_SUPPORT_BRUTE_FORCE_H
#define LEAPWISE_TESTS_SUPPORT_BRUTE_FORCE_H

#include "core/model/problem.h"

typedef struct {
  bool is_violated;
  bool assumption_can_hold;
  bool accepts_something; /* Both sides, past their filters. Complete only if not violated. */
} brute_result;

brute_result brute_force(const problem *task);

#endif

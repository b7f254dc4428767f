/* Running the certificate checker in a test. */
#ifndef LEAPWISE_TESTS_SUPPORT_CHECKED_H
#define LEAPWISE_TESTS_SUPPORT_CHECKED_H

#include "core/checker/checker.h"

/* With one solver, and no reason in the result. */
check_result checked_with(solver *tool, const problem *task, const certificate *proof);

/* Whether the z3 program answers unsat to all of the checker's script. */
bool checked_by_script(const problem *task, const certificate *proof);

#endif

/* Problems between .p4a parsers, and what the master makes of them. Includes cmocka. */
#ifndef LEAPWISE_TESTS_SUPPORT_POSED_H
#define LEAPWISE_TESTS_SUPPORT_POSED_H

#include "master/master.h"
#include "tests/support/shuffled_transport.h"
#include "tests/support/written.h"

/* The caller frees these. Both fail the test on bad input. */
problem posed_from_files(const char *left, const char *right, bool outputs);
/* Two parsers that branch, in `length` states one after another, on a sum that each writes in its
 * own way: only the solver can tell that they agree. With `has_fault`, the last states do not. */
problem posed_with_arithmetic(unsigned length, bool has_fault);

/* Runs the master, and expects the outcome and a reason or an error that contains `message`. */
master_statistics posed_expect(const problem *task, master_settings settings,
                               shuffled_transport *crew, verdict outcome, const char *message);

#endif

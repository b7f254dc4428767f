/* When to look for a witness by random walks. Work is counted and not timed, so that a busy
 * machine does not bring one on. */
#ifndef LEAPWISE_MASTER_HUNTS_H
#define LEAPWISE_MASTER_HUNTS_H

#include "master/run.h"

/* Whether workers must not ask the solver yet: a hunt costs less than starting it, and one hard
 * query could hide an easy witness for minutes. */
bool hunt_precedes_solver(const run *self);

bool hunt_is_due(const run *self);

#endif

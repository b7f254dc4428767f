/* Chooses a solver. Opening one is free: its real work starts with the first query. */
#ifndef LEAPWISE_WORKER_SOLVER_OPEN_H
#define LEAPWISE_WORKER_SOLVER_OPEN_H

#include "core/model/solver.h"

/* How long a program may take over one query, unless $LEAPWISE_SOLVER_PATIENCE says otherwise. */
enum { SOLVER_PATIENCE_SECONDS = 300 };

/* libz3 if `command` is NULL. Otherwise an SMT-LIB 2 program on a pipe; the command is split into
 * words and run without a shell. `memory_bytes` bounds what one query may take; 0 for no bound.
 * The caller destroys the result. */
solver *solver_open(const char *command, uint64_t memory_bytes);

const char *solver_library_version(void);

#endif

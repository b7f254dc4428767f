/* The solver that talks SMT-LIB 2 to another program. */
#ifndef LEAPWISE_WORKER_SOLVER_PIPE_SOLVER_H
#define LEAPWISE_WORKER_SOLVER_PIPE_SOLVER_H

#include "core/model/solver.h"

/* A program that takes over `patience` seconds for one query is taken to hang. */
solver *pipe_solver_new(const char *command, uint64_t memory_bytes, double patience);

#endif

/* The solver that runs libz3 in this process. */
#ifndef LEAPWISE_WORKER_SOLVER_Z3_SOLVER_H
#define LEAPWISE_WORKER_SOLVER_Z3_SOLVER_H

#include "core/model/solver.h"

solver *z3_solver_new(uint64_t memory_bytes);

#endif

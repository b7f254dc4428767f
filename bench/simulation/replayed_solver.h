/* Makes solving cost simulated time only. The linker sends the workers' calls of solver_open, and
 * everyone's looks at the clocks of core/base/usage.h, here. A query is put to Z3 the first time
 * that it is seen; each later time, its answer is replayed and the clocks jump by its cost. */
#ifndef LEAPWISE_BENCH_SIMULATION_REPLAYED_SOLVER_H
#define LEAPWISE_BENCH_SIMULATION_REPLAYED_SOLVER_H

void replayed_solver_start(void); /* Measures what starting Z3 costs each worker. */
void replayed_solver_stop(void);

#endif

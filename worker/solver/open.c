#include "worker/solver/open.h"

#include "worker/solver/pipe_solver.h"
#include "worker/solver/z3_solver.h"

#include <math.h>
#include <z3.h>

static double patience(void) {
  const char *text = getenv("LEAPWISE_SOLVER_PATIENCE");
  const double seconds = text ? strtod(text, NULL) : 0;
  return seconds > 0 && isfinite(seconds) ? seconds : SOLVER_PATIENCE_SECONDS;
}

solver *solver_open(const char *command, uint64_t memory_bytes) {
  return command ? pipe_solver_new(command, memory_bytes, patience()) : z3_solver_new(memory_bytes);
}

const char *solver_library_version(void) {
  return Z3_get_full_version();
}

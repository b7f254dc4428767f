/* What ends a query early, in either back end. */
#ifndef LEAPWISE_WORKER_SOLVER_QUERY_LIMITS_H
#define LEAPWISE_WORKER_SOLVER_QUERY_LIMITS_H

#include "core/base/usage.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum { LIMITS_POLL_MILLISECONDS = 10 };

typedef struct {
  atomic_bool interrupted; /* Cleared as each query starts. */
  double deadline;         /* 0 for none. */
  uint64_t memory_bytes;   /* 0 for no bound. */
} query_limits;

static inline void limits_start_query(query_limits *limits, double deadline) {
  limits->interrupted = false;
  limits->deadline = deadline;
}

/* The reason to stop, or NULL. */
static inline const char *limits_exceeded(const query_limits *limits, uint64_t bytes_in_use) {
  if (limits->interrupted)
    return "the solver was interrupted";
  if (limits->deadline > 0 && usage_wall_seconds() >= limits->deadline)
    return "the time limit was reached";
  if (limits->memory_bytes && bytes_in_use > limits->memory_bytes)
    return "a solver query needs more memory than the budget allows";
  return NULL;
}

#endif

/* This process's share of its node, and the binding of threads to cores. hwloc's topology is slow
 * to load on a large node, so only binding and describing load it. */
#ifndef LEAPWISE_CLUSTER_PLACEMENT_H
#define LEAPWISE_CLUSTER_PLACEMENT_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint32_t node_ranks;   /* Ranks on the node, which share its memory. */
  uint32_t core_sharers; /* Ranks that divide this process's cores among them, itself included. */
  uint32_t position;     /* Its place among those. */
} neighbourhood;

#define NO_NEIGHBOURS ((neighbourhood){.node_ranks = 1, .core_sharers = 1})

typedef struct placement placement;

placement *placement_new(neighbourhood neighbours); /* The caller owns the result. */
void placement_free(placement *self);

uint32_t placement_default_threads(const placement *self); /* At least 1. */
uint64_t placement_memory_budget(const placement *self);   /* 0 if unknown. */

/* The number of threads that is bound, one to a core; 0 if the process has no core to itself. Any
 * other number is left to the kernel, lest several small runs all pile onto the first core. */
uint32_t placement_own_cores(const placement *self);

/* From the thread itself, which is number `thread` of `count`. Thread-safe. */
void placement_bind(placement *self, uint32_t thread, uint32_t count);

/* Such as "cores 0-3, memory node 0". The caller frees it. */
char *placement_describe(placement *self);

const char *placement_library_version(void);

#endif

/* What the kernel lets this process use. Reads a few small files, and so is quick enough for every
 * start. `root` is "" but in tests, where it holds a made-up /proc and /sys. */
#ifndef LEAPWISE_CLUSTER_ALLOWANCE_H
#define LEAPWISE_CLUSTER_ALLOWANCE_H

#include "core/base/vector.h"

#include <sched.h>

cpu_set_t allowance_processors(void); /* The launcher's binding, within the cpuset. */

/* One of `processors` for each core that they touch, ascending. The caller frees the list. */
index_list allowance_cores(const char *root, const cpu_set_t *processors);

/* The tightest limits of the process's cgroup and those above it, version 1 or 2. */
uint64_t allowance_cgroup_memory(const char *root); /* Bytes; UINT64_MAX for none. */
uint64_t allowance_cgroup_cores(const char *root);  /* Rounded up; UINT64_MAX for none. */

#endif

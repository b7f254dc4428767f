/* What this process has spent: time and memory. */
#ifndef LEAPWISE_CORE_BASE_USAGE_H
#define LEAPWISE_CORE_BASE_USAGE_H

#include <stdint.h>

double usage_wall_seconds(void); /* Monotonic, from an arbitrary origin. */
double usage_thread_cpu_seconds(void);
uint64_t usage_resident_bytes(void); /* 0 where the system does not tell. */
uint64_t usage_peak_resident_bytes(void);

#endif

#include "core/base/usage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double seconds_on(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double usage_wall_seconds(void) {
  return seconds_on(CLOCK_MONOTONIC);
}

double usage_thread_cpu_seconds(void) {
  return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

static uint64_t status_bytes(const char *label) {
  FILE *status = fopen("/proc/self/status", "re");
  if (!status)
    return 0;
  uint64_t kibibytes = 0;
  char line[256];
  while (!kibibytes && fgets(line, sizeof line, status))
    if (strncmp(line, label, strlen(label)) == 0)
      kibibytes = strtoull(line + strlen(label), NULL, 10);
  fclose(status);
  return kibibytes * 1024;
}

uint64_t usage_resident_bytes(void) {
  return status_bytes("VmRSS:");
}

/* Not getrusage: its figure survives exec, and so includes the launcher's memory. */
uint64_t usage_peak_resident_bytes(void) {
  return status_bytes("VmHWM:");
}

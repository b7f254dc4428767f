#include "cluster/allowance.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The numbers that a kernel file starts with; UINT64_MAX where it has none, as for "max". */
typedef struct {
  uint64_t first, second;
} number_pair;

static uint64_t next_number(char **cursor) {
  *cursor += strspn(*cursor, " ");
  return isdigit((unsigned char)**cursor) ? strtoull(*cursor, cursor, 10) : UINT64_MAX;
}

static FILE *open_below(const char *folder, const char *name) {
  char *path = string_format("%s/%s", folder, name);
  FILE *file = fopen(path, "re");
  free(path);
  return file;
}

static number_pair read_numbers(const char *folder, const char *name) {
  number_pair numbers = {UINT64_MAX, UINT64_MAX};
  FILE *file = open_below(folder, name);
  if (!file)
    return numbers;
  char line[64], *cursor = line;
  if (fgets(line, sizeof line, file)) {
    numbers.first = next_number(&cursor);
    numbers.second = next_number(&cursor);
  }
  fclose(file);
  return numbers;
}

cpu_set_t allowance_processors(void) {
  cpu_set_t processors;
  if (sched_getaffinity(0, sizeof processors, &processors) == 0)
    return processors;
  CPU_ZERO(&processors);
  const long online = sysconf(_SC_NPROCESSORS_ONLN);
  for (size_t i = 0; i < CPU_SETSIZE && (long)i < online; i++)
    CPU_SET(i, &processors);
  return processors;
}

static size_t first_sibling(const char *root, size_t processor) {
  char *name =
      string_format("sys/devices/system/cpu/cpu%zu/topology/thread_siblings_list", processor);
  const uint64_t first = read_numbers(root, name).first;
  free(name);
  return first < CPU_SETSIZE ? first : processor;
}

index_list allowance_cores(const char *root, const cpu_set_t *processors) {
  const bool has_siblings = read_numbers(root, "sys/devices/system/cpu/smt/active").first != 0;
  index_list cores = {0};
  cpu_set_t seen;
  CPU_ZERO(&seen);
  for (uint32_t processor = 0; processor < CPU_SETSIZE; processor++) {
    if (!CPU_ISSET(processor, processors))
      continue;
    const size_t core = has_siblings ? first_sibling(root, processor) : processor;
    if (!CPU_ISSET(core, &seen))
      VECTOR_PUSH(&cores, processor);
    CPU_SET(core, &seen);
  }
  return cores;
}

static uint64_t smaller(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

typedef uint64_t limit_reader(const char *folder, bool version_2);

static uint64_t memory_limit(const char *folder, bool version_2) {
  if (version_2)
    return smaller(read_numbers(folder, "memory.max").first,
                   read_numbers(folder, "memory.high").first);
  return read_numbers(folder, "memory.limit_in_bytes").first;
}

static uint64_t core_limit(const char *folder, bool version_2) {
  const number_pair quota = read_numbers(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us");
  if (quota.first == UINT64_MAX)
    return UINT64_MAX;
  const uint64_t period =
      version_2 ? quota.second : read_numbers(folder, "cpu.cfs_period_us").first;
  return period && period != UINT64_MAX ? (quota.first + period - 1) / period : UINT64_MAX;
}

/* Shortens `group` as it climbs. Inside a container only the mount point itself exists. */
static uint64_t tightest_from(const char *mount, char *group, bool version_2, limit_reader *read) {
  uint64_t limit = UINT64_MAX;
  for (;;) {
    char *folder = string_format("%s%s", mount, group);
    limit = smaller(limit, read(folder, version_2));
    free(folder);
    char *slash = strrchr(group, '/');
    if (!slash)
      return limit;
    *slash = '\0';
  }
}

static bool lists_controller(char *list, const char *controller) {
  for (const char *name; (name = strsep(&list, ","));)
    if (strcmp(name, controller) == 0)
      return true;
  return false;
}

/* A line of /proc/self/cgroup is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2. */
static uint64_t limit_of_line(const char *root, char *line, const char *controller,
                              limit_reader *read) {
  line[strcspn(line, "\n")] = '\0';
  strsep(&line, ":");
  char *controllers = strsep(&line, ":");
  if (!line)
    return UINT64_MAX;
  const bool version_2 = !*controllers;
  if (!version_2 && !lists_controller(controllers, controller))
    return UINT64_MAX;
  char *mount = string_format("%s/sys/fs/cgroup/%s", root, version_2 ? "" : controller);
  const uint64_t limit = tightest_from(mount, line, version_2, read);
  free(mount);
  return limit;
}

static uint64_t cgroup_limit(const char *root, const char *controller, limit_reader *read) {
  uint64_t limit = UINT64_MAX;
  FILE *groups = open_below(root, "proc/self/cgroup");
  if (!groups)
    return limit;
  char line[4096];
  while (fgets(line, sizeof line, groups))
    limit = smaller(limit, limit_of_line(root, line, controller, read));
  fclose(groups);
  return limit;
}

uint64_t allowance_cgroup_memory(const char *root) {
  return cgroup_limit(root, "memory", memory_limit);
}

uint64_t allowance_cgroup_cores(const char *root) {
  return cgroup_limit(root, "cpu", core_limit);
}

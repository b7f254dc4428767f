#include "cluster/allowance.h"
#include "core/base/file.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static int make_root(void **root) {
  *root = string_copy("/tmp/leapwise-allowance-XXXXXX");
  return mkdtemp(*root) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
  (void)facts, (void)kind, (void)walk;
  return remove(path);
}

static int remove_root(void **root) {
  const int status = nftw(*root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  free(*root);
  return status;
}

static void put(const char *root, const char *name, const char *text) {
  char *path = string_format("%s/%s", root, name);
  for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    mkdir(path, 0700);
    *slash = '/';
  }
  assert_true(file_write(path, text, strlen(text), &(diagnostics){0}));
  free(path);
}

static void no_cgroup_is_no_limit(void **root) {
  assert_int_equal(allowance_cgroup_memory(*root), UINT64_MAX);
  assert_int_equal(allowance_cgroup_cores(*root), UINT64_MAX);
}

static void version_2_takes_the_tightest_ancestor(void **root) {
  put(*root, "proc/self/cgroup", "0::/job/step/task\n");
  put(*root, "sys/fs/cgroup/job/step/task/memory.max", "max\n");
  put(*root, "sys/fs/cgroup/job/step/memory.max", "9000\n");
  put(*root, "sys/fs/cgroup/job/memory.max", "5000\n");
  put(*root, "sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  put(*root, "sys/fs/cgroup/cpu.max", "250000 100000\n");
  assert_int_equal(allowance_cgroup_memory(*root), 5000);
  assert_int_equal(allowance_cgroup_cores(*root), 3);
}

static void version_1_finds_its_controller(void **root) {
  put(*root, "proc/self/cgroup", "5:cpuset:/other\n4:memory:/job\n2:cpu,cpuacct:/job\n");
  put(*root, "sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
  put(*root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  put(*root, "sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1000\n");
  put(*root, "sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "1000\n");
  put(*root, "sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "400000\n");
  put(*root, "sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n");
  assert_int_equal(allowance_cgroup_memory(*root), 7000);
  assert_int_equal(allowance_cgroup_cores(*root), 4);
}

static void hardware_threads_of_one_core_count_once(void **root) {
  put(*root, "sys/devices/system/cpu/smt/active", "1\n");
  put(*root, "sys/devices/system/cpu/cpu0/topology/thread_siblings_list", "0,2\n");
  put(*root, "sys/devices/system/cpu/cpu2/topology/thread_siblings_list", "0,2\n");
  put(*root, "sys/devices/system/cpu/cpu3/topology/thread_siblings_list", "1,3\n");
  cpu_set_t processors;
  CPU_ZERO(&processors);
  CPU_SET(0, &processors);
  CPU_SET(2, &processors);
  CPU_SET(3, &processors);
  index_list cores = allowance_cores(*root, &processors);
  assert_int_equal(cores.count, 2);
  assert_memory_equal(cores.items, ((uint32_t[]){0, 3}), 2 * sizeof(uint32_t));
  VECTOR_FREE(&cores);
}

#define IN_A_ROOT(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void) {
  const struct CMUnitTest tests[] = {
      IN_A_ROOT(no_cgroup_is_no_limit),
      IN_A_ROOT(version_2_takes_the_tightest_ancestor),
      IN_A_ROOT(version_1_finds_its_controller),
      IN_A_ROOT(hardware_threads_of_one_core_count_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

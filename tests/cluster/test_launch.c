/* Starts itself under mpirun, with the name of a scenario for the ranks to play. */
#include "cluster/host.h"
#include "cluster/launch.h"
#include "cluster/mailbox.h"
#include "tests/support/echo_service.h"

#include <mpi.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum { WENT_WELL = 10, WENT_WRONG = 4 };

static bool play(const char *scenario, transport *workers) {
  if (strcmp(scenario, "echo") == 0)
    return workers->worker_count == 4 && workers->site(workers, 2).rank == 2 &&
           echo_flood(workers, 50) && echo_survives_cancel(workers);
  if (strcmp(scenario, "alone") == 0) {
    int has_mpi;
    MPI_Initialized(&has_mpi);
    return !has_mpi && workers->worker_count == 2 && echo_flood(workers, 5);
  }
  echo_send(workers, 0, strcmp(scenario, "stopped") == 0 ? ECHO_STOP_PROCESS : ECHO_NEVER, 0, 1);
  host_sleep(0.1);
  echo_send(workers, 0, ECHO_AT_ONCE, 0, 1 << 20);
  return !workers->receive(workers, 0.05, &(uint32_t){0}, &(bytes){0});
}

static int run_rank(const char *scenario) {
  launch *job = launch_start();
  if (launch_is_worker(job)) {
    launch_serve(job, &echo_service);
    return launch_finish(job, 0);
  }
  transport *workers = launch_transport(job, &echo_service, 2);
  const bool went_well = play(scenario, workers);
  workers->close(workers);
  return launch_finish(job, went_well ? WENT_WELL : WENT_WRONG);
}

static size_t size_of_next(mailbox *box) {
  mail arrived;
  while (!mailbox_poll(box, &arrived))
    host_sleep(mailbox_pause(box));
  const size_t size = arrived.body.count;
  VECTOR_FREE(&arrived.body);
  return size;
}

/* Rank 1 has a higher limit than rank 0, and so can send what rank 0 must refuse. */
static int run_oversized_rank(void) {
  enum { LIMIT = 100 };
  const size_t sent[] = {LIMIT + 1, 1 << 22, LIMIT}, taken[] = {0, 0, LIMIT};
  int rank;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  mailbox *box = mailbox_new(rank == 0 ? LIMIT : 1 << 22);
  bool went_well = true;
  for (size_t i = 0; i < COUNT_OF(sent); i++) {
    if (rank == 0)
      went_well &= size_of_next(box) == taken[i];
    else
      mailbox_send(box, 0, TAG_THREAD, &(bytes){memory_zeroed(sent[i], 1), sent[i], sent[i]});
  }
  if (rank != 0)
    size_of_next(box); /* Keeps sending until the job ends. */
  return MPI_Abort(MPI_COMM_WORLD, went_well && !mailbox_is_quiet(box) ? WENT_WELL : WENT_WRONG);
}

static int exit_code_under_mpirun(char *program, char *ranks, char *scenario) {
  char *words[] = {"mpirun",
                   "-q",
                   "--allow-run-as-root",
                   "--oversubscribe",
                   "--timeout",
                   "60",
                   "-np",
                   ranks,
                   program,
                   scenario,
                   NULL};
  pid_t child;
  int status;
  assert_int_equal(posix_spawnp(&child, words[0], NULL, NULL, words, environ), 0);
  assert_int_equal(waitpid(child, &status, 0), child);
  assert_true(WIFEXITED(status));
  return WEXITSTATUS(status);
}

static void ranks_answer_in_order_and_can_be_cancelled(void **program) {
  assert_int_equal(exit_code_under_mpirun(*program, "3", "echo"), WENT_WELL);
}

static void one_rank_uses_threads_and_no_mpi(void **program) {
  assert_int_equal(exit_code_under_mpirun(*program, "1", "alone"), WENT_WELL);
}

static void exit_code_outlives_a_stopped_rank(void **program) {
  assert_int_equal(exit_code_under_mpirun(*program, "2", "stopped"), WENT_WELL);
}

static void exit_code_outlives_a_stuck_thread(void **program) {
  assert_int_equal(exit_code_under_mpirun(*program, "2", "stuck"), WENT_WELL);
}

static void oversized_messages_arrive_empty(void **program) {
  assert_int_equal(exit_code_under_mpirun(*program, "2", "oversized"), WENT_WELL);
}

static void keep_mpi_local_and_quick(void) {
  setenv("OMPI_MCA_pml", "ob1", 1);
  setenv("OMPI_MCA_btl", "self,vader", 1);
  setenv("OMPI_MCA_oob_tcp_if_include", "lo", 1);
  setenv("OMPI_MCA_odls_base_sigkill_timeout", "0", 1);
  setenv("HWLOC_COMPONENTS", "-gl,-opencl", 1);
  setenv("ASAN_OPTIONS", "detect_leaks=0", 1); /* Open MPI never frees much of what it takes. */
}

int main(int count, char **words) {
  if (count == 2)
    return strcmp(words[1], "oversized") == 0 ? run_oversized_rank() : run_rank(words[1]);
  keep_mpi_local_and_quick();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate(ranks_answer_in_order_and_can_be_cancelled, words[0]),
      cmocka_unit_test_prestate(one_rank_uses_threads_and_no_mpi, words[0]),
      cmocka_unit_test_prestate(exit_code_outlives_a_stopped_rank, words[0]),
      cmocka_unit_test_prestate(exit_code_outlives_a_stuck_thread, words[0]),
      cmocka_unit_test_prestate(oversized_messages_arrive_empty, words[0]),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

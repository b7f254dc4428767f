#include "cluster/allowance.h"
#include "cluster/host.h"
#include "cluster/transport_threads.h"
#include "core/base/interner.h"
#include "tests/support/echo_service.h"

#include <signal.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static void inline_worker_answers_in_order(void **unused) {
  (void)unused;
  transport *workers = transport_inline(&echo_service);
  assert_true(echo_flood(workers, 30));
  echo_send(workers, 0, ECHO_NEVER, 0, 1);
  workers->cancel(workers);
  assert_false(workers->receive(workers, 0, &(uint32_t){0}, &(bytes){0}));
  workers->close(workers);
}

static void threads_answer_in_order(void **unused) {
  (void)unused;
  transport *workers = transport_threads(&echo_service, 5);
  assert_true(echo_flood(workers, 50));
  const double before = workers->now(workers);
  assert_false(workers->receive(workers, 0.01, &(uint32_t){0}, &(bytes){0}));
  assert_true(workers->now(workers) - before >= 0.009);
  assert_int_equal(workers->site(workers, 4).rank_workers, 5);
  workers->close(workers);
}

static void cancel_drops_and_interrupts(void **unused) {
  (void)unused;
  transport *workers = transport_threads(&echo_service, 2);
  assert_true(echo_survives_cancel(workers));
  assert_true(echo_survives_cancel(workers));
  echo_send(workers, 1, ECHO_AFTER_INTERRUPTS, 0, 1);
  host_sleep(0.02);
  workers->close(workers);
}

static void *open_nothing(void *context) {
  return context;
}

static void do_nothing(void *state) {
  (void)state;
}

static void report_thread(void *state, const bytes *request, bytes *reply) {
  (void)state, (void)request;
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, NULL, &blocked);
  const cpu_set_t processors = allowance_processors();
  index_list cores = allowance_cores("", &processors);
  VECTOR_PUSH(reply, sigismember(&blocked, SIGINT) && sigismember(&blocked, SIGUSR1));
  VECTOR_PUSH(reply, cores.count == 1);
  bytes_append(reply, cores.items, sizeof *cores.items);
  VECTOR_FREE(&cores);
}

static void long_runs_bind_threads_to_distinct_cores(void **unused) {
  (void)unused;
  const service reporter = {open_nothing, report_thread, do_nothing, do_nothing, NULL};
  placement *place = placement_new(NO_NEIGHBOURS);
  bool left_running = false;
  transport *workers =
      transport_placed_threads(&reporter, placement_own_cores(place), place, &left_running);
  host_sleep(0.25);
  interner distinct = {0};
  for (uint32_t worker = 0; worker < workers->worker_count; worker++) {
    bytes reply;
    workers->send(workers, worker, &(bytes){0});
    assert_true(workers->receive(workers, 20, &(uint32_t){0}, &reply));
    assert_true(reply.items[0] && reply.items[1]);
    assert_int_equal(interner_add(&distinct, reply.items, reply.count), worker);
    VECTOR_FREE(&reply);
  }
  workers->close(workers);
  assert_false(left_running);
  interner_free(&distinct);
  placement_free(place);
}

static void neighbours_divide_cores_and_memory(void **unused) {
  (void)unused;
  placement *alone = placement_new(NO_NEIGHBOURS);
  const uint32_t cores = placement_own_cores(alone);
  placement *one_each = placement_new((neighbourhood){4, cores, cores - 1});
  placement *crowded = placement_new((neighbourhood){4, cores + 1, cores});
  assert_int_equal(placement_own_cores(one_each), 1);
  assert_int_equal(placement_own_cores(crowded), 0);
  assert_int_equal(placement_default_threads(crowded), 1);
  assert_int_equal(placement_memory_budget(crowded), placement_memory_budget(alone) / 4);
  assert_true(placement_memory_budget(crowded) > 0);
  placement_free(alone);
  placement_free(one_each);
  placement_free(crowded);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(inline_worker_answers_in_order),
      cmocka_unit_test(threads_answer_in_order),
      cmocka_unit_test(cancel_drops_and_interrupts),
      cmocka_unit_test(long_runs_bind_threads_to_distinct_cores),
      cmocka_unit_test(neighbours_divide_cores_and_memory),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

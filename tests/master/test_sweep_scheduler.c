/* Runs the scheduler on made-up rows and workers, in simulated time. */
#include "master/sweep/scheduler.h"
#include "proto/sweep_codec.h"

#include <math.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum { ROWS = 200, WORKERS = 4 };

typedef enum { ENDED_NEVER, ENDED_FINISHED, ENDED_ABANDONED, ENDED_SPLIT } ending;

typedef struct {
  uint32_t row, worker;
  double due;
} coming_reply;

typedef struct {
  transport interface;
  double clock, free_at[WORKERS];
  VECTOR(coming_reply) coming;

  double cost[ROWS], timeout, stop_at;
  row_plan plans[ROWS];
  bool too_large[ROWS], garbled[ROWS];
  ending ended[ROWS];
} world;

static double world_now(const transport *base) {
  return ((const world *)base)->clock;
}

static void world_send(transport *base, uint32_t worker, bytes *request) {
  world *self = (world *)base;
  const uint32_t row = request->items[0];
  VECTOR_FREE(request);
  self->free_at[worker] = fmax(self->free_at[worker], self->clock) + self->cost[row];
  VECTOR_PUSH(&self->coming, (coming_reply){row, worker, self->free_at[worker]});
}

static bool world_receive(transport *base, double seconds, uint32_t *worker, bytes *reply) {
  world *self = (world *)base;
  coming_reply *first = NULL;
  VECTOR_EACH (next, &self->coming)
    if (next->due <= self->clock + seconds && (!first || next->due < first->due))
      first = next;
  self->clock = first ? fmax(self->clock, first->due) : self->clock + seconds;
  if (!first)
    return false;
  const uint8_t row = (uint8_t)first->row;
  *worker = first->worker;
  *reply = (bytes){0};
  if (!self->garbled[row])
    sweep_reply_encode(reply, &(sweep_reply){row, self->too_large[row], {&row, 1}});
  *first = VECTOR_POP(&self->coming);
  return true;
}

static void world_cancel(transport *base) {
  VECTOR_FREE(&((world *)base)->coming);
}

static row_plan plan(void *context, uint32_t row, double *timeout) {
  world *self = context;
  const row_plan planned = self->plans[row];
  if (planned == ROW_NOT_READY)
    self->plans[row] = ROW_FOR_ONE_WORKER;
  *timeout = self->timeout;
  return planned;
}

static void encode(void *context, uint32_t row, bytes *request) {
  assert_int_equal(((world *)context)->ended[row], ENDED_NEVER);
  VECTOR_PUSH(request, (uint8_t)row);
}

static void end_row(world *self, uint32_t row, ending how) {
  assert_int_equal(self->ended[row], ENDED_NEVER);
  self->ended[row] = how;
}

static void finish(void *context, uint32_t row, uint32_t worker, byte_view result) {
  assert_true(worker < WORKERS && result.size == 1 && result.data[0] == row);
  end_row(context, row, ENDED_FINISHED);
}

static void abandon(void *context, uint32_t row, const char *reason) {
  assert_true(strlen(reason) > 0);
  end_row(context, row, ENDED_ABANDONED);
}

static void run_split(void *context, uint32_t row) {
  end_row(context, row, ENDED_SPLIT);
}

static bool carry_on(void *context) {
  const world *self = context;
  return self->clock < self->stop_at;
}

static world quick_rows(void) {
  world self = {.interface = {.worker_count = WORKERS,
                              .send = world_send,
                              .receive = world_receive,
                              .cancel = world_cancel,
                              .now = world_now},
                .stop_at = 1000};
  for (uint32_t row = 0; row < ROWS; row++) {
    self.cost[row] = 0.001 * (1 + row % 3);
    self.plans[row] = ROW_FOR_ONE_WORKER;
  }
  return self;
}

static sweep_end run(world *self) {
  const sweep_rows rows = {ROWS, 0.5, self, plan, encode, finish, abandon, run_split, carry_on};
  return sweep_schedule(&rows, &self->interface);
}

static size_t count_ended(const world *self, ending how) {
  size_t count = 0;
  for (uint32_t row = 0; row < ROWS; row++)
    count += self->ended[row] == how;
  return count;
}

static void every_worker_is_kept_busy(void **unused) {
  (void)unused;
  world self = quick_rows();
  assert_int_equal(run(&self), SWEEP_COMPLETE);
  assert_int_equal(count_ended(&self, ENDED_FINISHED), ROWS);
  assert_true(self.clock < 1.1 * 0.002 * ROWS / WORKERS);
}

static void each_kind_of_row_ends_its_own_way(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.plans[0] = self.plans[ROWS - 1] = ROW_NOT_READY;
  self.plans[1] = ROW_SETTLED;
  self.plans[2] = ROW_FOR_ALL_WORKERS;
  self.too_large[3] = self.garbled[4] = true;
  assert_int_equal(run(&self), SWEEP_COMPLETE);
  const ending first[] = {ENDED_FINISHED, ENDED_NEVER, ENDED_SPLIT, ENDED_SPLIT, ENDED_ABANDONED};
  assert_memory_equal(self.ended, first, sizeof first);
  assert_int_equal(count_ended(&self, ENDED_FINISHED), ROWS - 4);
}

static void rows_of_silent_workers_go_to_others(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.free_at[0] = self.free_at[2] = INFINITY;
  assert_int_equal(run(&self), SWEEP_COMPLETE);
  assert_int_equal(count_ended(&self, ENDED_FINISHED), ROWS);
}

static void a_late_second_answer_is_dropped(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.cost[0] = 0.7;
  self.cost[1] = 1.5;
  assert_int_equal(run(&self), SWEEP_COMPLETE);
  assert_int_equal(count_ended(&self, ENDED_FINISHED), ROWS);
}

static void a_slow_last_row_is_split(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.cost[7] = 500;
  assert_int_equal(run(&self), SWEEP_COMPLETE);
  assert_int_equal(self.ended[7], ENDED_SPLIT);
  assert_int_equal(count_ended(&self, ENDED_FINISHED), ROWS - 1);
}

static void a_row_that_hangs_workers_is_given_up(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.timeout = 0.1;
  self.cost[7] = INFINITY;
  assert_int_equal(run(&self), SWEEP_COMPLETE);
  assert_int_equal(self.ended[7], ENDED_ABANDONED);
  assert_int_equal(count_ended(&self, ENDED_FINISHED), ROWS - 1);
}

static void losing_every_worker_ends_the_sweep(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.timeout = 1;
  for (uint32_t worker = 0; worker < WORKERS; worker++)
    self.free_at[worker] = INFINITY;
  assert_int_equal(run(&self), SWEEP_LOST_ALL_WORKERS);
  assert_int_equal(count_ended(&self, ENDED_NEVER), ROWS);
}

static void a_stop_leaves_the_other_rows(void **unused) {
  (void)unused;
  world self = quick_rows();
  self.stop_at = 0.05;
  self.too_large[0] = true;
  assert_int_equal(run(&self), SWEEP_STOPPED);
  assert_in_range(count_ended(&self, ENDED_FINISHED), 90, 110);
  assert_int_equal(self.ended[0], ENDED_NEVER);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_worker_is_kept_busy),
      cmocka_unit_test(each_kind_of_row_ends_its_own_way),
      cmocka_unit_test(rows_of_silent_workers_go_to_others),
      cmocka_unit_test(a_late_second_answer_is_dropped),
      cmocka_unit_test(a_slow_last_row_is_split),
      cmocka_unit_test(a_row_that_hangs_workers_is_given_up),
      cmocka_unit_test(losing_every_worker_ends_the_sweep),
      cmocka_unit_test(a_stop_leaves_the_other_rows),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A worker answers in order, so the first row in its hand is the one that it is working on. A row
 * may be in several hands; the first answer counts. */
#include "master/sweep/scheduler.h"

#include "proto/sweep_codec.h"

#include <math.h>
#include <string.h>

enum { HAND_SIZE = 8, MAX_LOSSES = 2 };

#define DEFAULT_PATIENCE_SECONDS 30.0
#define REVIEW_EVERY_SECONDS 0.05
#define PLAN_RETRY_SECONDS 0.001
/* A hand holds about this much work: enough to hide the round trip, and little to strand. */
#define HAND_SECONDS 0.02
/* Rows that have waited this long behind a slow one may be taken by an idle worker. */
#define QUEUE_PATIENCE_SECONDS 0.1
#define STRAGGLER_SECONDS 2.0

typedef struct {
  double timeout;
  uint8_t reissues, losses;
  bool is_open; /* Dealt, and not yet answered. */
} row_state;

typedef struct {
  uint32_t row;
  bool passed_on;
} dealt_row;

typedef struct {
  dealt_row rows[HAND_SIZE];
  size_t count;
  double busy_since; /* When it began its first row. */
  double last_seconds;
  bool is_lost; /* It has overrun its row's time limit. */
} hand;

typedef struct {
  const sweep_rows *rows;
  transport *workers;
  double patience;
  row_state *states;
  hand *hands;
  uint32_t next_row, open_rows;
  bool awaits_plan;
  index_list large_rows;
} scheduler;

static double now(const scheduler *self) {
  return self->workers->now(self->workers);
}

static double silence(const scheduler *self, const hand *held) {
  return held->count ? now(self) - held->busy_since : 0;
}

static void deal(scheduler *self, uint32_t row, uint32_t worker) {
  hand *held = &self->hands[worker];
  if (!held->count)
    held->busy_since = now(self);
  held->rows[held->count++] = (dealt_row){.row = row};
  bytes request = {0};
  self->rows->encode(self->rows->context, row, &request);
  self->workers->send(self->workers, worker, &request);
}

/* False if the row was closed before. */
static bool close_row(scheduler *self, uint32_t row) {
  if (!self->states[row].is_open)
    return false;
  self->states[row].is_open = false;
  self->open_rows--;
  return true;
}

static bool has_room(const scheduler *self, const hand *held) {
  if (held->count == HAND_SIZE || silence(self, held) > QUEUE_PATIENCE_SECONDS)
    return false;
  return held->count < 2 ||
         (held->last_seconds > 0 && (double)held->count * held->last_seconds < HAND_SECONDS);
}

static uint32_t emptiest_worker(const scheduler *self) {
  uint32_t best = NO_INDEX;
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++) {
    const hand *held = &self->hands[worker];
    if ((best == NO_INDEX || held->count < self->hands[best].count) && has_room(self, held))
      best = worker;
  }
  return best;
}

static void deal_new_rows(scheduler *self) {
  const sweep_rows *rows = self->rows;
  self->awaits_plan = false;
  uint32_t worker = emptiest_worker(self);
  while (worker != NO_INDEX && self->next_row < rows->row_count && rows->carry_on(rows->context)) {
    const uint32_t row = self->next_row;
    const row_plan plan = rows->plan(rows->context, row, &self->states[row].timeout);
    self->awaits_plan = plan == ROW_NOT_READY;
    if (self->awaits_plan)
      return;
    self->next_row++;
    if (plan == ROW_FOR_ALL_WORKERS)
      VECTOR_PUSH(&self->large_rows, row);
    if (plan != ROW_FOR_ONE_WORKER)
      continue;
    self->states[row].is_open = true;
    self->open_rows++;
    deal(self, row, worker);
    worker = emptiest_worker(self);
  }
}

static uint32_t take_first_row(scheduler *self, hand *held) {
  const uint32_t row = held->rows[0].row;
  held->last_seconds = silence(self, held);
  held->busy_since = now(self);
  held->is_lost = false;
  memmove(held->rows, held->rows + 1, --held->count * sizeof *held->rows);
  return row;
}

static void take_reply(scheduler *self, uint32_t worker, const bytes *message) {
  if (!self->hands[worker].count)
    return;
  const uint32_t row = take_first_row(self, &self->hands[worker]);
  if (!close_row(self, row))
    return;
  sweep_reply reply;
  if (!sweep_reply_decode(message, &reply) || reply.row != row)
    self->rows->abandon(self->rows->context, row, "its worker sent a malformed reply");
  else if (reply.too_large)
    VECTOR_PUSH(&self->large_rows, row);
  else
    self->rows->finish(self->rows->context, row, worker, reply.result);
}

/* A row that has silenced two workers is itself the likelier cause, and must not take them all. */
static bool check_if_lost(scheduler *self, hand *held) {
  if (!held->count || held->is_lost)
    return held->is_lost;
  const uint32_t row = held->rows[0].row;
  row_state *first = &self->states[row];
  held->is_lost = first->timeout > 0 && silence(self, held) > first->timeout + self->patience;
  if (held->is_lost && ++first->losses == MAX_LOSSES && close_row(self, row))
    self->rows->abandon(self->rows->context, row, "no worker answered within the time limit");
  return held->is_lost;
}

static bool is_stalled(const scheduler *self, const hand *held, size_t place) {
  const row_state *waiting = &self->states[held->rows[place].row];
  if (held->rows[place].passed_on || !waiting->is_open)
    return false;
  const double patience = place ? QUEUE_PATIENCE_SECONDS : ldexp(self->patience, waiting->reissues);
  return held->is_lost || silence(self, held) > patience;
}

static void pass_on_stalled_rows(scheduler *self) {
  const uint32_t count = self->workers->worker_count;
  uint32_t idle = 0;
  for (hand *held = self->hands; held < self->hands + count; held++)
    for (size_t place = held->count; place-- > 0;) {
      while (idle < count && self->hands[idle].count)
        idle++;
      if (idle == count || !is_stalled(self, held, place))
        continue;
      dealt_row *stalled = &held->rows[place];
      stalled->passed_on = true;
      if (place == 0)
        self->states[stalled->row].reissues++;
      deal(self, stalled->row, idle);
    }
}

/* The last few rows are better begun again by everyone, unless too much would be thrown away. */
static void recall_stragglers(scheduler *self) {
  const uint32_t count = self->workers->worker_count;
  if (self->next_row < self->rows->row_count || self->open_rows > count / 2)
    return;
  for (const hand *held = self->hands; held < self->hands + count; held++) {
    const double seconds = silence(self, held);
    if (held->count && (seconds < STRAGGLER_SECONDS || seconds > 2 * STRAGGLER_SECONDS * count))
      return;
  }
  for (uint32_t row = 0; row < self->rows->row_count; row++)
    if (close_row(self, row))
      VECTOR_PUSH(&self->large_rows, row);
}

/* False if no worker is left. */
static bool review(scheduler *self) {
  uint32_t lost = 0;
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++)
    lost += check_if_lost(self, &self->hands[worker]);
  pass_on_stalled_rows(self);
  recall_stragglers(self);
  return lost < self->workers->worker_count;
}

static bool has_small_rows(const scheduler *self) {
  return self->next_row < self->rows->row_count || self->open_rows > 0;
}

static void await_reply(scheduler *self) {
  uint32_t worker;
  bytes reply;
  const double seconds = self->awaits_plan ? PLAN_RETRY_SECONDS : REVIEW_EVERY_SECONDS;
  if (!self->workers->receive(self->workers, seconds, &worker, &reply))
    return;
  take_reply(self, worker, &reply);
  VECTOR_FREE(&reply);
}

static sweep_end run_small_rows(scheduler *self) {
  double next_review = 0;
  for (deal_new_rows(self); has_small_rows(self); deal_new_rows(self)) {
    if (!self->rows->carry_on(self->rows->context))
      return SWEEP_STOPPED;
    await_reply(self);
    if (now(self) < next_review)
      continue;
    if (!review(self) && has_small_rows(self))
      return SWEEP_LOST_ALL_WORKERS;
    next_review = now(self) + REVIEW_EVERY_SECONDS;
  }
  return SWEEP_COMPLETE;
}

static sweep_end run_large_rows(scheduler *self) {
  VECTOR_EACH (row, &self->large_rows) {
    if (!self->rows->carry_on(self->rows->context))
      return SWEEP_STOPPED;
    self->rows->run_split(self->rows->context, *row);
  }
  return SWEEP_COMPLETE;
}

sweep_end sweep_schedule(const sweep_rows *rows, transport *workers) {
  scheduler self = {.rows = rows,
                    .workers = workers,
                    .patience = rows->patience > 0 ? rows->patience : DEFAULT_PATIENCE_SECONDS,
                    .states = memory_zeroed(rows->row_count, sizeof *self.states),
                    .hands = memory_zeroed(workers->worker_count, sizeof *self.hands)};
  sweep_end end = run_small_rows(&self);
  workers->cancel(workers);
  if (end == SWEEP_COMPLETE)
    end = run_large_rows(&self);
  VECTOR_FREE(&self.large_rows);
  free(self.states);
  free(self.hands);
  return end;
}

#include "master/event_loop.h"

#include "core/base/usage.h"
#include "master/checkpoint.h"
#include "master/crew.h"
#include "master/dispatch.h"
#include "master/frontier.h"

#include <math.h>

#define TICK_SECONDS 0.1
/* Signals only set a flag, so this is how long one can go unnoticed. */
#define LONGEST_WAIT_SECONDS 0.02

static void report_progress(const run *self, uint64_t resident_bytes) {
  const char *pass = self->current <= STAGE_REACH ? "reach" : "refine";
  const master_progress progress = {.pass = self->culprit == NO_INDEX ? pass : "witness",
                                    .template_pairs = self->known.pairs.count,
                                    .conjuncts =
                                        self->known.context_count + self->known.hazards.count,
                                    .frontier = frontier_size(self) + self->batches_out,
                                    .solver_queries = self->result->statistics.solver_queries,
                                    .resident_bytes = resident_bytes,
                                    .seconds = run_now(self) - self->started};
  self->settings->on_progress(self->settings->progress_context, &progress);
}

static void tick(run *self) {
  const master_settings *settings = self->settings;
  const uint64_t resident_bytes = usage_resident_bytes();
  const uint64_t budget = settings->memory ? settings->memory : settings->master_memory;
  /* Workers in this process keep its budget themselves, since they can first drop their state. */
  const bool is_alone = self->workers->site(self->workers, 0).rank != 0;
  if (is_alone && budget && resident_bytes > budget)
    run_out_of_memory(self, 0, resident_bytes, budget);
  crew_check_silence(self);
  if (settings->on_progress)
    report_progress(self, resident_bytes);
}

static void keep_watch(run *self) {
  const master_settings *settings = self->settings;
  const double now = run_now(self);
  if (settings->requests && atomic_load(&settings->requests->stop))
    run_give_up(self, "interrupted by a signal");
  if (now >= self->deadline)
    run_give_up(self, "the time limit was reached");
  if (settings->task_limit && self->result->statistics.tasks > settings->task_limit &&
      !self->has_ended) {
    self->result->too_large = self->current != STAGE_VACUITY;
    run_give_up(self, "the case is too large for one worker");
  }
  if (now >= self->next_tick) {
    if (self->next_tick > 0)
      tick(self);
    self->next_tick = now + TICK_SECONDS;
  }
  if (!self->has_ended)
    checkpoint_save_if_due(self);
}

void event_loop(run *self, pause_test wants_pause, uint64_t task_mark) {
  const uint32_t culprit = self->culprit;
  while (!self->has_ended && self->culprit == culprit) {
    if (!wants_pause || !wants_pause(self, task_mark))
      dispatch(self);
    if (!self->batches_out)
      return;
    crew_receive(self, fmin(LONGEST_WAIT_SECONDS, fmax(self->deadline - run_now(self), 0)));
    keep_watch(self);
  }
}

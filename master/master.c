/* The stages of a run, in order. */
#include "master/master.h"

#include "core/base/usage.h"
#include "core/symbolic/passes/goals.h"
#include "core/symbolic/steps/state_order.h"
#include "master/checkpoint.h"
#include "master/crew.h"
#include "master/event_loop.h"
#include "master/frontier.h"
#include "master/proof.h"

#include <assert.h>
#include <math.h>

/* Trials grow further apart as the run goes on, so together they cost a fixed share of it. */
enum { TASKS_BEFORE_FIRST_TRIAL = 200, TRIAL_SPACING = 3 };

static bool has_passed(const run *self, uint64_t task_mark) {
  return self->result->statistics.tasks >= task_mark;
}

static bool trial_is_due(const run *self, uint64_t task_mark) {
  return self->may_differ && self->settings->reach == REACH_SEMANTIC && has_passed(self, task_mark);
}

static void seed_property(run *self, stage next) {
  frontier_seed_goals(self, GOAL_ACCEPTANCE, GOAL_ACCEPTANCE + 1);
  frontier_seed_goals(self, GOAL_FIRST_REQUIREMENT, goal_count(self->posed));
  frontier_enter(self, next);
}

static void find_witness(run *self) {
  crew_recall(self);
  self->has_errand = true;
  event_loop(self, NULL, 0);
}

/* Past a real difference the sides drift apart, and the reach pass would go on to pair everything
 * with everything. So look for a witness in what it has found so far. */
static void run_trial(run *self) {
  seed_property(self, STAGE_TRIAL);
  event_loop(self, has_passed, self->result->statistics.tasks + 2 * self->known.pairs.count);
  if (!self->has_ended && self->culprit != NO_INDEX)
    find_witness(self);
  if (self->has_ended)
    return;
  relation_discard_hazards(&self->known);
  self->culprit = NO_INDEX;
  self->epoch++;
  frontier_enter(self, STAGE_REACH);
}

static void run_reach(run *self) {
  uint64_t next_trial = TASKS_BEFORE_FIRST_TRIAL;
  while (!self->has_ended) {
    event_loop(self, trial_is_due, next_trial);
    if (self->has_ended || !frontier_size(self))
      break;
    next_trial = TRIAL_SPACING * self->result->statistics.tasks;
    run_trial(self);
  }
  if (!self->has_ended)
    seed_property(self, STAGE_REFINE);
}

static void run_refine(run *self) {
  if (self->culprit == NO_INDEX)
    event_loop(self, NULL, 0);
  if (self->has_ended)
    return;
  checkpoint_save(self);
  if (self->culprit != NO_INDEX) {
    find_witness(self);
    assert(self->has_ended);
  } else {
    assert(!frontier_size(self) && !self->batches_out);
    proof_conclude(self);
  }
}

static void run_stages(run *self) {
  checkpoint_open_run(self);
  if (self->has_ended)
    return;
  frontier_enter(self, self->current);
  self->has_errand = self->current == STAGE_START;
  if (self->current != STAGE_REFINE)
    run_reach(self);
  if (!self->has_ended)
    run_refine(self);
  if (self->result->outcome == VERDICT_UNDECIDED)
    checkpoint_save(self);
}

static void close_statistics(const run *self, double cpu_at_start) {
  master_statistics *totals = &self->result->statistics;
  totals->template_pairs = self->known.pairs.count;
  totals->conjuncts = self->known.context_count;
  VECTOR_EACH (hazard, &self->known.hazards)
    totals->conjuncts += hazard->goal != GOAL_NO_PACKET;
  totals->seconds = run_now(self) - self->started;
  totals->master_cpu_seconds = usage_thread_cpu_seconds() - cpu_at_start;
  totals->peak_rss_bytes = usage_peak_resident_bytes();
  VECTOR_EACH (member, &totals->workers)
    if (member->rank == 0)
      member->peak_rss_bytes = totals->peak_rss_bytes;
}

void master_run(const problem *task, const master_settings *settings, transport *workers,
                master_result *result, diagnostics *log) {
  *result = (master_result){.outcome = VERDICT_UNDECIDED};
  const double cpu_at_start = usage_thread_cpu_seconds();
  run self = {.posed = task,
              .settings = settings,
              .workers = workers,
              .result = result,
              .log = log,
              .culprit = NO_INDEX,
              .lane_count = 1,
              .started = workers->now(workers)};
  self.deadline = settings->timeout > 0 ? self.started + settings->timeout : INFINITY;
  EACH_SIDE (which)
    state_ranks(&task->parsers[which], &self.ranks[which]);
  crew_init(&self);
  run_stages(&self);
  crew_free(&self);
  close_statistics(&self, cpu_at_start);
  relation_free(&self.known);
  for (uint32_t lane = 0; lane < self.lane_count; lane++)
    VECTOR_FREE(&self.lanes[lane].queue);
  VECTOR_FREE(&self.probe_queue);
  EACH_SIDE (which)
    VECTOR_FREE(&self.ranks[which]);
}

void master_result_free(master_result *result) {
  free(result->reason);
  witness_free(&result->example);
  certificate_free(&result->proof);
  VECTOR_FREE(&result->statistics.workers);
  *result = (master_result){.outcome = VERDICT_UNDECIDED};
}

#include "master/hunts.h"

enum { TASKS_BEFORE_HUNT = 1000, TASKS_PER_SOLVER_QUERY = 50 };

static bool difference_is_suspected(const run *self) {
  if (self->settings->reach != REACH_SEMANTIC || self->current == STAGE_VACUITY)
    return false;
  return self->may_differ || self->needs_solver ||
         (self->current == STAGE_REFINE && self->known.hazards.count);
}

bool hunt_precedes_solver(const run *self) {
  return !self->result->statistics.hunts && self->settings->reach == REACH_SEMANTIC &&
         (self->current == STAGE_REFINE || difference_is_suspected(self));
}

/* Hunts grow further apart, so they take an ever smaller share of a long proof. */
bool hunt_is_due(const run *self) {
  const master_statistics *totals = &self->result->statistics;
  const uint64_t work = totals->tasks + TASKS_PER_SOLVER_QUERY * totals->solver_queries;
  const uint32_t chosen = self->settings->tasks_before_hunt;
  const uint64_t first = chosen ? chosen : TASKS_BEFORE_HUNT, next = totals->hunts + 1;
  return difference_is_suspected(self) &&
         ((self->needs_solver && next == 1) || work >= next * next * first);
}

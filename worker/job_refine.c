/* TASK_REFINE. A held pair takes in only hazards that the master has committed: one found here may
 * belong to a batch that never commits. */
#include "worker/job.h"

#include "core/symbolic/passes/parking.h"

#include <string.h>

static hazard_set *set_for_goal(held_pair *held, uint32_t goal) {
  size_t low = 0, high = held->goals.count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (held->goals.items[middle] < goal)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == held->goals.count || held->goals.items[low] != goal) {
    const size_t later = held->goals.count - low;
    VECTOR_PUSH(&held->goals, goal);
    VECTOR_PUSH(&held->sets, (hazard_set){0});
    memmove(held->goals.items + low + 1, held->goals.items + low, later * sizeof goal);
    memmove(held->sets.items + low + 1, held->sets.items + low, later * sizeof(hazard_set));
    held->goals.items[low] = goal;
    held->sets.items[low] = (hazard_set){0};
  }
  return &held->sets.items[low];
}

/* NULL if the task relies on something that has been dropped. */
static held_pair *find_pair(worker_job *job, const engine_task *work) {
  const uint32_t number = work->pair_number;
  if (work->subject.size == 0) {
    const uint32_t place = interner_find(&job->pair_numbers, &number, sizeof number);
    const bool is_current = place != NO_INDEX && job->held.items[place].hazard_count == work->known;
    return is_current ? &job->held.items[place] : NULL;
  }
  const uint32_t place = interner_add(&job->pair_numbers, &number, sizeof number);
  if (place == job->held.count)
    VECTOR_PUSH(&job->held, (held_pair){.known = CONTEXT_OF_ALL});
  held_pair_free(&job->held.items[place]);
  return &job->held.items[place];
}

static bool catch_up(engine *symbolic, const engine_task *work, held_pair *held) {
  if (work->subject.size) {
    if (!context_unpack(symbolic, work->subject, &work->pair, &held->known))
      return false;
    parking_wake_all(symbolic, &held->known);
  }
  VECTOR_EACH (unseen, &work->unseen) {
    const term hazard = engine_unpack_formula(symbolic, unseen->formula, pair_window(&work->pair));
    if (hazard == NO_TERM)
      return false;
    hazard_set_add(symbolic, set_for_goal(held, unseen->goal), hazard);
    held->hazard_count++;
  }
  return true;
}

typedef struct {
  worker_job *job;
  const engine_task *work;
  task_answer *answer;
  held_pair *held;
  term unacceptable; /* Where acceptance breaks, no other goal matters. */
  leap step;
  uint32_t move_of_step; /* NO_INDEX before the first. */
} refinement;

/* NO_TERM if the candidate is malformed. */
static term pull_back(refinement *self, const hazard_candidate *candidate) {
  engine *symbolic = &self->job->symbolic;
  const template_pair *pair = &self->work->pair;
  const context *known = &self->held->known;
  const way_out way = candidate->way;
  if (pair_is_final(pair))
    return hazard_at_end(symbolic, pair, known, candidate->after.goal);
  if (self->move_of_step != way.move &&
      !leap_follow(symbolic, pair, &known->facts, way, &self->step))
    return NO_TERM;
  self->move_of_step = way.move;
  if (!leap_has_exits(&self->step, way.exits))
    return NO_TERM;
  const template_pair target = leap_target(&self->step, way.exits);
  const term after =
      engine_unpack_formula(symbolic, candidate->after.formula, pair_window(&target));
  return after == NO_TERM ? NO_TERM : hazard_before(&self->step, known, way.exits, after);
}

static void keep_if_new(refinement *self, uint32_t goal, term hazard, const index_list *causes) {
  engine *symbolic = &self->job->symbolic;
  const context *known = &self->held->known;
  if (hazard == TERM_FALSE ||
      !hazard_is_new(symbolic, known, hazard, set_for_goal(self->held, goal), self->unacceptable))
    return;
  hazard = hazard_simplify(symbolic, known, hazard);
  if (goal == GOAL_ACCEPTANCE && !term_at(&symbolic->terms, hazard).has_locals)
    self->unacceptable = term_or(&symbolic->terms, self->unacceptable, hazard);
  const bool holds_initially =
      pair_is_start(symbolic->task, &self->work->pair) &&
      decider_satisfiable(&symbolic->judge, engine_at_start(symbolic, hazard), NULL);
  const goal_hazard packed = {goal, engine_pack(symbolic, &hazard, 1, &self->job->packed)};
  VECTOR_PUSH(&self->answer->hazards,
              (found_hazard){packed, holds_initially, (uint32_t)causes->count});
  VECTOR_EACH (cause, causes)
    VECTOR_PUSH(&self->answer->causes, *cause);
}

/* One goal's candidates become one hazard, so that R grows with pairs and not with paths. Returns
 * where the next goal starts, or NO_INDEX for a malformed candidate. */
static uint32_t refine_goal(refinement *self, uint32_t first) {
  term_store *terms = &self->job->symbolic.terms;
  const hazard_candidate *candidates = self->work->candidates.items;
  const uint32_t goal = candidates[first].after.goal;
  term any = TERM_FALSE, latest = TERM_FALSE;
  index_list causes = {0};
  uint32_t next = first;
  for (; next < self->work->candidates.count && candidates[next].after.goal == goal; next++) {
    if (self->unacceptable == TERM_TRUE)
      continue;
    latest = pull_back(self, &candidates[next]);
    if (latest == NO_TERM)
      break;
    if (term_at(terms, latest).has_locals) {
      keep_if_new(self, goal, latest, &(index_list){(uint32_t[]){next}, 1, 1});
    } else if (latest != TERM_FALSE) {
      any = term_or(terms, any, latest);
      VECTOR_PUSH(&causes, next);
    }
  }
  keep_if_new(self, goal, any, &causes);
  VECTOR_FREE(&causes);
  return latest == NO_TERM ? NO_INDEX : next;
}

bool job_refine(worker_job *job, const engine_task *work, task_answer *answer) {
  held_pair *held = find_pair(job, work);
  answer->affirmative = held != NULL;
  if (!held)
    return true;
  if (!catch_up(&job->symbolic, work, held))
    return false;
  refinement self = {.job = job,
                     .work = work,
                     .answer = answer,
                     .held = held,
                     .unacceptable = set_for_goal(held, GOAL_ACCEPTANCE)->plain,
                     .move_of_step = NO_INDEX};
  uint32_t next = 0;
  while (next < work->candidates.count)
    next = refine_goal(&self, next);
  return next != NO_INDEX;
}

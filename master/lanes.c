#include "master/lanes.h"

#include "core/symbolic/passes/goals.h"

/* Neighbouring goals are often fields of one header, and share their formulas. */
enum { GOALS_TOGETHER = 8, MOST_SLOTS = 1 << 22 };

static uint32_t goals_together(const run *self) {
  return self->settings->goals_together ? self->settings->goals_together : GOALS_TOGETHER;
}

static uint32_t lanes_wanted(const run *self) {
  const size_t limits[] = {self->workers->worker_count,
                           self->posed->requirements.count / goals_together(self),
                           MOST_SLOTS / self->known.pairs.count};
  size_t count = MOST_LANES - 1;
  for (size_t i = 0; i < COUNT_OF(limits); i++)
    count = limits[i] < count ? limits[i] : count;
  return count > 1 ? 1 + (uint32_t)count : 1;
}

void lanes_open(run *self) {
  relation *known = &self->known;
  if (!known->pairs.count || (self->lane_count = lanes_wanted(self)) == 1)
    return;
  if (self->recruited < self->lane_count - 1)
    self->recruited = self->lane_count - 1;
  while (known->slots.count < self->lane_count * known->pairs.count)
    VECTOR_PUSH(&known->slots, EMPTY_SLOT);
  for (uint32_t pair = 0; pair < known->pairs.count; pair++) {
    candidate_list all = known->slots.items[pair].candidates;
    known->slots.items[pair] = EMPTY_SLOT;
    VECTOR_EACH (next, &all)
      VECTOR_PUSH(&known->slots.items[lanes_slot(self, pair, next->goal)].candidates, *next);
    VECTOR_FREE(&all);
  }
}

uint32_t lane_of_goal(const run *self, uint32_t goal) {
  if (self->lane_count == 1 || goal < GOAL_FIRST_REQUIREMENT)
    return 0;
  return 1 + (goal - GOAL_FIRST_REQUIREMENT) / goals_together(self) % (self->lane_count - 1);
}

uint32_t lanes_slot(const run *self, uint32_t pair, uint32_t goal) {
  return lane_of_goal(self, goal) * (uint32_t)self->known.pairs.count + pair;
}

static bool is_done(const run *self, uint32_t lane) {
  return !self->lanes[lane].queue.count && !self->lanes[lane].batches_out;
}

bool lane_is_ready(const run *self, uint32_t lane) {
  return self->lanes[lane].queue.count && (lane == 0 || is_done(self, 0));
}

bool lane_admits(const run *self, uint32_t lane, uint32_t worker) {
  if (lane == 0)
    return true;
  const uint32_t home = 1 + worker % (self->lane_count - 1);
  return lane == home || is_done(self, home);
}

#include "master/lease.h"

#include "core/symbolic/passes/goals.h"
#include "master/frontier.h"
#include "master/lanes.h"
#include "master/trail_task.h"

/* A pair with more work than this is shared among workers, goal by goal. */
#define BUSY_PAIR_SECONDS 0.004

static void describe_reach(const pair_record *record, lease *held, engine_task *work) {
  held->taken = record->arrivals.count;
  held->loops = record->has_looping_arrival;
  work->subject = view_of(&record->context);
  work->trips = record->trips + held->loops;
  VECTOR_EACH (arrival, &record->arrivals)
    VECTOR_PUSH(&work->arrivals, view_of(arrival));
}

/* By goal, and then by edge, which keeps the candidates of one move together. */
static int candidate_compare(const void *first, const void *second) {
  const candidate *a = first, *b = second;
  if (a->goal != b->goal)
    return a->goal < b->goal ? -1 : 1;
  return (a->edge > b->edge) - (a->edge < b->edge);
}

static void take_candidates(const run *self, slot_record *owed, lease *held) {
  held->candidates = owed->candidates;
  owed->candidates = (candidate_list){0};
  VECTOR_SORT(&held->candidates, candidate_compare);
  if (self->workers->worker_count == 1)
    return;
  const candidate *all = held->candidates.items;
  size_t kept = 1;
  while (kept < held->candidates.count &&
         (all[kept].goal == all[kept - 1].goal ||
          (double)kept * run_seconds_each(self, TASK_REFINE) < BUSY_PAIR_SECONDS))
    kept++;
  for (size_t i = kept; i < held->candidates.count; i++)
    VECTOR_PUSH(&owed->candidates, all[i]);
  held->candidates.count = kept;
}

static void send_unseen(run *self, uint32_t slot, uint32_t worker, engine_task *work) {
  const relation *known = &self->known;
  const pair_record *record = &known->pairs.items[slot_pair(known, slot)];
  slot_record *owed = &known->slots.items[slot];
  const uint32_t generation = self->crew[worker].generation;
  if (owed->holder != worker || owed->holder_generation != generation) {
    self->result->statistics.moved_pairs += owed->holder != worker && owed->holder != NO_INDEX;
    owed->holder = worker;
    owed->holder_generation = generation;
    owed->hazards_sent = owed->hazards_passed = 0;
    work->subject = view_of(&record->context);
  }
  work->known = owed->hazards_sent;
  for (; owed->hazards_passed < record->hazards.count; owed->hazards_passed++) {
    const uint32_t hazard = record->hazards.items[owed->hazards_passed];
    const uint32_t goal = known->hazards.items[hazard].goal;
    if (goal == GOAL_ACCEPTANCE || lane_of_goal(self, goal) == slot_lane(known, slot))
      VECTOR_PUSH(&work->unseen, (goal_hazard){goal, relation_formula_of(known, hazard)});
  }
  owed->hazards_sent += (uint32_t)work->unseen.count;
}

static void describe_refine(run *self, uint32_t worker, lease *held, engine_task *work) {
  slot_record *owed = &self->known.slots.items[held->number];
  owed->visits++;
  held->commits = owed->commits;
  held->taken = self->known.pairs.items[slot_pair(&self->known, held->number)].hazards.count;
  take_candidates(self, owed, held);
  /* The other goals matter only where acceptance holds, so the rest of them wait for that one. */
  if (held->candidates.count && held->candidates.items[0].goal != GOAL_ACCEPTANCE)
    frontier_offer_slot(self, held->number);
  work->pair_number = held->number;
  send_unseen(self, held->number, worker, work);
  VECTOR_RESERVE(&work->candidates, held->candidates.count);
  VECTOR_EACH (next, &held->candidates) {
    hazard_candidate described = {.after.goal = next->goal};
    if (next->hazard != NO_INDEX) {
      described.after.formula = relation_formula_of(&self->known, next->hazard);
      described.way = self->known.edges.items[next->edge].way;
    }
    VECTOR_PUSH(&work->candidates, described);
  }
}

lease lease_take(run *self, task_kind kind, uint32_t number, uint32_t worker, bytes *out) {
  lease held = {.number = number};
  engine_task work = {.kind = kind};
  if (task_is_for_pair(kind)) {
    const pair_record *record = &self->known.pairs.items[slot_pair(&self->known, number)];
    self->known.slots.items[number].is_queued = false;
    self->known.slots.items[number].leases++;
    work.pair = record->pair;
    if (kind == TASK_REACH)
      describe_reach(record, &held, &work);
    else
      describe_refine(self, worker, &held, &work);
  } else if (kind == TASK_PROBE) {
    work.subject = interner_key(&self->known.conditions, number);
  } else if (kind == TASK_HUNT) {
    work.seed = number;
  } else {
    self->has_errand = false;
    if (kind == TASK_WITNESS)
      trail_task_describe(self, &work);
  }
  task_encode(out, &work);
  task_free(&work);
  return held;
}

void lease_give_back(run *self, task_kind kind, lease *held) {
  if (task_is_for_pair(kind)) {
    slot_record *owed = &self->known.slots.items[held->number];
    VECTOR_EACH (next, &held->candidates)
      VECTOR_PUSH(&owed->candidates, *next);
    owed->leases--;
    owed->holder = NO_INDEX;
    frontier_offer_slot(self, held->number);
  } else if (kind == TASK_PROBE) {
    frontier_offer_probe(self, held->number);
  } else if (kind != TASK_HUNT) {
    self->has_errand = true;
  }
  VECTOR_FREE(&held->candidates);
}

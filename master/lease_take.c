#include "master/lease.h"

#include "core/symbolic/passes/goals.h"
#include "master/frontier.h"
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

static void take_candidates(const run *self, pair_record *record, lease *held) {
  held->candidates = record->candidates;
  record->candidates = (candidate_list){0};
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
    VECTOR_PUSH(&record->candidates, all[i]);
  held->candidates.count = kept;
}

static void send_unseen(run *self, pair_record *record, uint32_t worker, engine_task *work) {
  const uint32_t generation = self->crew[worker].generation;
  if (record->holder != worker || record->holder_generation != generation) {
    self->result->statistics.moved_pairs += record->holder != worker && record->holder != NO_INDEX;
    record->holder = worker;
    record->holder_generation = generation;
    record->hazards_sent = 0;
    work->subject = view_of(&record->context);
  }
  work->known = record->hazards_sent;
  for (; record->hazards_sent < record->hazards.count; record->hazards_sent++) {
    const uint32_t hazard = record->hazards.items[record->hazards_sent];
    VECTOR_PUSH(&work->unseen, (goal_hazard){self->known.hazards.items[hazard].goal,
                                             relation_formula_of(&self->known, hazard)});
  }
}

static void describe_refine(run *self, uint32_t worker, lease *held, engine_task *work) {
  pair_record *record = &self->known.pairs.items[held->number];
  record->visits++;
  held->taken = record->hazards.count;
  take_candidates(self, record, held);
  /* The other goals matter only where acceptance holds, so the rest of them wait for that one. */
  if (held->candidates.count && held->candidates.items[0].goal != GOAL_ACCEPTANCE)
    frontier_offer_pair(self, held->number);
  work->pair_number = held->number;
  send_unseen(self, record, worker, work);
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
  if (kind == TASK_REACH || kind == TASK_REFINE) {
    pair_record *record = &self->known.pairs.items[number];
    record->is_queued = false;
    record->leases++;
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
  if (kind == TASK_REACH || kind == TASK_REFINE) {
    pair_record *record = &self->known.pairs.items[held->number];
    VECTOR_EACH (next, &held->candidates)
      VECTOR_PUSH(&record->candidates, *next);
    record->leases--;
    record->holder = NO_INDEX;
    frontier_offer_pair(self, held->number);
  } else if (kind == TASK_PROBE) {
    frontier_offer_probe(self, held->number);
  } else if (kind != TASK_HUNT) {
    self->has_errand = true;
  }
  VECTOR_FREE(&held->candidates);
}

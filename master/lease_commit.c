#include "master/lease.h"

#include "master/frontier.h"
#include "master/lanes.h"

#include <string.h>

bool lease_fits(task_kind kind, const lease *held, const task_answer *answer) {
  if (kind == TASK_REFINE) {
    const uint32_t *cause = answer->causes.items;
    VECTOR_EACH (found, &answer->hazards)
      for (uint32_t i = 0; i < found->cause_count; i++, cause++)
        if (*cause >= held->candidates.count ||
            held->candidates.items[*cause].goal != found->hazard.goal)
          return false;
  }
  return true;
}

static void commit_start(run *self, const task_answer *answer) {
  if (!answer->affirmative) {
    diagnostics_set_error(self->log, NO_POSITION,
                          "no initial values satisfy --assume, so there is nothing to prove");
    run_end(self, VERDICT_ERROR);
    return;
  }
  frontier_enter(self, STAGE_REACH);
  const template_pair start = pair_at_start(self->posed);
  frontier_arrive(self, NO_INDEX, &start, answer->context);
  if (self->settings->reach == REACH_NONE) {
    frontier_arrive_everywhere(self, answer->context);
    if (self->has_ended)
      self->current = STAGE_START;
  }
}

static void follow_edge(run *self, uint32_t from, way_out way, const template_pair *target,
                        byte_view arrival, bool is_surely_new) {
  const uint32_t to = frontier_arrive(self, from, target, arrival);
  if (is_surely_new || !relation_has_edge(&self->known, from, way))
    relation_add_edge(&self->known, from, way, to);
}

static void await_probe(run *self, uint32_t from, const found_successor *next) {
  const size_t known_probes = self->known.probes.count;
  const uint32_t number = relation_probe(&self->known, next->condition);
  probe_record *probe = &self->known.probes.items[number];
  if (number == known_probes) {
    probe->is_likely = next->is_likely;
    frontier_offer_probe(self, number);
  }
  if (probe->status == PROBE_OPEN)
    VECTOR_PUSH(&probe->waiting,
                (waiting_successor){from, next->way, next->target, bytes_of(next->arrival)});
  else if (probe->status == PROBE_SATISFIABLE)
    follow_edge(self, from, next->way, &next->target, next->arrival, false);
}

static void drop_arrivals(pair_record *record, size_t count) {
  for (size_t i = 0; i < count; i++)
    VECTOR_FREE(&record->arrivals.items[i]);
  record->arrivals.count -= count;
  memmove(record->arrivals.items, record->arrivals.items + count,
          record->arrivals.count * sizeof *record->arrivals.items);
  if (!record->arrivals.count) {
    VECTOR_FREE(&record->arrivals);
    record->has_looping_arrival = false;
  }
}

static void commit_reach(run *self, const lease *held, const task_answer *answer) {
  pair_record *record = &self->known.pairs.items[held->number];
  const bool is_first = record->context.count == 0;
  drop_arrivals(record, held->taken);
  if (!answer->affirmative)
    return;
  record->trips += held->loops;
  relation_set_context(&self->known, held->number, answer->context);
  VECTOR_EACH (next, &answer->successors) {
    if (next->condition.size)
      await_probe(self, held->number, next);
    else
      follow_edge(self, held->number, next->way, &next->target, next->arrival, is_first);
  }
}

static void commit_probe(run *self, const lease *held, const task_answer *answer) {
  probe_record *probe = &self->known.probes.items[held->number];
  probe->status = answer->affirmative ? PROBE_SATISFIABLE : PROBE_UNSATISFIABLE;
  if (answer->affirmative)
    VECTOR_EACH (next, &probe->waiting)
      follow_edge(self, next->from, next->way, &next->target, view_of(&next->arrival), false);
  probe_release_waiting(probe);
}

static bool was_added_meanwhile(const relation *known, const lease *held, uint32_t goal,
                                uint32_t formula) {
  if (known->slots.items[held->number].commits == held->commits)
    return false;
  const index_list *hazards = &known->pairs.items[slot_pair(known, held->number)].hazards;
  for (size_t i = held->taken; i < hazards->count; i++) {
    const hazard_record *other = &known->hazards.items[hazards->items[i]];
    if (other->goal == goal && other->formula == formula)
      return true;
  }
  return false;
}

static void offer_to_predecessors(run *self, uint32_t hazard) {
  relation *known = &self->known;
  const hazard_record *added = &known->hazards.items[hazard];
  for (uint32_t at = known->pairs.items[added->pair].first_in; at != NO_INDEX;
       at = known->edges.items[at].next_in) {
    const uint32_t slot = lanes_slot(self, known->edges.items[at].from, added->goal);
    VECTOR_PUSH(&known->slots.items[slot].candidates, (candidate){added->goal, hazard, at});
    if (!known->slots.items[slot].leases)
      frontier_offer_slot(self, slot);
  }
}

static void commit_hazard(run *self, const lease *held, const found_hazard *found,
                          const uint32_t *causes) {
  relation *known = &self->known;
  const goal_hazard packed = found->hazard;
  const uint32_t formula = interner_add(&known->formulas, packed.formula.data, packed.formula.size);
  if (was_added_meanwhile(known, held, packed.goal, formula)) {
    self->result->statistics.redundant_conjuncts++;
    return;
  }
  const uint32_t pair = slot_pair(known, held->number);
  const uint32_t cause_count =
      pair_is_final(&known->pairs.items[pair].pair) ? 0 : found->cause_count;
  for (uint32_t i = 0; i < cause_count; i++)
    VECTOR_PUSH(&known->causes, held->candidates.items[causes[i]]);
  const uint32_t hazard = relation_add_hazard(known, pair, packed.goal, formula, cause_count);
  if (found->holds_initially && self->culprit == NO_INDEX)
    self->culprit = hazard;
  offer_to_predecessors(self, hazard);
}

static void commit_refine(run *self, const lease *held, const task_answer *answer) {
  const uint32_t *causes = answer->causes.items;
  VECTOR_EACH (found, &answer->hazards) {
    commit_hazard(self, held, found, causes);
    if (found->cause_count)
      causes += found->cause_count;
  }
  self->known.slots.items[held->number].commits++;
}

/* The interpreter has the last word. A trial works from unfinished contexts, so it may be wrong. */
static void commit_witness(run *self, task_kind kind, task_answer *answer) {
  if (answer->affirmative && witness_confirm(self->posed, &answer->example)) {
    self->result->example = answer->example;
    answer->example = (witness){0};
    run_end(self, VERDICT_REFUTED);
  } else if (kind == TASK_WITNESS && self->current != STAGE_TRIAL) {
    run_give_up(self, "internal error: the parsers seem to differ, but no witness survives replay");
  }
}

void lease_commit(run *self, task_kind kind, lease *held, task_answer *answer) {
  if (kind == TASK_REFINE && !answer->affirmative) {
    lease_give_back(self, kind, held);
    return;
  }
  switch (kind) {
  case TASK_START: commit_start(self, answer); break;
  case TASK_REACH: commit_reach(self, held, answer); break;
  case TASK_PROBE: commit_probe(self, held, answer); break;
  case TASK_REFINE: commit_refine(self, held, answer); break;
  default: commit_witness(self, kind, answer);
  }
  if (task_is_for_pair(kind) && --self->known.slots.items[held->number].leases == 0)
    frontier_offer_slot(self, held->number);
  self->result->statistics.tasks++;
  VECTOR_FREE(&held->candidates);
}

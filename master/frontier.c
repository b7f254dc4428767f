#include "master/frontier.h"

#include "core/symbolic/passes/goals.h"
#include "master/lanes.h"

/* After this many visits a pair waits for the next round, so that a loop which settles slowly does
 * not hide a difference nearer the start. */
enum { VISITS_PER_ROUND = 8 };
enum { MOST_PAIRS_WITHOUT_REACH = 1 << 23 };

static uint32_t pair_rank(const run *self, const template_pair *pair) {
  uint32_t sum = 0;
  EACH_SIDE (which) {
    const index_list *ranks = &self->ranks[which];
    sum += state_is_running(pair->states[which]) ? ranks->items[pair->states[which]]
                                                 : VECTOR_LAST(ranks);
  }
  return sum;
}

static uint64_t pair_level(const run *self, const pair_record *record, uint32_t visits) {
  const uint32_t rank = pair_rank(self, &record->pair);
  /* Sides that have parted go first: they lead to a witness, while sides that merely drift apart
   * lead to ever more pairs. */
  if (self->current == STAGE_REACH)
    return (uint64_t)pair_can_agree(&record->pair) << 32 | rank;
  /* One accepted packet is enough, so head straight for the start. */
  const uint32_t order = self->current == STAGE_VACUITY ? rank : UINT32_MAX - rank;
  return (uint64_t)(visits / VISITS_PER_ROUND) << 32 | order;
}

size_t frontier_work_at(const run *self, uint32_t slot) {
  return self->current == STAGE_REACH ? self->known.pairs.items[slot].arrivals.count
                                      : self->known.slots.items[slot].candidates.count;
}

void frontier_offer_slot(run *self, uint32_t slot) {
  const pair_record *record = &self->known.pairs.items[slot_pair(&self->known, slot)];
  slot_record *owed = &self->known.slots.items[slot];
  if (!frontier_work_at(self, slot) || owed->is_queued)
    return;
  owed->is_queued = true;
  work_queue_put(&self->lanes[slot_lane(&self->known, slot)].queue,
                 (queued_work){pair_level(self, record, owed->visits), slot});
}

size_t frontier_size(const run *self) {
  size_t size = self->probe_queue.count;
  for (uint32_t lane = 0; lane < self->lane_count; lane++)
    size += self->lanes[lane].queue.count;
  return size;
}

/* Likely probes open the way to further pairs, and so to more probes to run in parallel. */
void frontier_offer_probe(run *self, uint32_t probe) {
  work_queue_put(&self->probe_queue,
                 (queued_work){!self->known.probes.items[probe].is_likely, probe});
}

static void note_final_pair(run *self, const template_pair *pair) {
  self->may_differ |= pair_is_final(pair) && !pair_can_agree(pair);
}

void frontier_enter(run *self, stage next) {
  self->current = next;
  if (next == STAGE_REFINE)
    lanes_open(self);
  self->probe_queue.count = 0;
  for (uint32_t lane = 0; lane < self->lane_count; lane++)
    self->lanes[lane].queue.count = 0;
  VECTOR_EACH (record, &self->known.pairs)
    note_final_pair(self, &record->pair);
  for (uint32_t slot = 0; slot < self->known.slots.count; slot++) {
    self->known.slots.items[slot].is_queued = self->known.slots.items[slot].was_early = false;
    frontier_offer_slot(self, slot);
  }
  for (uint32_t probe = 0; next == STAGE_REACH && probe < self->known.probes.count; probe++)
    if (self->known.probes.items[probe].status == PROBE_OPEN)
      frontier_offer_probe(self, probe);
}

uint32_t frontier_arrive(run *self, uint32_t from, const template_pair *target, byte_view arrival) {
  const uint32_t pair = relation_pair(&self->known, target);
  if (!relation_add_arrival(&self->known, pair, arrival))
    return pair;
  note_final_pair(self, target);
  pair_record *record = &self->known.pairs.items[pair];
  /* Ranks cannot rise all the way round a loop. */
  if (from != NO_INDEX &&
      pair_rank(self, &self->known.pairs.items[from].pair) >= pair_rank(self, target))
    record->has_looping_arrival = true;
  if (!self->known.slots.items[pair].leases)
    frontier_offer_slot(self, pair);
  return pair;
}

typedef struct {
  uint32_t state, buffered;
} template;

typedef VECTOR(template) template_list;

/* Stops early once there are too many. */
static void list_templates(const automaton *parser, template_list *templates) {
  VECTOR_PUSH(templates, (template){STATE_ACCEPT, 0});
  VECTOR_PUSH(templates, (template){STATE_REJECT, 0});
  for (uint32_t number = 0; number < parser->states.count; number++) {
    template next = {number, 0};
    do
      VECTOR_PUSH(templates, next);
    while (++next.buffered < parser->states.items[number].need &&
           templates->count <= MOST_PAIRS_WITHOUT_REACH);
  }
}

void frontier_arrive_everywhere(run *self, byte_view arrival) {
  template_list templates[2] = {0};
  EACH_SIDE (which)
    list_templates(&self->posed->parsers[which], &templates[which]);
  if (templates[LEFT].count * templates[RIGHT].count > MOST_PAIRS_WITHOUT_REACH)
    run_give_up(self, "--reach none would start from more than the limit of %d template pairs",
                MOST_PAIRS_WITHOUT_REACH);
  for (size_t i = 0; i < templates[LEFT].count && !self->has_ended; i++) {
    const template left = templates[LEFT].items[i];
    VECTOR_EACH (right, &templates[RIGHT]) {
      template_pair pair = {{left.state, right->state}, {left.buffered, right->buffered}, 0, 0};
      pair_normalise(&pair);
      if (!pair_is_settled(self->posed, &pair))
        frontier_arrive(self, NO_INDEX, &pair, arrival);
    }
  }
  EACH_SIDE (which)
    VECTOR_FREE(&templates[which]);
}

void frontier_seed_goals(run *self, uint32_t first, size_t end) {
  for (uint32_t pair = 0; pair < self->known.pairs.count; pair++) {
    const pair_record *record = &self->known.pairs.items[pair];
    if (!pair_is_final(&record->pair) || !record->context.count)
      continue;
    for (uint32_t goal = first; goal < end; goal++)
      if (goal == GOAL_ACCEPTANCE || pair_can_agree(&record->pair))
        VECTOR_PUSH(&self->known.slots.items[lanes_slot(self, pair, goal)].candidates,
                    (candidate){goal, NO_INDEX, NO_INDEX});
  }
}

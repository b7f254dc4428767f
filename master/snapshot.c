/* A flat run of msgpack values, in which a list is a count and then its items: the stage and the
 * number of tasks; the pairs, edges and probes; and in STAGE_REFINE the formulas, the hazards, the
 * candidates and the culprit. */
#include "master/snapshot.h"

#include "core/symbolic/passes/goals.h"

static void put_graph(const relation *known, bytes *out) {
  wire_put_uint(out, known->pairs.count);
  VECTOR_EACH (record, &known->pairs) {
    wire_put_pair(out, &record->pair);
    wire_put_view(out, view_of(&record->context));
    wire_put_uint(out, record->trips);
    wire_put_bool(out, record->has_looping_arrival);
    wire_put_uint(out, record->arrivals.count);
    VECTOR_EACH (arrival, &record->arrivals)
      wire_put_view(out, view_of(arrival));
  }
  wire_put_uint(out, known->edges.count);
  VECTOR_EACH (link, &known->edges) {
    wire_put_uint(out, link->from);
    wire_put_way(out, link->way);
    wire_put_uint(out, link->to);
  }
}

static byte_view get_context(wire_reader *in) {
  const byte_view packed = wire_get_bytes(in);
  wire_require(in, packed.size > 0);
  return packed;
}

static void get_pair_record(run *self, wire_reader *in) {
  relation *known = &self->known;
  const template_pair pair = wire_get_pair(in, self->posed);
  const size_t expected = known->pairs.count;
  const uint32_t number = relation_pair(known, &pair);
  const byte_view context = wire_get_bytes(in);
  if (context.size)
    relation_set_context(known, number, context);
  pair_record *record = &known->pairs.items[number];
  record->trips = wire_get_u32(in);
  record->has_looping_arrival = wire_get_bool(in);
  WIRE_EACH_COUNTED (in)
    VECTOR_PUSH(&record->arrivals, bytes_of(get_context(in)));
  wire_require(in, number == expected && (context.size || record->arrivals.count));
  wire_require(in, self->current == STAGE_REACH || !record->arrivals.count);
}

static uint32_t get_expanded_pair(const relation *known, wire_reader *in) {
  const uint32_t number = wire_get_below(in, known->pairs.count);
  wire_require(in, !in->failed && known->pairs.items[number].context.count);
  return number;
}

static void get_graph(run *self, wire_reader *in) {
  relation *known = &self->known;
  WIRE_EACH_COUNTED (in)
    get_pair_record(self, in);
  wire_require(in, known->pairs.count ? pair_is_start(self->posed, &known->pairs.items[0].pair)
                                      : self->current == STAGE_START);
  WIRE_EACH_COUNTED (in) {
    const uint32_t from = get_expanded_pair(known, in);
    const way_out way = wire_get_way(in);
    const uint32_t to = wire_get_below(in, known->pairs.count);
    if (!in->failed)
      relation_add_edge(known, from, way, to);
  }
}

static void put_probes(const relation *known, bytes *out) {
  wire_put_uint(out, known->probes.count);
  for (uint32_t number = 0; number < known->probes.count; number++) {
    const probe_record *probe = &known->probes.items[number];
    wire_put_view(out, interner_key(&known->conditions, number));
    wire_put_uint(out, probe->status);
    wire_put_bool(out, probe->is_likely);
    wire_put_uint(out, probe->waiting.count);
    VECTOR_EACH (next, &probe->waiting) {
      wire_put_uint(out, next->from);
      wire_put_way(out, next->way);
      wire_put_pair(out, &next->target);
      wire_put_view(out, view_of(&next->arrival));
    }
  }
}

static void get_probe(run *self, wire_reader *in) {
  const uint32_t number = relation_probe(&self->known, wire_get_bytes(in));
  probe_record *probe = &self->known.probes.items[number];
  probe->status = wire_get_below(in, PROBE_STATUS_COUNT);
  probe->is_likely = wire_get_bool(in);
  wire_require(in, self->current == STAGE_REACH || probe->status != PROBE_OPEN);
  WIRE_EACH_COUNTED (in) {
    waiting_successor next = {.from = get_expanded_pair(&self->known, in)};
    next.way = wire_get_way(in);
    next.target = wire_get_pair(in, self->posed);
    next.arrival = bytes_of(get_context(in));
    VECTOR_PUSH(&probe->waiting, next);
  }
}

static void put_candidate(bytes *out, candidate next) {
  wire_put_uint(out, next.goal);
  wire_put_uint(out, next.hazard);
  wire_put_uint(out, next.edge);
}

static uint32_t get_goal(const run *self, wire_reader *in) {
  const uint32_t goal = wire_get_below(in, goal_count(self->posed));
  wire_require(in, goal != GOAL_NO_PACKET);
  return goal;
}

static candidate get_candidate(const run *self, wire_reader *in, uint32_t pair) {
  const relation *known = &self->known;
  candidate next = {.goal = get_goal(self, in)};
  next.hazard = wire_get_u32(in);
  next.edge = wire_get_u32(in);
  if (in->failed)
    return next;
  if (pair_is_final(&known->pairs.items[pair].pair))
    wire_require(in, next.hazard == NO_INDEX);
  else
    wire_require(in,
                 next.hazard < known->hazards.count && next.edge < known->edges.count &&
                     known->edges.items[next.edge].from == pair &&
                     known->edges.items[next.edge].to == known->hazards.items[next.hazard].pair);
  return next;
}

static void put_hazards(const relation *known, bytes *out) {
  wire_put_uint(out, known->formulas.keys.count);
  for (uint32_t number = 0; number < known->formulas.keys.count; number++)
    wire_put_view(out, interner_key(&known->formulas, number));
  wire_put_uint(out, known->hazards.count);
  VECTOR_EACH (hazard, &known->hazards) {
    wire_put_uint(out, hazard->pair);
    wire_put_uint(out, hazard->goal);
    wire_put_uint(out, hazard->formula);
    wire_put_uint(out, hazard->cause_count);
    for (uint32_t i = 0; i < hazard->cause_count; i++)
      put_candidate(out, known->causes.items[hazard->first_cause + i]);
  }
}

static void get_hazard(run *self, wire_reader *in) {
  relation *known = &self->known;
  const uint32_t pair = get_expanded_pair(known, in), goal = get_goal(self, in);
  const uint32_t formula = wire_get_below(in, known->formulas.keys.count);
  uint32_t cause_count = 0;
  WIRE_EACH_COUNTED (in) {
    VECTOR_PUSH(&known->causes, get_candidate(self, in, pair));
    wire_require(in, VECTOR_LAST(&known->causes).hazard != NO_INDEX);
    cause_count++;
  }
  if (!in->failed)
    relation_add_hazard(known, pair, goal, formula, cause_count);
}

static void put_candidate_list(const run *self, bytes *out, uint32_t slot,
                               const candidate_list *list) {
  if (!list->count)
    return;
  wire_put_uint(out, list->count);
  wire_put_uint(out, slot_pair(&self->known, slot));
  VECTOR_EACH (next, list)
    put_candidate(out, *next);
}

/* Lists that are not empty, each with its pair, and then a count of zero. */
static void put_candidates(const run *self, bytes *out) {
  for (uint32_t slot = 0; slot < self->known.slots.count; slot++)
    put_candidate_list(self, out, slot, &self->known.slots.items[slot].candidates);
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++)
    for (uint32_t i = 0; i < self->crew[worker].batch_count; i++)
      VECTOR_EACH (held, &self->crew[worker].batches[i].leases)
        put_candidate_list(self, out, held->number, &held->candidates);
  wire_put_uint(out, 0);
}

static void get_refinement(run *self, wire_reader *in) {
  relation *known = &self->known;
  WIRE_EACH_COUNTED (in) {
    const byte_view formula = wire_get_bytes(in);
    const size_t expected = known->formulas.keys.count;
    wire_require(in, interner_add(&known->formulas, formula.data, formula.size) == expected);
  }
  WIRE_EACH_COUNTED (in)
    get_hazard(self, in);
  for (uint32_t count = wire_get_u32(in); count; count = wire_get_u32(in)) {
    const uint32_t pair = get_expanded_pair(known, in);
    for (; count && !in->failed; count--)
      VECTOR_PUSH(&known->slots.items[pair].candidates, get_candidate(self, in, pair));
  }
  self->culprit = wire_get_u32(in);
  wire_require(in, self->culprit == NO_INDEX || self->culprit < known->hazards.count);
}

void snapshot_encode(const run *self, bytes *out) {
  const relation *known = self->current == STAGE_START ? &(relation){0} : &self->known;
  wire_put_uint(out, self->current == STAGE_TRIAL ? STAGE_REACH : self->current);
  wire_put_uint(out, self->result->statistics.tasks);
  put_graph(known, out);
  put_probes(known, out);
  if (self->current != STAGE_REFINE)
    return;
  put_hazards(known, out);
  put_candidates(self, out);
  wire_put_uint(out, self->culprit);
}

bool snapshot_decode(run *self, wire_reader *in) {
  self->current = wire_get_below(in, STAGE_REFINE + 1);
  self->result->statistics.tasks = wire_get_uint(in);
  get_graph(self, in);
  WIRE_EACH_COUNTED (in)
    get_probe(self, in);
  if (self->current == STAGE_REFINE)
    get_refinement(self, in);
  return wire_finished(in) && (self->current != STAGE_START || !self->known.pairs.count);
}

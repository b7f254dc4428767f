#include "master/relation.h"

#include <assert.h>
#include <string.h>

uint32_t relation_pair(relation *self, const template_pair *pair) {
  const uint32_t number = interner_add(&self->pair_numbers, pair, sizeof *pair);
  if (number == self->pairs.count) {
    assert(self->slots.count == number);
    VECTOR_PUSH(&self->pairs,
                (pair_record){.pair = *pair, .first_in = NO_INDEX, .first_out = NO_INDEX});
    VECTOR_PUSH(&self->slots, EMPTY_SLOT);
  }
  return number;
}

uint32_t relation_probe(relation *self, byte_view condition) {
  const uint32_t number = interner_add(&self->conditions, condition.data, condition.size);
  if (number == self->probes.count)
    VECTOR_PUSH(&self->probes, (probe_record){.status = PROBE_OPEN});
  return number;
}

bool relation_has_edge(const relation *self, uint32_t from, way_out way) {
  for (uint32_t at = self->pairs.items[from].first_out; at != NO_INDEX;
       at = self->edges.items[at].next_out)
    if (memcmp(&self->edges.items[at].way, &way, sizeof way) == 0)
      return true;
  return false;
}

void relation_add_edge(relation *self, uint32_t from, way_out way, uint32_t to) {
  if (self->edges.count >= NO_INDEX)
    memory_exhausted();
  pair_record *source = &self->pairs.items[from], *target = &self->pairs.items[to];
  VECTOR_PUSH(&self->edges, (edge){from, to, way, target->first_in, source->first_out});
  source->first_out = target->first_in = (uint32_t)(self->edges.count - 1);
}

void relation_set_context(relation *self, uint32_t pair, byte_view context) {
  bytes *held = &self->pairs.items[pair].context;
  self->context_count += held->count == 0;
  VECTOR_FREE(held);
  *held = bytes_of(context);
}

static bool holds_bytes(const bytes *buffer, byte_view view) {
  return buffer->count == view.size && memcmp(buffer->items, view.data, view.size) == 0;
}

bool relation_add_arrival(relation *self, uint32_t pair, byte_view arrival) {
  pair_record *record = &self->pairs.items[pair];
  if (holds_bytes(&record->context, arrival) ||
      (record->arrivals.count && holds_bytes(&VECTOR_LAST(&record->arrivals), arrival)))
    return false;
  VECTOR_PUSH(&record->arrivals, bytes_of(arrival));
  return true;
}

uint32_t relation_add_hazard(relation *self, uint32_t pair, uint32_t goal, uint32_t formula,
                             uint32_t cause_count) {
  if (self->hazards.count >= NO_INDEX)
    memory_exhausted();
  const uint32_t number = (uint32_t)self->hazards.count;
  VECTOR_PUSH(&self->hazards,
              (hazard_record){pair, goal, formula, cause_count, self->causes.count - cause_count});
  VECTOR_PUSH(&self->pairs.items[pair].hazards, number);
  return number;
}

byte_view relation_formula_of(const relation *self, uint32_t hazard) {
  return interner_key(&self->formulas, self->hazards.items[hazard].formula);
}

void relation_discard_hazards(relation *self) {
  VECTOR_EACH (record, &self->pairs)
    VECTOR_FREE(&record->hazards);
  VECTOR_EACH (slot, &self->slots) {
    VECTOR_FREE(&slot->candidates);
    *slot = EMPTY_SLOT;
  }
  VECTOR_FREE(&self->hazards);
  VECTOR_FREE(&self->causes);
  interner_free(&self->formulas);
}

void probe_release_waiting(probe_record *probe) {
  VECTOR_EACH (next, &probe->waiting)
    VECTOR_FREE(&next->arrival);
  VECTOR_FREE(&probe->waiting);
}

void relation_free(relation *self) {
  relation_discard_hazards(self);
  VECTOR_EACH (record, &self->pairs) {
    VECTOR_FREE(&record->context);
    VECTOR_EACH (arrival, &record->arrivals)
      VECTOR_FREE(arrival);
    VECTOR_FREE(&record->arrivals);
  }
  VECTOR_EACH (probe, &self->probes)
    probe_release_waiting(probe);
  VECTOR_FREE(&self->pairs);
  VECTOR_FREE(&self->slots);
  VECTOR_FREE(&self->probes);
  VECTOR_FREE(&self->edges);
  interner_free(&self->pair_numbers);
  interner_free(&self->conditions);
}

#include "core/symbolic/passes/trail.h"

static bool find_small_model(engine *owner, term formula, valuation *model) {
  if (!decider_satisfiable(&owner->judge, formula, model))
    return false;
  decider_shrink(&owner->judge, formula, model);
  return true;
}

bool trail_begin(trail *self, engine *owner, term hazard) {
  *self = (trail){.owner = owner, .pair = pair_at_start(owner->task)};
  if (!find_small_model(owner, engine_at_start(owner, hazard), &self->store))
    return false;
  for (uint32_t source = 0; source < owner->sources.first_unknown; source++) {
    const span whole = layout_whole(&owner->sources, source);
    const term initial = machine_initial_value(&owner->parsers, whole);
    valuation_set(&self->store, &owner->terms, whole,
                  valuation_evaluate(&self->store, &owner->terms, &owner->memos[1], initial));
  }
  return true;
}

static term packet_bits(const trail *self, uint64_t first, uint32_t count) {
  term_store *terms = &self->owner->terms;
  term result = NO_TERM;
  for (uint32_t done = 0; done < count;) {
    const uint32_t width = count - done < TERM_WORD_BITS ? count - done : TERM_WORD_BITS;
    uint64_t word = 0;
    for (uint32_t i = 0; i < width; i++)
      word = word << 1 | packet_bit(&self->input, first + done++);
    result = term_concat(terms, result, term_word(terms, width, word));
  }
  return result;
}

typedef struct {
  const trail *self;
  uint64_t window_start;
  uint64_t fresh_start; /* Where the locals lie in the packet; UINT64_MAX while they are unknown. */
} viewpoint;

static term concrete_leaf(void *closure, term leaf) {
  const viewpoint *view = closure;
  term_store *terms = &view->self->owner->terms;
  const span bits = term_span(terms, leaf);
  if (bits.source == SOURCE_WINDOW)
    return packet_bits(view->self, view->window_start + bits.offset, bits.width);
  if (bits.source != SOURCE_LOCAL)
    return valuation_get(&view->self->store, terms, bits);
  if (view->fresh_start == UINT64_MAX)
    return leaf;
  return packet_bits(view->self, view->fresh_start + bits.offset, bits.width);
}

static term concretise(viewpoint *view, term symbolic) {
  engine *owner = view->self->owner;
  term_map_clear(&owner->memos[1]);
  return term_rewrite(&owner->terms, &owner->memos[1], symbolic, concrete_leaf, view);
}

static void read_fresh_bits(trail *self, uint32_t count, term formula, const valuation *model) {
  const uint64_t start = self->input.bit_count;
  packet_append_zeros(&self->input, count);
  span_list locals = {0};
  term_map_clear(&self->owner->memos[1]);
  term_append_leaves(&self->owner->terms, &self->owner->memos[1], formula, &locals);
  spans_normalise(&locals);
  VECTOR_EACH (bits, &locals)
    for (uint32_t at = bits->offset; at < span_end(*bits) && at < count; at++)
      packet_set_bit(&self->input, start + at,
                     valuation_get_word(model, (span){SOURCE_LOCAL, at, 1}));
  VECTOR_FREE(&locals);
}

static void apply_updates(trail *self, leap *step, const template_pair *target, viewpoint *view) {
  bindings changes = {0};
  EACH_SIDE (which) {
    for (size_t i = 0; step->firing[which] && i < step->firing[which]->updates.count; i++) {
      const span place = step->firing[which]->updates.items[i].place;
      VECTOR_PUSH(&changes, (binding){place, concretise(view, leap_value(step, target, place))});
    }
  }
  VECTOR_EACH (change, &changes)
    valuation_set(&self->store, &self->owner->terms, change->place, change->value);
  VECTOR_FREE(&changes);
}

bool trail_advance(trail *self, way_out way, byte_view packed_hazard) {
  const bindings no_facts = {0};
  leap step;
  if (!leap_follow(self->owner, &self->pair, &no_facts, way, &step))
    return false;
  const template_pair target = leap_target(&step, way.exits);
  const term hazard = engine_unpack_formula(self->owner, packed_hazard, pair_window(&target));
  const uint64_t read = self->input.bit_count;
  self->too_long |= read + step.taken.fresh > TRAIL_MAX_PACKET_BITS;
  if (hazard == NO_TERM || read + step.taken.fresh > TRAIL_MAX_PACKET_BITS)
    return false;
  viewpoint view = {self, read + self->pair.past_end - pair_window(&self->pair), UINT64_MAX};
  const term formula = concretise(&view, leap_into(&step, way.exits, hazard));
  valuation model = {0};
  const bool leads_there = find_small_model(self->owner, formula, &model);
  if (leads_there) {
    read_fresh_bits(self, step.taken.fresh, formula, &model);
    view.fresh_start = read;
    apply_updates(self, &step, &target, &view);
    self->pair = target;
  }
  valuation_free(&model);
  return leads_there;
}

void witness_assemble(engine *owner, packet *input, const valuation *unknowns, witness *example) {
  if (problem_has_whole_bytes(owner->task))
    packet_append_zeros(input, -input->bit_count % 8);
  example->input = *input;
  *input = (packet){0};
  value_list_append_zeros(&example->unknowns, owner->task->unknown_widths.count);
  for (uint32_t i = 0; i < example->unknowns.count; i++) {
    const span whole = layout_whole(&owner->sources, owner->sources.first_unknown + i);
    term_to_number(&owner->terms, valuation_get(unknowns, &owner->terms, whole),
                   &example->unknowns.items[i]);
  }
}

void trail_free(trail *self) {
  valuation_free(&self->store);
  VECTOR_FREE(&self->input.data);
}

#include "core/symbolic/engine.h"

#include "core/symbolic/terms/term_packing.h"

#include <string.h>

/* A node's share of the tables and maps that grow with it. */
enum { BYTES_PER_TERM = 120, BYTES_PER_BDD_NODE = 60 };

static void open_cache(engine *self, oracle *backend) {
  term_store_init(&self->terms);
  blaster_init(&self->logic, &self->terms, self->options.limits.bdd_steps);
  self->judge = (decider){.terms = &self->terms, .logic = &self->logic, .backend = backend};
  machine_init(&self->parsers, self->task, &self->sources, &self->terms);
}

static void close_cache(engine *self) {
  for (unsigned i = 0; i < 2; i++) {
    term_map_free(&self->side_memos[i]);
    term_map_free(&self->memos[i]);
  }
  machine_free(&self->parsers);
  decider_free(&self->judge);
  blaster_free(&self->logic);
  term_store_free(&self->terms);
}

void engine_init(engine *self, const problem *task, engine_options options, oracle *backend) {
  *self = (engine){.task = task, .options = options};
  layout_init(&self->sources, task);
  open_cache(self, backend);
}

void engine_free(engine *self) {
  close_cache(self);
  liveness_free(&self->live);
  source_groups_free(&self->groups);
  layout_free(&self->sources);
}

void engine_forget(engine *self) {
  close_cache(self);
  open_cache(self, self->judge.backend);
}

size_t engine_cache_bytes(const engine *self) {
  return self->terms.nodes.count * BYTES_PER_TERM +
         self->logic.diagrams.nodes.count * BYTES_PER_BDD_NODE +
         self->logic.bits.count * sizeof(bdd);
}

void engine_live_bits(engine *self, const template_pair *pair, live_kind kind, span_list *bits) {
  if (!self->live.sets[LIVE_FOR_CONTROL][LEFT].count)
    liveness_init(&self->live, &self->parsers, engine_groups(self));
  liveness_at_pair(&self->live, pair, kind, bits);
}

static term initial_leaf(void *context, term leaf) {
  engine *self = context;
  return machine_initial_value(&self->parsers, term_span(&self->terms, leaf));
}

term engine_at_start(engine *self, term formula) {
  const term assumption = machine_formula(&self->parsers, self->task->assumption);
  term_map_clear(&self->memos[0]);
  return term_rewrite(&self->terms, &self->memos[0], term_and(&self->terms, assumption, formula),
                      initial_leaf, self);
}

term engine_unpack_formula(engine *self, byte_view packed, uint32_t window) {
  term_list roots = {0};
  const bool is_formula =
      terms_unpack(&self->terms, packed, (leaf_bounds){&self->sources.widths, window}, &roots) &&
      roots.count == 1 && term_width(&self->terms, roots.items[0]) == 1;
  const term formula = is_formula ? roots.items[0] : NO_TERM;
  VECTOR_FREE(&roots);
  return formula;
}

byte_view engine_pack(engine *self, const term *roots, size_t count, arena *into) {
  bytes packed = {0};
  terms_pack(&self->terms, &self->memos[0], roots, count, &packed);
  const byte_view kept = {memcpy(arena_zeroed(into, packed.count, 1), packed.items, packed.count),
                          packed.count};
  VECTOR_FREE(&packed);
  return kept;
}

const source_groups *engine_groups(engine *self) {
  if (self->task->requirements.count && !self->groups.ranks[LEFT].count)
    source_groups_init(&self->groups, &self->parsers);
  return &self->groups;
}

void engine_start_values(engine *self, const span_list *places, bindings *values) {
  VECTOR_EACH (bits, places)
    VECTOR_PUSH(values, (binding){*bits, machine_initial_value(&self->parsers, *bits)});
}

#include "core/symbolic/passes/invariants.h"

#include "core/symbolic/passes/parking.h"
#include "core/symbolic/terms/term_export.h"

void invariant_writer_init(invariant_writer *self, const problem *task, certificate *proof) {
  *self = (invariant_writer){.proof = proof};
  engine_init(&self->converter, task, (engine_options){0}, NULL);
}

void invariant_writer_free(invariant_writer *self) {
  engine_free(&self->converter);
  term_map_free(&self->exported);
  interner_free(&self->bound_chunks);
  interner_free(&self->conjunct_keys);
  VECTOR_FREE(&self->conjuncts);
}

static expr plain_leaf(void *closure, expr_pool *pool, span bits) {
  invariant_writer *self = closure;
  const layout *sources = &self->converter.sources;
  if (bits.source == SOURCE_WINDOW)
    return expr_leaf(pool, EXPR_PACKET, LEFT, bits.offset, bits.width);
  if (bits.source == SOURCE_LOCAL)
    return term_export_chunks(&self->bound_chunks, pool, EXPR_BOUND, bits);
  const source_origin origin = sources->origins.items[bits.source];
  const uint32_t width = sources->widths.items[bits.source];
  const expr whole =
      expr_leaf(pool, bits.source < sources->first_unknown ? EXPR_VARIABLE : EXPR_CELL,
                origin.owner, origin.index, width);
  return bits.width == width ? whole : expr_slice(pool, whole, width - span_end(bits), bits.width);
}

static expr plain(invariant_writer *self, term t) {
  return term_export(&self->converter.terms, &self->exported, t, &self->proof->exprs, plain_leaf,
                     self);
}

static expr plain_fact(invariant_writer *self, const binding *fact) {
  const uint32_t number = interner_add(&self->conjunct_keys, fact, sizeof *fact);
  if (number == self->conjuncts.count) {
    const expr place = plain(self, term_leaf(&self->converter.terms, fact->place));
    VECTOR_PUSH(&self->conjuncts,
                expr_binary(&self->proof->exprs, EXPR_EQ, place, plain(self, fact->value)));
  }
  return self->conjuncts.items[number];
}

static expr plain_conjunct(invariant_writer *self, term hazard) {
  term_store *terms = &self->converter.terms;
  const expr safe = plain(self, term_not(terms, hazard));
  return term_at(terms, hazard).has_locals ? expr_forall(&self->proof->exprs, safe) : safe;
}

static void add_invariant(invariant_writer *self, const template_pair *pair, const context *known,
                          const term_list *hazards) {
  invariant added = {.pair = *pair};
  VECTOR_EACH (fact, &known->facts)
    VECTOR_PUSH(&added.conjuncts, plain_fact(self, fact));
  if (known->constraint != TERM_TRUE)
    VECTOR_PUSH(&added.conjuncts, plain(self, known->constraint));
  VECTOR_EACH (hazard, hazards)
    VECTOR_PUSH(&added.conjuncts, plain_conjunct(self, *hazard));
  VECTOR_PUSH(&self->proof->invariants, added);
}

bool invariant_writer_add(invariant_writer *self, const template_pair *pair,
                          byte_view packed_context, const byte_view *hazards, size_t hazard_count) {
  context known;
  bool well_formed = context_unpack(&self->converter, packed_context, pair, &known);
  if (well_formed)
    parking_wake_all(&self->converter, &known);
  bool is_false = false;
  term_list unpacked = {0};
  for (size_t i = 0; i < hazard_count; i++) {
    VECTOR_PUSH(&unpacked, engine_unpack_formula(&self->converter, hazards[i], pair_window(pair)));
    well_formed &= VECTOR_LAST(&unpacked) != NO_TERM;
    is_false |= VECTOR_LAST(&unpacked) == TERM_TRUE;
  }
  if (well_formed && !is_false)
    add_invariant(self, pair, &known, &unpacked);
  VECTOR_FREE(&unpacked);
  context_free(&known);
  return well_formed;
}

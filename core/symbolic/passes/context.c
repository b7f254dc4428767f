#include "core/symbolic/passes/context.h"

#include "core/symbolic/terms/term_packing.h"

void context_free(context *self) {
  VECTOR_FREE(&self->facts);
}

/* The constraint, then each fact's place and value. */
byte_view context_pack(engine *owner, const context *self, arena *into) {
  term_list roots = {0};
  VECTOR_PUSH(&roots, self->constraint);
  VECTOR_EACH (fact, &self->facts) {
    VECTOR_PUSH(&roots, term_leaf(&owner->terms, fact->place));
    VECTOR_PUSH(&roots, fact->value);
  }
  const byte_view packed = engine_pack(owner, roots.items, roots.count, into);
  VECTOR_FREE(&roots);
  return packed;
}

static bool append_fact(const term_store *terms, bindings *facts, term place, term value) {
  if (!term_is(terms, place, EXPR_VARIABLE) || term_width(terms, place) != term_width(terms, value))
    return false;
  const span bits = term_span(terms, place);
  if (facts->count && !span_ends_before(VECTOR_LAST(facts).place, bits.source, bits.offset))
    return false;
  VECTOR_PUSH(facts, (binding){bits, value});
  return true;
}

bool context_unpack(engine *owner, byte_view packed, const template_pair *pair, context *self) {
  term_store *terms = &owner->terms;
  *self = CONTEXT_OF_ALL;
  term_list roots = {0};
  const leaf_bounds bounds = {&owner->sources.widths, pair_window(pair)};
  bool well_formed = terms_unpack(terms, packed, bounds, &roots) && roots.count % 2 == 1 &&
                     term_width(terms, roots.items[0]) == 1;
  VECTOR_EACH (root, &roots)
    well_formed &= !term_at(terms, *root).has_locals;
  if (well_formed)
    self->constraint = roots.items[0];
  for (size_t i = 1; well_formed && i < roots.count; i += 2)
    well_formed = append_fact(terms, &self->facts, roots.items[i], roots.items[i + 1]);
  VECTOR_FREE(&roots);
  return well_formed;
}

void context_control_bits(engine *owner, const bindings *facts, const template_pair *pair,
                          span_list *bits) {
  span_list places = {0};
  engine_live_bits(owner, pair, LIVE_FOR_CONTROL, &places);
  bits->count = 0;
  term_map_clear(&owner->judge.scratch);
  VECTOR_EACH (place, &places)
    term_append_leaves(&owner->terms, &owner->judge.scratch,
                       bindings_read(facts, &owner->terms, *place), bits);
  spans_normalise(bits);
  VECTOR_FREE(&places);
}

bool formula_stays_within(engine *owner, term formula, const span_list *bits) {
  if (term_is(&owner->terms, formula, EXPR_VARIABLE))
    return spans_cover(bits, term_span(&owner->terms, formula));
  span_list leaves = {0};
  term_map_clear(&owner->judge.scratch);
  term_append_leaves(&owner->terms, &owner->judge.scratch, formula, &leaves);
  bool within = true;
  VECTOR_EACH (leaf, &leaves)
    within &= spans_cover(bits, *leaf);
  VECTOR_FREE(&leaves);
  return within;
}

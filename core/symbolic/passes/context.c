#include "core/symbolic/passes/context.h"

#include "core/symbolic/terms/term_packing.h"

enum { MARK_BITS = 2, MARKS_PER_WORD = TERM_WORD_BITS / MARK_BITS };

void context_free(context *self) {
  VECTOR_FREE(&self->facts);
  VECTOR_FREE(&self->marks);
}

static size_t mark_words(size_t mark_count) {
  return (mark_count + MARKS_PER_WORD - 1) / MARKS_PER_WORD;
}

static void append_marks(term_store *terms, const mark_list *marks, term_list *roots) {
  for (size_t first = 0; first < marks->count; first += MARKS_PER_WORD) {
    uint64_t word = 0;
    for (size_t i = 0; i < MARKS_PER_WORD && first + i < marks->count; i++)
      word |= (uint64_t)marks->items[first + i] << MARK_BITS * i;
    VECTOR_PUSH(roots, term_word(terms, TERM_WORD_BITS, word));
  }
}

/* The constraint, then each fact's place and value, then any marks as constants. */
byte_view context_pack(engine *owner, const context *self, arena *into) {
  term_list roots = {0};
  VECTOR_PUSH(&roots, self->constraint);
  VECTOR_EACH (fact, &self->facts) {
    VECTOR_PUSH(&roots, term_leaf(&owner->terms, fact->place));
    VECTOR_PUSH(&roots, fact->value);
  }
  append_marks(&owner->terms, &self->marks, &roots);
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

static bool take_marks(engine *owner, const term *words, size_t word_count, context *self) {
  const source_groups *groups = engine_groups(owner);
  if (word_count != mark_words(groups->all.count))
    return false;
  VECTOR_RESERVE(&self->marks, groups->all.count);
  for (size_t i = 0; i < groups->all.count; i++) {
    const term word = words[i / MARKS_PER_WORD];
    const uint64_t mark = term_word_value(&owner->terms, word) >> MARK_BITS * (i % MARKS_PER_WORD) &
                          word_mask(MARK_BITS);
    if (!term_is(&owner->terms, word, EXPR_CONSTANT) || mark > GROUP_MIRRORED ||
        (mark == GROUP_MIRRORED && !groups->all.items[i].can_mirror))
      return false;
    VECTOR_PUSH(&self->marks, (group_mark)mark);
  }
  VECTOR_EACH (fact, &self->facts) {
    const uint32_t group = group_of(groups, fact->place.source);
    if (group != NO_INDEX && self->marks.items[group] != GROUP_AWAKE)
      return false;
  }
  return true;
}

bool context_unpack(engine *owner, byte_view packed, const template_pair *pair, context *self) {
  term_store *terms = &owner->terms;
  *self = CONTEXT_OF_ALL;
  term_list roots = {0};
  const leaf_bounds bounds = {&owner->sources.widths, pair_window(pair)};
  bool well_formed = terms_unpack(terms, packed, bounds, &roots) && roots.count > 0 &&
                     term_width(terms, roots.items[0]) == 1;
  VECTOR_EACH (root, &roots)
    well_formed &= !term_at(terms, *root).has_locals;
  if (well_formed)
    self->constraint = roots.items[0];
  size_t next = 1;
  for (; well_formed && next + 1 < roots.count && !term_is_constant(terms, roots.items[next]);
       next += 2)
    well_formed = append_fact(terms, &self->facts, roots.items[next], roots.items[next + 1]);
  if (well_formed && next < roots.count)
    well_formed = take_marks(owner, roots.items + next, roots.count - next, self);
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

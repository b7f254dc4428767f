#include "core/symbolic/steps/leap.h"

leap leap_begin(engine *owner, const template_pair *from, const bindings *facts, move taken) {
  leap self = {.owner = owner,
               .facts = facts,
               .taken = taken,
               .old_window = pair_window(from),
               .read = pair_after_reading(owner->task, from, taken)};
  EACH_SIDE (which) {
    const automaton *parser = &owner->task->parsers[which];
    const uint32_t number = self.read.states[which], buffered = self.read.buffered[which];
    if (!state_is_running(number) || buffered < parser->states.items[number].need)
      continue;
    const state *plain = &parser->states.items[number];
    const uint32_t real_bits = parser->reads_zeros_past_end ? plain->consume : plain->need;
    if (real_bits > buffered - self.read.past_end) {
      self.read.states[which] = STATE_REJECT;
    } else {
      self.firing[which] = machine_state_at(&owner->parsers, which, number);
      term_map_clear(&owner->side_memos[which]);
    }
  }
  return self;
}

bool leap_follow(engine *owner, const template_pair *from, const bindings *facts, way_out way,
                 leap *result) {
  move_list moves = {0};
  pair_moves(owner->task, from, owner->options.leaps, &moves);
  const bool exists = way.move < moves.count;
  if (exists)
    *result = leap_begin(owner, from, facts, moves.items[way.move]);
  VECTOR_FREE(&moves);
  return exists && leap_has_exits(result, way.exits);
}

bool leap_has_exits(const leap *self, const uint32_t exits[2]) {
  return exits[LEFT] < leap_exit_count(self, LEFT) && exits[RIGHT] < leap_exit_count(self, RIGHT);
}

uint32_t leap_exit_count(const leap *self, side which) {
  return self->firing[which] ? (uint32_t)self->firing[which]->exits.count : 1;
}

/* Bits of a buffer that holds the last `buffered` bits read: old bits, fresh ones, then zeros. */
static term buffer_bits(const leap *self, uint32_t buffered, span bits) {
  term_store *terms = &self->owner->terms;
  const uint32_t fresh_start = self->old_window, zeros_start = fresh_start + self->taken.fresh;
  uint32_t at = zeros_start + self->taken.zeros - buffered + bits.offset;
  const uint32_t end = at + bits.width;
  term result = NO_TERM;
  if (at < fresh_start) {
    const uint32_t width = (end < fresh_start ? end : fresh_start) - at;
    result = bindings_read(self->facts, terms, (span){SOURCE_WINDOW, at, width});
    at += width;
  }
  if (at < end && at < zeros_start) {
    const uint32_t width = (end < zeros_start ? end : zeros_start) - at;
    result =
        term_concat(terms, result, term_leaf(terms, (span){SOURCE_LOCAL, at - fresh_start, width}));
    at += width;
  }
  return at < end ? term_concat(terms, result, term_zeros(terms, end - at)) : result;
}

typedef struct {
  const leap *self;
  side which;
} side_view;

static term leaf_seen_by_side(void *context, term leaf) {
  const side_view *view = context;
  term_store *terms = &view->self->owner->terms;
  const span bits = term_span(terms, leaf);
  if (bits.source == SOURCE_WINDOW)
    return buffer_bits(view->self, view->self->read.buffered[view->which], bits);
  return bindings_read(view->self->facts, terms, bits);
}

static term instantiate(leap *self, side which, term of_state) {
  return term_rewrite(&self->owner->terms, &self->owner->side_memos[which], of_state,
                      leaf_seen_by_side, &(side_view){self, which});
}

term leap_guard(leap *self, side which, uint32_t exit) {
  const machine_state *firing = self->firing[which];
  return firing ? instantiate(self, which, firing->exits.items[exit].guard) : TERM_TRUE;
}

term leap_guards(leap *self, const uint32_t exits[2]) {
  const term left = leap_guard(self, LEFT, exits[LEFT]);
  return term_and(&self->owner->terms, left, leap_guard(self, RIGHT, exits[RIGHT]));
}

template_pair leap_target(const leap *self, const uint32_t exits[2]) {
  template_pair target = self->read;
  EACH_SIDE (which) {
    if (!self->firing[which])
      continue;
    const automaton *parser = &self->owner->task->parsers[which];
    target.buffered[which] -= parser->states.items[target.states[which]].consume;
    target.states[which] = self->firing[which]->exits.items[exits[which]].target;
  }
  pair_normalise(&target);
  return target;
}

term leap_value(leap *self, const template_pair *target, span bits) {
  engine *owner = self->owner;
  if (bits.source == SOURCE_WINDOW)
    return buffer_bits(self, pair_window(target), bits);
  if (bits.source < owner->sources.first_unknown) {
    const side which = owner->sources.origins.items[bits.source].owner;
    const machine_state *firing = self->firing[which];
    const term value =
        firing ? bindings_first_piece(&firing->updates, &owner->terms, bits).value : NO_TERM;
    if (value != NO_TERM)
      return instantiate(self, which, value);
  }
  return bindings_read(self->facts, &owner->terms, bits);
}

void leap_values(leap *self, const template_pair *target, const span_list *places,
                 bindings *values) {
  values->count = 0;
  VECTOR_EACH (bits, places)
    VECTOR_PUSH(values, (binding){*bits, leap_value(self, target, *bits)});
}

typedef struct {
  leap *self;
  template_pair target;
} arrival;

static term leaf_after_leap(void *context, term leaf) {
  arrival *view = context;
  term_store *terms = &view->self->owner->terms;
  span bits = term_span(terms, leaf);
  if (bits.source != SOURCE_LOCAL)
    return leap_value(view->self, &view->target, bits);
  bits.offset += view->self->taken.fresh;
  return term_leaf(terms, bits);
}

term leap_into(leap *self, const uint32_t exits[2], term formula) {
  engine *owner = self->owner;
  term_store *terms = &owner->terms;
  term_map_clear(&owner->memos[0]);
  const term afterwards = term_rewrite(terms, &owner->memos[0], formula, leaf_after_leap,
                                       &(arrival){self, leap_target(self, exits)});
  if (afterwards == TERM_FALSE)
    return TERM_FALSE;
  return term_and(terms, leap_guards(self, exits), afterwards);
}

#include "frontend/p4/lower/flow.h"

enum { FIRST_STRETCH = 1 }; /* It runs once, before all others, so it sees the initial values. */

static state *current_piece(const p4_lowering *self) {
  return &self->out.states.items[self->piece];
}

static uint32_t current_epoch(const p4_lowering *self) {
  return (uint32_t)self->piece_of_epoch.count - 1;
}

static uint32_t add_piece(p4_lowering *self, state piece) {
  self->terms->work += 4;
  VECTOR_PUSH(&self->out.states, piece);
  VECTOR_PUSH(&self->pieces, (p4_piece){0});
  return (uint32_t)self->out.states.count - 1;
}

uint32_t p4_new_state(p4_lowering *self, const char *name, position where) {
  return add_piece(self,
                   (state){.name = arena_format(&self->out.names, "%s", name), .where = where});
}

uint32_t p4_new_piece(p4_lowering *self) {
  const state *at = current_piece(self);
  return add_piece(self, (state){.name = at->name, .where = at->where, .is_continuation = true});
}

void p4_open(p4_lowering *self, uint32_t piece) {
  self->piece = piece;
  self->stretch++;
  VECTOR_PUSH(&self->piece_of_epoch, piece);
  self->pieces.items[piece].epoch = current_epoch(self);
}

static void add_transition(p4_lowering *self, transition way) {
  state *at = current_piece(self);
  if (way.guard == P4_FALSE ||
      (at->transitions.count && VECTOR_LAST(&at->transitions).guard == NO_EXPR))
    return;
  if (way.guard == P4_TRUE) {
    way.guard = NO_EXPR;
    while (at->transitions.count && VECTOR_LAST(&at->transitions).target == way.target &&
           way.target != STATE_REJECT)
      at->transitions.count--;
  }
  way.error = way.error ? arena_format(&self->out.names, "%s", way.error) : NULL;
  VECTOR_PUSH(&at->transitions, way);
}

void p4_branch(p4_lowering *self, expr guard, uint32_t target, position where) {
  add_transition(self, (transition){guard, target, where, NULL, NULL});
}

void p4_leave(p4_lowering *self, uint32_t target, const char *error, position where) {
  add_transition(self, (transition){P4_TRUE, target, where, error, NULL});
  VECTOR_EACH (number, &self->dirty) {
    p4_slot *slot = &self->slots.items[*number];
    slot->is_dirty = false;
    VECTOR_PUSH(&current_piece(self)->updates, (update){*number, slot->current});
  }
  self->dirty.count = 0;
}

void p4_reject_if(p4_lowering *self, expr condition, const char *error, position where) {
  const expr guard = p4_and(self->terms, self->when, condition);
  VECTOR_EACH (way, &current_piece(self)->transitions)
    if (way->guard == guard)
      return;
  add_transition(self, (transition){guard, STATE_REJECT, where, error, NULL});
}

static void cut(p4_lowering *self, position where) {
  const uint32_t next = p4_new_piece(self), stretch = self->stretch;
  p4_leave(self, next, NULL, where);
  p4_open(self, next);
  self->stretch = stretch;
}

void p4_await(p4_lowering *self, uint32_t need, uint32_t consume, position where) {
  if (!need)
    return;
  if (current_piece(self)->consume || current_piece(self)->transitions.count || self->dirty.count)
    cut(self, where);
  state *at = current_piece(self);
  at->need = need > at->need ? need : at->need;
  at->consume = consume;
}

expr p4_packet_bits(p4_lowering *self, uint32_t offset, uint32_t width) {
  return p4_leaf(self->terms, EXPR_PACKET, offset, width, current_epoch(self));
}

p4_detour p4_begin_detour(p4_lowering *self, position where) {
  p4_detour detour = {self->when, NO_INDEX};
  if (self->when == P4_TRUE)
    return detour;
  const uint32_t inside = p4_new_piece(self);
  detour.join = p4_new_piece(self);
  p4_branch(self, self->when, inside, where);
  p4_leave(self, detour.join, NULL, where);
  p4_open(self, inside);
  self->when = P4_TRUE;
  return detour;
}

void p4_end_detour(p4_lowering *self, p4_detour detour, position where) {
  self->when = detour.when;
  if (detour.join == NO_INDEX)
    return;
  p4_leave(self, detour.join, NULL, where);
  p4_open(self, detour.join);
}

uint32_t p4_new_slot(p4_lowering *self, const char *name, position where, expr initial,
                     expr blank) {
  VECTOR_PUSH(&self->slots, (p4_slot){name, where, p4_width(self->terms, initial), initial, blank,
                                      .current = initial, .stretch = FIRST_STRETCH});
  return (uint32_t)self->slots.count - 1;
}

uint32_t p4_new_scratch(p4_lowering *self, const char *purpose, uint32_t width, position where) {
  const expr zero = p4_number(self->terms, width, 0);
  return p4_new_slot(self, purpose, where, zero, zero);
}

/* Within a stretch a slot keeps its term, but only a term of no epoch is worth keeping past a cut:
 * any other would have to be saved beside the slot. */
expr p4_read_slot(p4_lowering *self, uint32_t number) {
  p4_slot *slot = &self->slots.items[number];
  const bool is_known = slot->stretch == self->stretch;
  if (is_known && (slot->epoch == current_epoch(self) || !p4_epoch(self->terms, slot->current)))
    return slot->current;
  const expr leaf = p4_leaf(self->terms, EXPR_VARIABLE, number, slot->width, current_epoch(self));
  if (is_known)
    self->terms->definitions.items[leaf] = slot->current;
  return leaf;
}

void p4_prepare_write(p4_lowering *self, position where) {
  if (current_piece(self)->transitions.count && self->when != P4_FALSE)
    cut(self, where);
}

void p4_write_slot(p4_lowering *self, uint32_t number, expr condition, expr value) {
  const expr old = p4_read_slot(self, number);
  value = p4_ite(self->terms, condition, value, old);
  self->write_count++;
  self->terms->work++;
  if (value == old)
    return;
  p4_slot *slot = &self->slots.items[number];
  slot->current = value;
  slot->epoch = current_epoch(self);
  slot->stretch = self->stretch;
  if (!slot->is_dirty)
    VECTOR_PUSH(&self->dirty, number);
  slot->is_dirty = true;
}

void p4_assign_slot(p4_lowering *self, uint32_t slot, expr value, position where) {
  p4_prepare_write(self, where);
  p4_write_slot(self, slot, self->when, value);
}

bool *p4_pieces_after(const p4_lowering *self, uint32_t piece) {
  bool *is_after = memory_zeroed(self->out.states.count, sizeof *is_after);
  index_list pending = {0};
  VECTOR_PUSH(&pending, piece);
  while (pending.count) {
    const state *at = &self->out.states.items[VECTOR_POP(&pending)];
    VECTOR_EACH (way, &at->transitions)
      if (way->target < self->out.states.count && !is_after[way->target]) {
        is_after[way->target] = true;
        VECTOR_PUSH(&pending, way->target);
      }
  }
  VECTOR_FREE(&pending);
  return is_after;
}

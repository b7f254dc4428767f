/* Copies the terms in use into the automaton. A term is computed in the piece of its own epoch; a
 * later piece that uses it reads a variable in which that piece saves it. */
#include "frontend/p4/lower/lowering.h"

typedef struct {
  p4_lowering *self;
  expr_walk walk;
  index_list copies, saved; /* Parallel to walk.order: the copy, and the variable that holds it. */
  uint32_t *variable_of_slot;
  index_list slot_of_variable; /* NO_INDEX for a saved term. */
  index_list *cell_origins;
} emitter;

position p4_keep_position(p4_lowering *self, position where) {
  if (!where.file)
    return where;
  const char *kept = p4_recall(&self->context, where.file, NULL, "");
  if (!kept) {
    kept = arena_format(&self->out.names, "%s", where.file);
    p4_remember(&self->context, where.file, NULL, "", kept);
  }
  return (position){kept, where.line, where.column};
}

static uint32_t add_variable(emitter *e, const char *name, position where, uint32_t width,
                             uint32_t slot) {
  automaton *out = &e->self->out;
  VECTOR_PUSH(&out->variables, (variable){arena_format(&out->names, "%s", name),
                                          p4_keep_position(e->self, where), width, NO_EXPR});
  VECTOR_PUSH(&e->slot_of_variable, slot);
  return (uint32_t)out->variables.count - 1;
}

static uint32_t add_cell(emitter *e, uint32_t origin) {
  automaton *out = &e->self->out;
  const p4_cell *from = &e->self->cells.items[origin];
  cell made = {.name = arena_format(&out->names, "%s", from->path.names[0]),
               .width = from->width,
               .kind = from->kind};
  for (uint32_t i = 1; i < from->path.count; i++)
    VECTOR_PUSH(&made.aliases, arena_format(&out->names, "%s", from->path.names[i]));
  VECTOR_PUSH(&out->cells, made);
  VECTOR_PUSH(e->cell_origins, origin);
  return (uint32_t)out->cells.count - 1;
}

/* The copy of a listed term, as a piece of `epoch` sees it. */
static expr seen_from(emitter *e, expr term, uint32_t epoch) {
  p4_lowering *self = e->self;
  const uint32_t place = expr_walk_place(&e->walk, term), own = p4_epoch(self->terms, term);
  if (!own || own == epoch)
    return e->copies.items[place];
  const uint32_t width = p4_width(self->terms, term);
  if (e->saved.items[place] == NO_INDEX) {
    state *origin = &self->out.states.items[self->piece_of_epoch.items[own]];
    e->saved.items[place] = add_variable(e, "temporary", NO_POSITION, width, NO_INDEX);
    VECTOR_PUSH(&origin->updates, (update){e->saved.items[place], e->copies.items[place]});
  }
  return expr_leaf(&self->out.exprs, EXPR_VARIABLE, LEFT, e->saved.items[place], width);
}

static expr copy_node(emitter *e, expr term) {
  const p4_terms *terms = e->self->terms;
  expr_node node = *expr_at(&terms->pool, term);
  if (node.op == EXPR_CONSTANT)
    return expr_constant(&e->self->out.exprs, node.width, expr_value(&terms->pool, term));
  if (node.op == EXPR_VARIABLE)
    node.index = e->variable_of_slot[node.index];
  else if (node.op == EXPR_CELL)
    node.index = add_cell(e, node.index);
  for (unsigned i = 0; i < expr_arity(node.op); i++)
    node.operands[i] = seen_from(e, node.operands[i], p4_epoch(terms, term));
  return expr_append(&e->self->out.exprs, node);
}

static expr copy(emitter *e, expr term, uint32_t epoch) {
  if (term == NO_EXPR)
    return NO_EXPR;
  expr_walk_add(&e->walk, &e->self->terms->pool, term);
  while (e->copies.count < e->walk.order.count) {
    VECTOR_PUSH(&e->saved, NO_INDEX);
    VECTOR_PUSH(&e->copies, copy_node(e, e->walk.order.items[e->copies.count]));
  }
  return seen_from(e, term, epoch);
}

/* Saving adds updates only to pieces of earlier epochs, which are then already copied. */
static void copy_piece(emitter *e, uint32_t epoch) {
  p4_lowering *self = e->self;
  state *at = &self->out.states.items[self->piece_of_epoch.items[epoch]];
  at->where = p4_keep_position(self, at->where);
  VECTOR_EACH (change, &at->updates)
    *change = (update){e->variable_of_slot[change->variable], copy(e, change->value, epoch)};
  VECTOR_EACH (way, &at->transitions) {
    way->guard = copy(e, way->guard, epoch);
    way->where = p4_keep_position(self, way->where);
  }
  VECTOR_EACH (key, &at->keys)
    key->value = copy(e, key->value, epoch);
}

static void copy_everything(emitter *e) {
  p4_lowering *self = e->self;
  automaton *out = &self->out;
  for (uint32_t number = 0; number < self->slots.count; number++) {
    const p4_slot *slot = &self->slots.items[number];
    if (slot->width)
      e->variable_of_slot[number] = add_variable(e, slot->name, slot->where, slot->width, number);
  }
  for (uint32_t epoch = 1; epoch < self->piece_of_epoch.count; epoch++)
    copy_piece(e, epoch);
  VECTOR_EACH (named, &out->fields) {
    named->where = p4_keep_position(self, named->where);
    named->value = copy(e, named->value, 0);
    named->valid = copy(e, named->valid, 0);
    named->length = copy(e, named->length, 0);
  }
  for (size_t number = 0; number < e->slot_of_variable.count; number++) {
    const uint32_t slot = e->slot_of_variable.items[number];
    variable *stored = &out->variables.items[number];
    stored->initial = slot == NO_INDEX ? expr_number(&out->exprs, stored->width, 0)
                                       : copy(e, self->slots.items[slot].initial, 0);
  }
}

static bool only_passes_on(const automaton *out, uint32_t number) {
  const state *at = number < out->states.count ? &out->states.items[number] : NULL;
  return at && at->is_continuation && !at->need && !at->updates.count && !at->keys.count &&
         at->transitions.count == 1 && at->transitions.items[0].target != STATE_REJECT;
}

/* Every cycle has a state's first piece in it, so this ends. Chains are shortened on the way. */
static uint32_t real_target(automaton *out, uint32_t number) {
  uint32_t end = number;
  while (only_passes_on(out, end))
    end = out->states.items[end].transitions.items[0].target;
  while (number != end) {
    transition *way = &out->states.items[number].transitions.items[0];
    number = way->target;
    way->target = end;
  }
  return end;
}

void p4_emit(p4_lowering *self, index_list *cell_origins) {
  emitter e = {.self = self,
               .variable_of_slot = memory_zeroed(self->slots.count, sizeof(uint32_t)),
               .cell_origins = cell_origins};
  copy_everything(&e);
  VECTOR_EACH (at, &self->out.states)
    VECTOR_EACH (way, &at->transitions)
      way->target = real_target(&self->out, way->target);
  self->out.start = real_target(&self->out, self->out.start);
  expr_walk_free(&e.walk);
  VECTOR_FREE(&e.copies);
  VECTOR_FREE(&e.saved);
  VECTOR_FREE(&e.slot_of_variable);
  free(e.variable_of_slot);
}

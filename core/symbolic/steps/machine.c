#include "core/symbolic/steps/machine.h"

void machine_init(machine *self, const problem *task, const layout *sources, term_store *terms) {
  *self = (machine){.task = task, .sources = sources, .terms = terms};
  EACH_SIDE (which)
    self->states[which] = memory_zeroed(task->parsers[which].states.count, sizeof(machine_state));
}

static void conversion_free(conversion *done) {
  expr_walk_free(&done->walk);
  VECTOR_FREE(&done->terms);
}

void machine_free(machine *self) {
  EACH_SIDE (which) {
    for (size_t i = 0; i < self->task->parsers[which].states.count; i++) {
      VECTOR_FREE(&self->states[which][i].updates);
      VECTOR_FREE(&self->states[which][i].exits);
    }
    free(self->states[which]);
    conversion_free(&self->parser_exprs[which]);
  }
  conversion_free(&self->property_exprs);
}

static term convert_leaf(machine *self, const expr_node *node, side owner) {
  span bits = {SOURCE_WINDOW, node->index, node->width};
  if (node->op == EXPR_VARIABLE) {
    bits = (span){self->sources->source_of_variable[owner].items[node->index], 0, node->width};
  } else if (node->op == EXPR_CELL) {
    const uint32_t unknown = self->task->unknown_of_cell[owner].items[node->index];
    if (unknown == NO_INDEX)
      return term_zeros(self->terms, node->width);
    bits = (span){self->sources->first_unknown + unknown, 0, node->width};
  }
  return term_leaf(self->terms, bits);
}

static term convert_operator(machine *self, const conversion *done, const expr_node *node) {
  term operands[3] = {0};
  for (unsigned i = 0; i < expr_arity(node->op); i++)
    operands[i] = done->terms.items[expr_walk_place(&done->walk, node->operands[i])];
  term_node like = {.op = (uint8_t)node->op, .width = node->width};
  if (node->op == EXPR_SLICE)
    like.arguments[1] = term_width(self->terms, operands[0]) - node->index - node->width;
  return term_rebuild(self->terms, &like, operands);
}

/* `owner` is NULL for the property, whose leaves say whose they are. */
static term convert(machine *self, const side *owner, expr root) {
  if (root == NO_EXPR)
    return TERM_TRUE;
  const expr_pool *pool = owner ? &self->task->parsers[*owner].exprs : &self->task->exprs;
  conversion *done = owner ? &self->parser_exprs[*owner] : &self->property_exprs;
  expr_walk_add(&done->walk, pool, root);
  while (done->terms.count < done->walk.order.count) {
    const expr id = done->walk.order.items[done->terms.count];
    const expr_node *node = expr_at(pool, id);
    if (node->op == EXPR_CONSTANT)
      VECTOR_PUSH(&done->terms, term_from_number(self->terms, node->width, expr_value(pool, id)));
    else if (expr_arity(node->op) == 0)
      VECTOR_PUSH(&done->terms, convert_leaf(self, node, owner ? *owner : node->owner));
    else
      VECTOR_PUSH(&done->terms, convert_operator(self, done, node));
  }
  return done->terms.items[expr_walk_place(&done->walk, root)];
}

typedef struct {
  state_exit way;
  size_t place;
} numbered_exit;

static int exit_compare(const void *first, const void *second) {
  const numbered_exit *a = first, *b = second;
  if (a->way.target != b->way.target)
    return a->way.target < b->way.target ? -1 : 1;
  return (a->place > b->place) - (a->place < b->place);
}

static void convert_transitions(machine *self, side which, const state *plain, exit_list *exits) {
  VECTOR(numbered_exit) ways = {0};
  term unmatched = TERM_TRUE;
  VECTOR_EACH (way, &plain->transitions) {
    const term matches = convert(self, &which, way->guard);
    const state_exit taken = {way->target, term_and(self->terms, unmatched, matches)};
    VECTOR_PUSH(&ways, (numbered_exit){taken, ways.count});
    unmatched = term_and_not(self->terms, unmatched, matches);
  }
  VECTOR_SORT(&ways, exit_compare);
  VECTOR_EACH (next, &ways) {
    if (exits->count && VECTOR_LAST(exits).target == next->way.target)
      VECTOR_LAST(exits).guard = term_or(self->terms, VECTOR_LAST(exits).guard, next->way.guard);
    else
      VECTOR_PUSH(exits, next->way);
  }
  if (exits->count == 1)
    exits->items[0].guard = TERM_TRUE;
  VECTOR_FREE(&ways);
}

const machine_state *machine_state_at(machine *self, side which, uint32_t number) {
  machine_state *converted = &self->states[which][number];
  if (converted->exits.count)
    return converted;
  const state *plain = &self->task->parsers[which].states.items[number];
  VECTOR_EACH (change, &plain->updates) {
    const uint32_t source = self->sources->source_of_variable[which].items[change->variable];
    const span whole = layout_whole(self->sources, source);
    VECTOR_PUSH(&converted->updates, (binding){whole, convert(self, &which, change->value)});
  }
  VECTOR_SORT(&converted->updates, span_compare);
  convert_transitions(self, which, plain, &converted->exits);
  return converted;
}

term machine_formula(machine *self, expr in_property) {
  return convert(self, NULL, in_property);
}

term machine_initial_value(machine *self, span bits) {
  if (bits.source >= self->sources->first_unknown)
    return term_leaf(self->terms, bits);
  const source_origin origin = self->sources->origins.items[bits.source];
  const expr initial = self->task->parsers[origin.owner].variables.items[origin.index].initial;
  return term_slice(self->terms, convert(self, &origin.owner, initial), bits.offset, bits.width);
}

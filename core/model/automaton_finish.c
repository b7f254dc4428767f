/* The last step of every front end: drops what no run can use and bounds idle loops. */
#include "core/model/automaton.h"
#include "core/model/idle_loops.h"

#include <assert.h>

static bool *find_reachable(const automaton *parser) {
  bool *reached = memory_zeroed(parser->states.count, sizeof *reached);
  index_list pending = {0};
  reached[parser->start] = true;
  VECTOR_PUSH(&pending, parser->start);
  while (pending.count) {
    const state *at = &parser->states.items[VECTOR_POP(&pending)];
    VECTOR_EACH (way, &at->transitions)
      if (way->target < parser->states.count && !reached[way->target]) {
        reached[way->target] = true;
        VECTOR_PUSH(&pending, way->target);
      }
  }
  VECTOR_FREE(&pending);
  return reached;
}

static void drop_unreachable_states(automaton *parser) {
  const size_t count = parser->states.count;
  bool *reached = find_reachable(parser);
  uint32_t *renumbered = memory_zeroed(count, sizeof *renumbered);
  uint32_t kept = 0;
  for (size_t number = 0; number < count; number++) {
    state *at = &parser->states.items[number];
    if (reached[number]) {
      renumbered[number] = kept;
      parser->states.items[kept++] = *at;
    } else {
      automaton_free_state(at);
    }
  }
  parser->states.count = kept;
  parser->start = renumbered[parser->start];
  VECTOR_EACH (at, &parser->states)
    VECTOR_EACH (way, &at->transitions)
      if (way->target < count)
        way->target = renumbered[way->target];
  free(reached);
  free(renumbered);
}

/* Each variable's new number, or NO_INDEX if no state updates it. Renumbers the updates. */
static uint32_t *number_updated_variables(automaton *parser) {
  uint32_t *renumbered = memory_zeroed(parser->variables.count, sizeof *renumbered);
  VECTOR_EACH (at, &parser->states)
    VECTOR_EACH (change, &at->updates)
      renumbered[change->variable] = 1;
  uint32_t kept = 0;
  for (size_t number = 0; number < parser->variables.count; number++)
    renumbered[number] = renumbered[number] ? kept++ : NO_INDEX;
  VECTOR_EACH (at, &parser->states)
    VECTOR_EACH (change, &at->updates)
      change->variable = renumbered[change->variable];
  return renumbered;
}

/* Moves the expressions in use to a fresh pool. */
typedef struct {
  const automaton *parser;
  const uint32_t *renumbered;
  expr_walk walk;
  index_list copies; /* Parallel to walk.order. */
  expr_pool pool;
} rebuild;

static expr copy_of(const rebuild *r, expr original) {
  return r->copies.items[expr_walk_place(&r->walk, original)];
}

static expr copy_node(rebuild *r, expr original) {
  expr_node node = *expr_at(&r->parser->exprs, original);
  if (node.op == EXPR_CONSTANT)
    return expr_constant(&r->pool, node.width, expr_value(&r->parser->exprs, original));
  if (node.op == EXPR_VARIABLE) {
    if (r->renumbered[node.index] == NO_INDEX)
      return r->parser->variables.items[node.index].initial;
    node.index = r->renumbered[node.index];
  }
  for (unsigned i = 0; i < expr_arity(node.op); i++)
    node.operands[i] = copy_of(r, node.operands[i]);
  return expr_append(&r->pool, node);
}

static void move(rebuild *r, expr *root) {
  if (*root == NO_EXPR)
    return;
  expr_walk_add(&r->walk, &r->parser->exprs, *root);
  while (r->copies.count < r->walk.order.count)
    VECTOR_PUSH(&r->copies, copy_node(r, r->walk.order.items[r->copies.count]));
  *root = copy_of(r, *root);
}

static void rebuild_expressions(automaton *parser, const uint32_t *renumbered) {
  rebuild r = {.parser = parser, .renumbered = renumbered};
  /* Initial values go first, because they stand in for the variables that are dropped. */
  VECTOR_EACH (stored, &parser->variables)
    move(&r, &stored->initial);
  VECTOR_EACH (at, &parser->states) {
    VECTOR_EACH (change, &at->updates)
      move(&r, &change->value);
    VECTOR_EACH (way, &at->transitions)
      move(&r, &way->guard);
    VECTOR_EACH (key, &at->keys)
      move(&r, &key->value);
  }
  VECTOR_EACH (named, &parser->fields) {
    move(&r, &named->value);
    move(&r, &named->valid);
    move(&r, &named->length);
  }
  expr_pool_free(&parser->exprs);
  parser->exprs = r.pool;
  expr_walk_free(&r.walk);
  VECTOR_FREE(&r.copies);
}

static void drop_constant_variables(automaton *parser) {
  uint32_t *renumbered = number_updated_variables(parser);
  rebuild_expressions(parser, renumbered);
  size_t kept = 0;
  for (size_t number = 0; number < parser->variables.count; number++)
    if (renumbered[number] != NO_INDEX)
      parser->variables.items[kept++] = parser->variables.items[number];
  parser->variables.count = kept;
  free(renumbered);
}

void automaton_finish(automaton *parser, uint32_t idle_rounds, const char *idle_error) {
  assert(parser->start < parser->states.count);
  drop_unreachable_states(parser);
  idle_loops_bound(parser, idle_rounds, idle_error);
  drop_constant_variables(parser);
  assert(automaton_well_formed(parser));
}

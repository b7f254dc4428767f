#include "core/model/automaton.h"

/* What an expression reads, found for the whole pool in one forward loop. */
typedef struct {
  uint32_t packet_bits;
  bool reads_variables, is_broken;
} reads;

static reads reads_of_leaf(const automaton *parser, const expr_node *node) {
  switch (node->op) {
  case EXPR_PACKET: return (reads){.packet_bits = node->index + node->width};
  case EXPR_VARIABLE:
    return (reads){.reads_variables = true,
                   .is_broken = node->index >= parser->variables.count ||
                                parser->variables.items[node->index].width != node->width};
  case EXPR_CELL:
    return (reads){.is_broken = node->index >= parser->cells.count ||
                                parser->cells.items[node->index].width != node->width};
  default: return (reads){.is_broken = node->op == EXPR_BOUND || node->op == EXPR_FORALL};
  }
}

typedef struct {
  const automaton *parser;
  reads *of_expr;
  size_t *last_updater; /* For each variable, one more than the last state seen to update it. */
} inspection;

static void find_reads(const inspection *seen) {
  const expr_pool *pool = &seen->parser->exprs;
  for (expr id = 0; id < pool->nodes.count; id++) {
    const expr_node *node = expr_at(pool, id);
    reads all = reads_of_leaf(seen->parser, node);
    for (unsigned i = 0; i < expr_arity(node->op); i++) {
      const reads *below = &seen->of_expr[node->operands[i]];
      if (below->packet_bits > all.packet_bits)
        all.packet_bits = below->packet_bits;
      all.reads_variables |= below->reads_variables;
      all.is_broken |= below->is_broken;
    }
    seen->of_expr[id] = all;
  }
}

enum { ANY_WIDTH = 0 };

static bool fits(const inspection *seen, expr id, uint32_t width, uint32_t packet_bits) {
  const expr_pool *pool = &seen->parser->exprs;
  return id < pool->nodes.count && !seen->of_expr[id].is_broken &&
         seen->of_expr[id].packet_bits <= packet_bits &&
         (width == ANY_WIDTH || expr_width(pool, id) == width);
}

static bool state_well_formed(const inspection *seen, size_t number) {
  const automaton *parser = seen->parser;
  const state *at = &parser->states.items[number];
  if (at->consume > at->need || at->need > STATE_MAX_NEED || !at->transitions.count ||
      VECTOR_LAST(&at->transitions).guard != NO_EXPR)
    return false;
  VECTOR_EACH (change, &at->updates) {
    if (change->variable >= parser->variables.count ||
        seen->last_updater[change->variable] == number + 1 ||
        !fits(seen, change->value, parser->variables.items[change->variable].width, at->need))
      return false;
    seen->last_updater[change->variable] = number + 1;
  }
  VECTOR_EACH (way, &at->transitions)
    if ((way->guard != NO_EXPR && !fits(seen, way->guard, 1, at->need)) ||
        (way->target >= parser->states.count && way->target != STATE_ACCEPT &&
         way->target != STATE_REJECT))
      return false;
  VECTOR_EACH (key, &at->keys)
    if (!fits(seen, key->value, ANY_WIDTH, at->need))
      return false;
  return true;
}

static bool parts_well_formed(const inspection *seen) {
  const automaton *parser = seen->parser;
  for (size_t number = 0; number < parser->states.count; number++)
    if (!state_well_formed(seen, number))
      return false;
  VECTOR_EACH (stored, &parser->variables)
    if (!stored->width || !fits(seen, stored->initial, stored->width, 0) ||
        seen->of_expr[stored->initial].reads_variables)
      return false;
  VECTOR_EACH (fixed, &parser->cells)
    if (!fixed->width || fixed->width > EXPR_MAX_WIDTH)
      return false;
  VECTOR_EACH (named, &parser->fields)
    if (!fits(seen, named->value, ANY_WIDTH, 0) ||
        (named->valid != NO_EXPR && !fits(seen, named->valid, 1, 0)) ||
        (named->length != NO_EXPR && !fits(seen, named->length, ANY_WIDTH, 0)))
      return false;
  return parser->start < parser->states.count && parser->states.count <= AUTOMATON_MAX_STATES;
}

bool automaton_well_formed(const automaton *parser) {
  const inspection seen = {parser, memory_zeroed(parser->exprs.nodes.count, sizeof(reads)),
                           memory_zeroed(parser->variables.count, sizeof(size_t))};
  find_reads(&seen);
  const bool well_formed = parts_well_formed(&seen);
  free(seen.of_expr);
  free(seen.last_updater);
  return well_formed;
}

void automaton_free_state(state *at) {
  VECTOR_FREE(&at->updates);
  VECTOR_FREE(&at->transitions);
  VECTOR_FREE(&at->keys);
}

void automaton_free(automaton *parser) {
  VECTOR_EACH (at, &parser->states)
    automaton_free_state(at);
  VECTOR_EACH (fixed, &parser->cells)
    VECTOR_FREE(&fixed->aliases);
  VECTOR_EACH (named, &parser->fields) {
    VECTOR_FREE(&named->aliases);
    VECTOR_FREE(&named->members);
  }
  VECTOR_FREE(&parser->states);
  VECTOR_FREE(&parser->variables);
  VECTOR_FREE(&parser->cells);
  VECTOR_FREE(&parser->fields);
  expr_pool_free(&parser->exprs);
  arena_free(&parser->names);
  *parser = (automaton){0};
}

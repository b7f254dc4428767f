#include "core/symbolic/terms/term_fold.h"

#include <string.h>

enum { SLOT_STEP = 1024 };

/* Marks a stacked term whose operands have been stacked above it. */
#define OPENED (UINT32_C(1) << 31)

void term_map_set(term_map *map, term key, uint32_t value) {
  if (key >= map->slots.count) {
    const size_t known = map->slots.count, wanted = (size_t)key + SLOT_STEP;
    VECTOR_RESERVE(&map->slots, wanted);
    memset(map->slots.items + known, 0, (wanted - known) * sizeof *map->slots.items);
    map->slots.count = wanted;
  }
  map->slots.items[key] = (term_map_slot){map->round + 1, value};
}

void term_map_clear(term_map *map) {
  if (++map->round == UINT32_MAX) {
    map->slots.count = 0;
    map->round = 0;
  }
}

void term_map_free(term_map *map) {
  VECTOR_FREE(&map->slots);
  VECTOR_FREE(&map->stack);
}

static void open_term(const term_store *terms, term_map *memo, term t, const term_visitor *visit) {
  if (term_map_get(memo, t) != TERM_UNVISITED)
    return;
  const uint32_t value = visit->before ? visit->before(visit->context, t) : TERM_UNVISITED;
  if (value != TERM_UNVISITED) {
    term_map_set(memo, t, value);
    return;
  }
  VECTOR_PUSH(&memo->stack, t | OPENED);
  for (unsigned i = expr_arity(term_at(terms, t).op); i-- > 0;)
    VECTOR_PUSH(&memo->stack, term_operand(terms, t, i));
}

static void close_term(const term_store *terms, term_map *memo, term t, const term_visitor *visit) {
  uint32_t values[3] = {0};
  for (unsigned i = expr_arity(term_at(terms, t).op); i-- > 0;)
    values[i] = term_map_get(memo, term_operand(terms, t, i));
  term_map_set(memo, t, visit->after(visit->context, t, values));
}

uint32_t term_fold(const term_store *terms, term_map *memo, term root, const term_visitor *visit) {
  const size_t base = memo->stack.count;
  open_term(terms, memo, root, visit);
  while (memo->stack.count > base) {
    const uint32_t entry = VECTOR_POP(&memo->stack);
    if (entry & OPENED)
      close_term(terms, memo, entry & ~OPENED, visit);
    else
      open_term(terms, memo, entry, visit);
  }
  return term_map_get(memo, root);
}

typedef struct {
  term_store *terms;
  leaf_replacer replace;
  void *context;
} rewriting;

static uint32_t rewrite_leaf(void *context, term t) {
  const rewriting *job = context;
  if (term_is_constant(job->terms, t))
    return t;
  return term_is(job->terms, t, EXPR_VARIABLE) ? job->replace(job->context, t) : TERM_UNVISITED;
}

static uint32_t rewrite_operator(void *context, term t, const uint32_t operands[3]) {
  const rewriting *job = context;
  const term_node node = term_at(job->terms, t);
  bool changed = false;
  for (unsigned i = 0; i < expr_arity(node.op); i++) {
    if (operands[i] == NO_TERM)
      return NO_TERM;
    changed |= operands[i] != node.arguments[i];
  }
  return changed ? term_rebuild(job->terms, &node, operands) : t;
}

term term_rewrite(term_store *terms, term_map *memo, term root, leaf_replacer replace,
                  void *context) {
  rewriting job = {terms, replace, context};
  return term_fold(terms, memo, root, &(term_visitor){rewrite_leaf, rewrite_operator, &job});
}

typedef struct {
  const term_store *terms;
  span_list *leaves;
} leaf_search;

static uint32_t note_leaf(void *context, term t, const uint32_t operands[3]) {
  (void)operands;
  const leaf_search *search = context;
  if (term_is(search->terms, t, EXPR_VARIABLE))
    VECTOR_PUSH(search->leaves, term_span(search->terms, t));
  return 0;
}

void term_append_leaves(const term_store *terms, term_map *seen, term root, span_list *leaves) {
  leaf_search search = {terms, leaves};
  term_fold(terms, seen, root, &(term_visitor){NULL, note_leaf, &search});
}

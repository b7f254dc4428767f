#include "core/checker/translation.h"

static bool is_read(const expr_node *node) {
  return node->op == EXPR_VARIABLE || node->op == EXPR_CELL || node->op == EXPR_PACKET;
}

bool leaf_part_of(const expr_pool *pool, expr id, leaf_part *part) {
  const expr_node *node = expr_at(pool, id);
  const bool is_slice = node->op == EXPR_SLICE;
  const expr_node *leaf = is_slice ? expr_at(pool, node->operands[0]) : node;
  *part = (leaf_part){*leaf, is_slice ? leaf->width - node->index - node->width : 0, node->width};
  return is_read(leaf);
}

void translation_restart(translation *copy, const expr_pool *pool) {
  copy->pool = pool;
  expr_walk_restart(&copy->walk);
  copy->results.count = 0;
}

/* Leaves and their slices are read only when something uses them. */
static expr result_of(translation *copy, expr id) {
  expr *result = &copy->results.items[expr_walk_place(&copy->walk, id)];
  leaf_part part;
  if (*result == NO_EXPR && leaf_part_of(copy->pool, id, &part))
    *result = copy->read(copy->context, part);
  return *result;
}

static expr rebuild(translation *copy, expr id) {
  const expr_node *node = expr_at(copy->pool, id);
  leaf_part part;
  if (leaf_part_of(copy->pool, id, &part))
    return NO_EXPR;
  if (node->op == EXPR_CONSTANT)
    return formula_constant(copy->made, node->width, expr_value(copy->pool, id));
  expr_node rebuilt = {.op = node->op, .width = node->width, .index = node->index};
  for (unsigned i = 0; i < expr_arity(node->op); i++)
    rebuilt.operands[i] = result_of(copy, node->operands[i]);
  return formula_make(copy->made, rebuilt);
}

expr translate(translation *copy, expr root) {
  expr_walk_add(&copy->walk, copy->pool, root);
  while (copy->results.count < copy->walk.order.count)
    VECTOR_PUSH(&copy->results, rebuild(copy, copy->walk.order.items[copy->results.count]));
  return result_of(copy, root);
}

void translation_free(translation *copy) {
  expr_walk_free(&copy->walk);
  VECTOR_FREE(&copy->results);
}

/* Traversal of expression DAGs without recursion. `marks` holds two numbers for each node: the
 * round in which it was listed, and its place in the list. */
#include "core/model/expr.h"

#include <string.h>

void expr_walk_restart(expr_walk *walk) {
  walk->order.count = 0;
  if (++walk->round == UINT32_MAX) {
    walk->marks.count = 0;
    walk->round = 0;
  }
}

static bool is_listed(const expr_walk *walk, expr id) {
  return walk->marks.items[2 * (size_t)id] == walk->round + 1;
}

void expr_walk_add(expr_walk *walk, const expr_pool *pool, expr root) {
  const size_t known = walk->marks.count, wanted = 2 * ((size_t)root + 1);
  if (known < wanted) {
    VECTOR_RESERVE(&walk->marks, wanted);
    memset(walk->marks.items + known, 0, (wanted - known) * sizeof *walk->marks.items);
    walk->marks.count = wanted;
  }
  VECTOR_PUSH(&walk->stack, root);
  while (walk->stack.count) {
    const size_t depth = walk->stack.count;
    const expr id = VECTOR_LAST(&walk->stack);
    const expr_node *node = expr_at(pool, id);
    for (unsigned i = is_listed(walk, id) ? 0 : expr_arity(node->op); i-- > 0;)
      if (!is_listed(walk, node->operands[i]))
        VECTOR_PUSH(&walk->stack, node->operands[i]);
    if (walk->stack.count > depth)
      continue;
    walk->stack.count--;
    if (!is_listed(walk, id)) {
      walk->marks.items[2 * (size_t)id] = walk->round + 1;
      walk->marks.items[2 * (size_t)id + 1] = (uint32_t)walk->order.count;
      VECTOR_PUSH(&walk->order, id);
    }
  }
}

uint32_t expr_walk_place(const expr_walk *walk, expr id) {
  return walk->marks.items[2 * (size_t)id + 1];
}

void expr_walk_free(expr_walk *walk) {
  VECTOR_FREE(&walk->order);
  VECTOR_FREE(&walk->stack);
  VECTOR_FREE(&walk->marks);
}

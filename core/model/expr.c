#include "core/model/expr.h"

#include <assert.h>

void expr_pool_free(expr_pool *pool) {
  VECTOR_EACH (constant, &pool->constants)
    mpz_clear(constant);
  VECTOR_FREE(&pool->constants);
  VECTOR_FREE(&pool->nodes);
}

bool expr_well_formed(const expr_pool *pool, const expr_node *node) {
  const uint32_t width = node->width;
  if (node->op >= EXPR_OP_COUNT || node->owner > RIGHT || width < 1 || width > EXPR_MAX_WIDTH)
    return false;
  uint32_t widths[3] = {0};
  for (unsigned i = 0; i < expr_arity(node->op); i++) {
    if (node->operands[i] >= pool->nodes.count)
      return false;
    widths[i] = expr_width(pool, node->operands[i]);
  }
  switch (node->op) {
  case EXPR_CONSTANT:
    return node->index < pool->constants.count &&
           mpz_sizeinbase(&pool->constants.items[node->index], 2) <= width;
  case EXPR_VARIABLE:
  case EXPR_CELL:
  case EXPR_BOUND: return true;
  case EXPR_PACKET: return node->index <= UINT32_MAX - width;
  case EXPR_NOT: return widths[0] == width;
  case EXPR_EQ:
  case EXPR_ULT:
  case EXPR_SLT: return width == 1 && widths[0] == widths[1];
  case EXPR_CONCAT: return widths[0] + widths[1] == width;
  case EXPR_SLICE: return width <= widths[0] && node->index <= widths[0] - width;
  case EXPR_ITE: return widths[0] == 1 && widths[1] == width && widths[2] == width;
  case EXPR_FORALL: return width == 1 && widths[0] == 1;
  default: return widths[0] == width && widths[1] == width;
  }
}

expr expr_append(expr_pool *pool, expr_node node) {
  assert(expr_well_formed(pool, &node));
  if (pool->nodes.count >= NO_EXPR)
    memory_exhausted();
  VECTOR_PUSH(&pool->nodes, node);
  return (expr)(pool->nodes.count - 1);
}

expr expr_constant(expr_pool *pool, uint32_t width, mpz_srcptr value) {
  mpz_t reduced;
  mpz_init(reduced);
  mpz_fdiv_r_2exp(reduced, value, width);
  VECTOR_PUSH(&pool->constants, *reduced);
  return expr_leaf(pool, EXPR_CONSTANT, LEFT, (uint32_t)(pool->constants.count - 1), width);
}

expr expr_number(expr_pool *pool, uint32_t width, uint64_t value) {
  const mp_limb_t limb = value;
  _Static_assert(sizeof limb == sizeof value, "a GMP limb holds 64 bits");
  mpz_t view;
  return expr_constant(pool, width, mpz_roinit_n(view, &limb, 1));
}

expr expr_leaf(expr_pool *pool, expr_op op, side owner, uint32_t index, uint32_t width) {
  return expr_append(pool, (expr_node){.op = op, .owner = owner, .width = width, .index = index});
}

expr expr_not(expr_pool *pool, expr operand) {
  const uint32_t width = expr_width(pool, operand);
  return expr_append(pool, (expr_node){.op = EXPR_NOT, .width = width, .operands = {operand}});
}

expr expr_binary(expr_pool *pool, expr_op op, expr first, expr second) {
  uint32_t width = expr_width(pool, first);
  if (op == EXPR_CONCAT)
    width += expr_width(pool, second);
  else if (op == EXPR_EQ || op == EXPR_ULT || op == EXPR_SLT)
    width = 1;
  return expr_append(pool, (expr_node){.op = op, .width = width, .operands = {first, second}});
}

expr expr_slice(expr_pool *pool, expr operand, uint32_t lowest, uint32_t width) {
  return expr_append(
      pool, (expr_node){.op = EXPR_SLICE, .width = width, .index = lowest, .operands = {operand}});
}

expr expr_ite(expr_pool *pool, expr condition, expr then, expr otherwise) {
  return expr_append(pool, (expr_node){.op = EXPR_ITE,
                                       .width = expr_width(pool, then),
                                       .operands = {condition, then, otherwise}});
}

expr expr_forall(expr_pool *pool, expr body) {
  return expr_append(pool, (expr_node){.op = EXPR_FORALL, .width = 1, .operands = {body}});
}

expr expr_resize(expr_pool *pool, expr operand, uint32_t width, bool is_signed) {
  const uint32_t old_width = expr_width(pool, operand);
  if (width <= old_width)
    return width == old_width ? operand : expr_slice(pool, operand, 0, width);
  expr padding = expr_number(pool, width - old_width, 0);
  if (is_signed) {
    const expr sign = expr_slice(pool, operand, old_width - 1, 1);
    padding = expr_ite(pool, sign, expr_not(pool, padding), padding);
  }
  return expr_binary(pool, EXPR_CONCAT, padding, operand);
}

expr expr_copy(expr_pool *to, const expr_pool *from, expr root, expr_walk *scratch,
               expr_leaf_copier leaf, void *context) {
  expr_walk_restart(scratch);
  expr_walk_add(scratch, from, root);
  expr *copies = memory_zeroed(scratch->order.count, sizeof *copies);
  for (size_t place = 0; place < scratch->order.count; place++) {
    const expr original = scratch->order.items[place];
    expr_node node = *expr_at(from, original);
    for (unsigned i = 0; i < expr_arity(node.op); i++)
      node.operands[i] = copies[expr_walk_place(scratch, node.operands[i])];
    if (node.op == EXPR_CONSTANT)
      copies[place] = expr_constant(to, node.width, expr_value(from, original));
    else
      copies[place] = expr_arity(node.op) ? expr_append(to, node) : leaf(context, to, &node);
  }
  const expr copy = copies[expr_walk_place(scratch, root)];
  free(copies);
  return copy;
}

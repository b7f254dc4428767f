#include "proto/expr_codec.h"

static bool has_owner(expr_op op) {
  return op == EXPR_VARIABLE || op == EXPR_CELL;
}

static bool has_index(expr_op op) {
  return has_owner(op) || op == EXPR_PACKET || op == EXPR_BOUND || op == EXPR_SLICE;
}

static size_t item_count(expr_op op) {
  return op == EXPR_CONSTANT ? 3 : 2U + has_owner(op) + has_index(op) + expr_arity(op);
}

void expr_writer_add(expr_writer *writer, expr root) {
  if (root != NO_EXPR)
    expr_walk_add(&writer->walk, writer->pool, root);
}

static void put_node(const expr_writer *writer, bytes *out, expr id) {
  const expr_node *node = expr_at(writer->pool, id);
  wire_put_array(out, item_count(node->op));
  wire_put_uint(out, node->op);
  wire_put_uint(out, node->width);
  if (node->op == EXPR_CONSTANT)
    wire_put_number(out, expr_value(writer->pool, id));
  if (has_owner(node->op))
    wire_put_uint(out, node->owner);
  if (has_index(node->op))
    wire_put_uint(out, node->index);
  for (unsigned i = 0; i < expr_arity(node->op); i++)
    expr_writer_put(writer, out, node->operands[i]);
}

void expr_writer_put_pool(const expr_writer *writer, bytes *out) {
  wire_put_array(out, writer->walk.order.count);
  VECTOR_EACH (id, &writer->walk.order)
    put_node(writer, out, *id);
}

void expr_writer_put(const expr_writer *writer, bytes *out, expr root) {
  wire_put_uint(out, expr_walk_place(&writer->walk, root));
}

void expr_writer_put_optional(const expr_writer *writer, bytes *out, expr root) {
  wire_put_array(out, root != NO_EXPR);
  if (root != NO_EXPR)
    expr_writer_put(writer, out, root);
}

void expr_writer_free(expr_writer *writer) {
  expr_walk_free(&writer->walk);
}

static uint32_t get_constant(wire_reader *in, expr_pool *pool) {
  mpz_t value;
  mpz_init(value);
  wire_get_number(in, value);
  VECTOR_PUSH(&pool->constants, *value);
  return (uint32_t)(pool->constants.count - 1);
}

static void get_node(wire_reader *in, expr_pool *pool) {
  const size_t items = wire_get_array(in);
  expr_node node = {.op = wire_get_below(in, EXPR_OP_COUNT)};
  node.width = wire_get_u32(in);
  if (node.op == EXPR_CONSTANT)
    node.index = get_constant(in, pool);
  if (has_owner(node.op))
    node.owner = wire_get_below(in, RIGHT + 1);
  if (has_index(node.op))
    node.index = wire_get_u32(in);
  for (unsigned i = 0; i < expr_arity(node.op); i++)
    node.operands[i] = expr_get(in, pool);
  if (wire_require(in, items == item_count(node.op) && expr_well_formed(pool, &node)))
    expr_append(pool, node);
}

void expr_get_pool(wire_reader *in, expr_pool *pool) {
  WIRE_EACH_ITEM (in)
    get_node(in, pool);
}

expr expr_get(wire_reader *in, const expr_pool *pool) {
  return wire_get_below(in, pool->nodes.count);
}

expr expr_get_optional(wire_reader *in, const expr_pool *pool) {
  const size_t count = wire_get_array(in);
  return wire_require(in, count <= 1) && count ? expr_get(in, pool) : NO_EXPR;
}

#include "core/model/evaluator.h"

void evaluator_restart(evaluator *self, const expr_pool *pool, valuation leaves) {
  self->pool = pool;
  self->leaves = leaves;
  expr_walk_restart(&self->walk);
}

void evaluator_restart_after(evaluator *self, const automaton *parser, const trace *run) {
  evaluator_restart(self, &parser->exprs,
                    (valuation){.stores = {&run->store}, .cells = {&run->cells}});
}

/* Bits past the packet's end are zero. */
static void read_packet(const packet *input, uint64_t start, uint32_t width, mpz_ptr value) {
  const uint64_t end = start + width, first_byte = start / 8;
  const uint64_t end_byte = (end + 7) / 8 < input->data.count ? (end + 7) / 8 : input->data.count;
  if (first_byte >= end_byte) {
    mpz_set_ui(value, 0);
    return;
  }
  mpz_import(value, end_byte - first_byte, 1, 1, 1, 0, input->data.items + first_byte);
  if (8 * end_byte > end)
    mpz_fdiv_q_2exp(value, value, 8 * end_byte - end);
  else
    mpz_mul_2exp(value, value, end - 8 * end_byte);
  mpz_fdiv_r_2exp(value, value, width);
}

static void apply_operator(const evaluator *self, const expr_node *node, mpz_ptr value) {
  mpz_srcptr operands[3] = {NULL, NULL, NULL};
  for (unsigned i = 0; i < expr_arity(node->op); i++)
    operands[i] = &self->values.items[expr_walk_place(&self->walk, node->operands[i])];
  expr_apply(node, expr_width(self->pool, node->operands[0]), operands, value);
}

static void compute(const evaluator *self, expr id, mpz_ptr value) {
  const expr_node *node = expr_at(self->pool, id);
  const valuation *leaves = &self->leaves;
  switch (node->op) {
  case EXPR_CONSTANT: mpz_set(value, expr_value(self->pool, id)); break;
  case EXPR_VARIABLE: mpz_set(value, &leaves->stores[node->owner]->items[node->index]); break;
  case EXPR_CELL: mpz_set(value, &leaves->cells[node->owner]->items[node->index]); break;
  case EXPR_PACKET:
    read_packet(leaves->input, leaves->cursor + node->index, node->width, value);
    break;
  default: apply_operator(self, node, value);
  }
}

mpz_srcptr evaluator_value(evaluator *self, expr id) {
  const index_list *order = &self->walk.order;
  size_t place = order->count;
  expr_walk_add(&self->walk, self->pool, id);
  if (self->values.count < order->count)
    value_list_append_zeros(&self->values, order->count - self->values.count);
  for (; place < order->count; place++)
    compute(self, order->items[place], &self->values.items[place]);
  return &self->values.items[expr_walk_place(&self->walk, id)];
}

bool evaluator_holds(evaluator *self, expr formula) {
  if (formula == NO_EXPR)
    return true;
  const mpz_srcptr value = evaluator_value(self, formula);
  return mpz_sgn(value) != 0;
}

void evaluator_free(evaluator *self) {
  expr_walk_free(&self->walk);
  value_list_free(&self->values);
}

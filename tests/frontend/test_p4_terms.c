/* Folded terms mean what unfolded ones mean, and the amounts listed for a term include every value
 * that it takes. Both are checked by trying all values of one variable. */
#include "frontend/p4/lower/amounts.h"
#include "tests/support/handmade.h"

enum { WIDTH = 7, VALUES = 1 << WIDTH, ROUNDS = 300, STEPS = 10 };

typedef struct {
  p4_terms terms;
  expr_pool plain;
  expr folded[STEPS + 1], unfolded[STEPS + 1];
  uint64_t seed;
} twins;

static uint32_t below(twins *self, uint32_t bound) {
  self->seed = self->seed * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t)(self->seed >> 33) % bound;
}

static uint64_t value_at(const expr_pool *pool, expr root, uint64_t variable_value) {
  value_list values = {0};
  value_list_append_zeros(&values, (size_t)root + 1);
  for (expr id = 0; id <= root; id++) {
    const expr_node *node = expr_at(pool, id);
    const mpz_srcptr operands[3] = {&values.items[node->operands[0]],
                                    &values.items[node->operands[1]],
                                    &values.items[node->operands[2]]};
    if (node->op == EXPR_CONSTANT)
      mpz_set(&values.items[id], expr_value(pool, id));
    else if (node->op == EXPR_VARIABLE)
      mpz_set_ui(&values.items[id], variable_value);
    else
      expr_apply(node, expr_width(pool, node->operands[0]), operands, &values.items[id]);
  }
  const uint64_t value = mpz_get_ui(&values.items[root]);
  value_list_free(&values);
  return value;
}

static void add_step(twins *self, uint32_t step) {
  static const uint64_t numbers[] = {0, 1, 2, 4, 5, 8, 64, VALUES - 1};
  p4_terms *terms = &self->terms;
  expr_pool *plain = &self->plain;
  expr a[2], b[2];
  for (size_t i = 0; i < 2; i++) {
    const uint32_t earlier = below(self, step);
    const uint64_t number = numbers[below(self, COUNT_OF(numbers))];
    const bool is_constant = below(self, 3) == 0;
    a[i] = is_constant ? p4_number(terms, WIDTH, number) : self->folded[earlier];
    b[i] = is_constant ? expr_number(plain, WIDTH, number) : self->unfolded[earlier];
  }
  const expr_op op = (expr_op)(EXPR_AND + below(self, EXPR_SLICE - EXPR_AND));
  expr folded = op == EXPR_CONCAT ? p4_concat(terms, a[0], a[1]) : p4_binary(terms, op, a[0], a[1]);
  expr unfolded = expr_binary(plain, op, b[0], b[1]);
  if (op == EXPR_CONCAT) {
    const uint32_t lowest = below(self, WIDTH + 1);
    folded = p4_slice(terms, folded, lowest, WIDTH);
    unfolded = expr_slice(plain, unfolded, lowest, WIDTH);
  } else if (op >= EXPR_EQ) {
    folded = p4_ite(terms, folded, p4_given(terms, folded, a[0]), p4_not(terms, a[1]));
    unfolded = expr_ite(plain, unfolded, b[0], expr_not(plain, b[1]));
  }
  self->folded[step] = folded;
  self->unfolded[step] = unfolded;
}

static bool is_listed(const p4_amounts *amounts, uint64_t value) {
  for (uint32_t i = 0; i < amounts->count; i++)
    if (amounts->values[i] == value)
      return true;
  return false;
}

static void random_terms(void **unused) {
  (void)unused;
  unsigned listed = 0;
  for (uint64_t round = 0; round < ROUNDS; round++) {
    twins self = {.seed = round};
    p4_terms_init(&self.terms);
    self.folded[0] = p4_leaf(&self.terms, EXPR_VARIABLE, 0, WIDTH, 1);
    self.unfolded[0] = expr_leaf(&self.plain, EXPR_VARIABLE, LEFT, 0, WIDTH);
    for (uint32_t step = 1; step <= STEPS; step++)
      add_step(&self, step);
    const expr root = self.folded[STEPS];
    const uint64_t most = below(&self, 2 * VALUES);
    p4_amounts amounts;
    const bool are_few = p4_list_amounts(&self.terms, root, most, &amounts);
    listed += are_few && !p4_is_constant(&self.terms, root);
    for (uint64_t input = 0; input < VALUES; input++) {
      const uint64_t value = value_at(&self.plain, self.unfolded[STEPS], input);
      assert_int_equal(value_at(&self.terms.pool, root, input), value);
      assert_int_equal(value & ~p4_possible_bits(&self.terms, root), 0);
      assert_true(!are_few || value > most || is_listed(&amounts, value));
    }
    p4_terms_free(&self.terms);
    expr_pool_free(&self.plain);
  }
  assert_true(listed > ROUNDS / 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(random_terms)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

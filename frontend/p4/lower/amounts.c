#include "frontend/p4/lower/amounts.h"

#include <string.h>

enum { MOST_VISITS = 128, MOST_COMBINATIONS = 4096 };

typedef struct {
  const p4_terms *terms;
  unsigned visits;
} analysis;

static uint64_t low_bits(uint32_t count) {
  return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

static uint32_t trailing_zeros(uint64_t bits) {
  return bits ? (uint32_t)__builtin_ctzll(bits) : 64;
}

static uint64_t all_up_to(uint64_t largest) {
  return largest ? low_bits(64 - (uint32_t)__builtin_clzll(largest)) : 0;
}

static expr defined_as(const p4_terms *terms, expr term) {
  return terms->definitions.items[term] == NO_EXPR ? term : terms->definitions.items[term];
}

static uint64_t possible_bits(analysis *self, expr term);

static uint64_t bits_of_arithmetic(analysis *self, const expr_node *node) {
  const uint64_t first = possible_bits(self, node->operands[0]);
  const uint64_t second = possible_bits(self, node->operands[1]);
  uint64_t largest = UINT64_MAX;
  switch (node->op) {
  case EXPR_AND: return first & second;
  case EXPR_OR:
  case EXPR_XOR: return first | second;
  case EXPR_CONCAT: return first << p4_width(self->terms, node->operands[1]) | second;
  case EXPR_MUL:
    largest = __builtin_mul_overflow(first, second, &largest) ? UINT64_MAX : largest;
    return all_up_to(largest) & ~low_bits(trailing_zeros(first) + trailing_zeros(second));
  case EXPR_ADD:
    largest = __builtin_add_overflow(first, second, &largest) ? UINT64_MAX : largest;
    return all_up_to(largest) & ~low_bits(trailing_zeros(first | second));
  case EXPR_SUB: return ~low_bits(trailing_zeros(first | second));
  default: return UINT64_MAX;
  }
}

static uint64_t possible_bits(analysis *self, expr term) {
  term = defined_as(self->terms, term);
  const expr_node *node = expr_at(&self->terms->pool, term);
  uint64_t bits = UINT64_MAX;
  if (node->width > 64 || self->visits++ >= MOST_VISITS)
    return low_bits(node->width);
  if (node->op == EXPR_CONSTANT)
    bits = mpz_get_ui(expr_value(&self->terms->pool, term));
  else if (node->op == EXPR_ITE)
    bits = possible_bits(self, node->operands[1]) | possible_bits(self, node->operands[2]);
  else if (node->op == EXPR_SLICE && p4_width(self->terms, node->operands[0]) <= 64)
    bits = possible_bits(self, node->operands[0]) >> node->index;
  else if (expr_arity(node->op) == 2)
    bits = bits_of_arithmetic(self, node);
  return bits & low_bits(node->width);
}

uint64_t p4_possible_bits(const p4_terms *terms, expr amount) {
  return possible_bits(&(analysis){terms, 0}, amount);
}

static bool insert(p4_amounts *set, uint64_t value) {
  uint32_t place = set->count;
  while (place && set->values[place - 1] > value)
    place--;
  if (place && set->values[place - 1] == value)
    return true;
  if (set->count == P4_FEW_AMOUNTS)
    return false;
  memmove(set->values + place + 1, set->values + place, (set->count++ - place) * sizeof value);
  set->values[place] = value;
  return true;
}

/* Every number up to `most` that has no bit outside `bits`. */
static bool list_by_bits(uint64_t bits, uint64_t most, p4_amounts *found) {
  found->count = 0;
  uint64_t value = 0;
  do {
    if (!insert(found, value))
      return false;
    value = (value - bits) & bits;
  } while (value && value <= most);
  return true;
}

static bool list_values(analysis *self, expr term, p4_amounts *found);

static uint64_t applied(const analysis *self, const expr_node *node, mp_limb_t first,
                        mp_limb_t second) {
  mpz_t views[2], result;
  const mpz_srcptr operands[3] = {mpz_roinit_n(views[0], &first, 1),
                                  mpz_roinit_n(views[1], &second, 1), NULL};
  mpz_init(result);
  expr_apply(node, p4_width(self->terms, node->operands[0]), operands, result);
  const uint64_t value = mpz_get_ui(result);
  mpz_clear(result);
  return value;
}

static bool list_by_operands(analysis *self, const expr_node *node, p4_amounts *found) {
  const bool is_choice = node->op == EXPR_ITE;
  p4_amounts first, second = {.count = 1};
  if (!list_values(self, node->operands[is_choice], &first) ||
      (expr_arity(node->op) > 1 && !list_values(self, node->operands[1 + is_choice], &second)) ||
      first.count * second.count > MOST_COMBINATIONS)
    return false;
  for (uint32_t i = 0; i < first.count; i++)
    for (uint32_t k = 0; k < second.count; k++)
      if (is_choice ? !insert(found, first.values[i]) || !insert(found, second.values[k])
                    : !insert(found, applied(self, node, first.values[i], second.values[k])))
        return false;
  return true;
}

static bool list_values(analysis *self, expr term, p4_amounts *found) {
  term = defined_as(self->terms, term);
  const expr_node *node = expr_at(&self->terms->pool, term);
  found->count = 0;
  if (node->width > 64)
    return false;
  if (node->op == EXPR_CONSTANT)
    return insert(found, mpz_get_ui(expr_value(&self->terms->pool, term)));
  if (expr_arity(node->op) && self->visits++ < MOST_VISITS && list_by_operands(self, node, found))
    return true;
  return list_by_bits(p4_possible_bits(self->terms, term), UINT64_MAX, found);
}

bool p4_list_amounts(const p4_terms *terms, expr amount, uint64_t most, p4_amounts *found) {
  if (!list_values(&(analysis){terms, 0}, amount, found))
    return list_by_bits(p4_possible_bits(terms, amount), most, found);
  while (found->count && found->values[found->count - 1] > most)
    found->count--;
  return true;
}

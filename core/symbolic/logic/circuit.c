#include "core/symbolic/logic/circuit.h"

#include <assert.h>

static void fill(circuit *result, uint32_t width, bdd bit) {
  result->width = width;
  for (uint32_t i = 0; i < width; i++)
    result->bits[i] = bit;
}

/* `result` may be `first`. Returns the carry, which for subtraction says that nothing is owed. */
static bdd add(bdd_store *store, const circuit *first, const circuit *second, bool subtract,
               circuit *result) {
  bdd carry = subtract ? BDD_TRUE : BDD_FALSE;
  result->width = first->width;
  for (uint32_t i = 0; i < first->width; i++) {
    const bdd addend = subtract ? bdd_not(store, second->bits[i]) : second->bits[i];
    const bdd differ = bdd_xor(store, first->bits[i], addend);
    result->bits[i] = bdd_xor(store, differ, carry);
    carry = bdd_ite(store, differ, carry, addend);
  }
  return carry;
}

static void multiply(bdd_store *store, const circuit *first, const circuit *second,
                     circuit *result) {
  fill(result, first->width, BDD_FALSE);
  for (uint32_t row = 0; row < first->width; row++) {
    if (second->bits[row] == BDD_FALSE)
      continue;
    circuit addend;
    fill(&addend, first->width, BDD_FALSE);
    for (uint32_t i = row; i < first->width; i++)
      addend.bits[i] = bdd_and(store, first->bits[i - row], second->bits[row]);
    add(store, result, &addend, false, result);
  }
}

/* Long division, which for a zero divisor gives SMT-LIB's results. */
static void divide(bdd_store *store, const circuit *first, const circuit *second, circuit *quotient,
                   circuit *remainder) {
  const uint32_t width = first->width;
  fill(quotient, width, BDD_FALSE);
  fill(remainder, width, BDD_FALSE);
  for (uint32_t place = width; place-- > 0;) {
    for (uint32_t i = width - 1; i > 0; i--)
      remainder->bits[i] = remainder->bits[i - 1];
    remainder->bits[0] = first->bits[place];
    circuit reduced = {0};
    const bdd fits = quotient->bits[place] = add(store, remainder, second, true, &reduced);
    for (uint32_t i = 0; i < width; i++)
      remainder->bits[i] = bdd_ite(store, fits, reduced.bits[i], remainder->bits[i]);
  }
}

static void shift(bdd_store *store, expr_op op, const circuit *first, const circuit *amount,
                  circuit *result) {
  const uint32_t width = first->width;
  const bdd filler = op == EXPR_ASHR ? first->bits[width - 1] : BDD_FALSE;
  *result = *first;
  for (uint32_t stage = 0, distance = 1; stage < width; stage++) {
    const circuit before = *result;
    for (uint32_t i = 0; i < width; i++) {
      bdd moved = filler;
      if (op == EXPR_SHL ? i >= distance : i + distance < width)
        moved = before.bits[op == EXPR_SHL ? i - distance : i + distance];
      result->bits[i] = bdd_ite(store, amount->bits[stage], moved, before.bits[i]);
    }
    distance = distance < width ? 2 * distance : distance;
  }
}

static bdd compare(bdd_store *store, expr_op op, const circuit *first, const circuit *second) {
  bdd holds = op == EXPR_EQ ? BDD_TRUE : BDD_FALSE;
  for (uint32_t i = 0; i < first->width; i++) {
    bdd if_different = op == EXPR_EQ ? BDD_FALSE : second->bits[i];
    if (op == EXPR_SLT && i == first->width - 1)
      if_different = first->bits[i];
    holds = bdd_ite(store, bdd_xor(store, first->bits[i], second->bits[i]), if_different, holds);
  }
  return holds;
}

static void bitwise(bdd_store *store, expr_op op, const circuit *first, const circuit *second,
                    circuit *result) {
  result->width = first->width;
  for (uint32_t i = 0; i < first->width; i++) {
    const bdd a = first->bits[i], b = second->bits[i];
    result->bits[i] = op == EXPR_AND  ? bdd_and(store, a, b)
                      : op == EXPR_OR ? bdd_or(store, a, b)
                                      : bdd_xor(store, a, b);
  }
}

void circuit_binary(bdd_store *store, expr_op op, const circuit *first, const circuit *second,
                    circuit *result) {
  assert(first->width > 0);
  circuit unused;
  switch (op) {
  case EXPR_ADD:
  case EXPR_SUB: add(store, first, second, op == EXPR_SUB, result); break;
  case EXPR_MUL: multiply(store, first, second, result); break;
  case EXPR_UDIV: divide(store, first, second, result, &unused); break;
  case EXPR_UREM: divide(store, first, second, &unused, result); break;
  case EXPR_SHL:
  case EXPR_LSHR:
  case EXPR_ASHR: shift(store, op, first, second, result); break;
  case EXPR_EQ:
  case EXPR_ULT:
  case EXPR_SLT: fill(result, 1, compare(store, op, first, second)); break;
  case EXPR_CONCAT:
    *result = *second;
    for (uint32_t i = 0; i < first->width; i++)
      result->bits[result->width++] = first->bits[i];
    break;
  default: bitwise(store, op, first, second, result);
  }
}

#include "frontend/p4/typing/terms.h"

#include <string.h>

enum { LOOK_DEPTH = 64 }; /* How far a rewrite looks into a term. */

static expr_node node_of(const p4_terms *terms, expr term) {
  return *expr_at(&terms->pool, term);
}

uint32_t p4_width(const p4_terms *terms, expr term) {
  return term == NO_EXPR ? 0 : expr_width(&terms->pool, term);
}

uint32_t p4_epoch(const p4_terms *terms, expr term) {
  return term == NO_EXPR ? 0 : terms->epochs.items[term];
}

bool p4_is_constant(const p4_terms *terms, expr term) {
  return term != NO_EXPR && node_of(terms, term).op == EXPR_CONSTANT;
}

static bool is_number(const p4_terms *terms, expr term, unsigned long number) {
  return p4_is_constant(terms, term) && mpz_cmp_ui(expr_value(&terms->pool, term), number) == 0;
}

static bool is_ones(const p4_terms *terms, expr term) {
  return p4_is_constant(terms, term) &&
         mpz_popcount(expr_value(&terms->pool, term)) == p4_width(terms, term);
}

/* Returns whether the term with this key is new, in which case the caller appends it. */
static bool is_new(p4_terms *terms, const void *key, size_t size, uint32_t epoch, expr *term) {
  terms->work += 1 + size / 32;
  *term = interner_add(&terms->known, key, size);
  if (*term < terms->epochs.count)
    return false;
  VECTOR_PUSH(&terms->epochs, epoch);
  VECTOR_PUSH(&terms->definitions, NO_EXPR);
  return true;
}

static expr share(p4_terms *terms, expr_node node, uint32_t epoch) {
  const uint32_t key[] = {node.op,          node.width,       node.index, node.operands[0],
                          node.operands[1], node.operands[2], epoch};
  expr term;
  return is_new(terms, key, sizeof key, epoch, &term) ? expr_append(&terms->pool, node) : term;
}

expr p4_constant(p4_terms *terms, uint32_t width, mpz_srcptr value) {
  if (!width)
    return NO_EXPR;
  mpz_t reduced;
  mpz_init(reduced);
  mpz_fdiv_r_2exp(reduced, value, width);
  const uint32_t head[] = {EXPR_CONSTANT, width};
  terms->key.count = 0;
  bytes_append(&terms->key, head, sizeof head);
  bytes_append(&terms->key, mpz_limbs_read(reduced), mpz_size(reduced) * sizeof(mp_limb_t));
  expr term;
  if (is_new(terms, terms->key.items, terms->key.count, 0, &term))
    expr_constant(&terms->pool, width, reduced);
  mpz_clear(reduced);
  return term;
}

expr p4_number(p4_terms *terms, uint32_t width, uint64_t value) {
  const mp_limb_t limb = value;
  mpz_t view;
  return p4_constant(terms, width, mpz_roinit_n(view, &limb, 1));
}

expr p4_ones(p4_terms *terms, uint32_t width) {
  return p4_not(terms, p4_number(terms, width, 0));
}

expr p4_leaf(p4_terms *terms, expr_op op, uint32_t index, uint32_t width, uint32_t epoch) {
  return width ? share(terms, (expr_node){.op = op, .width = width, .index = index}, epoch)
               : NO_EXPR;
}

static expr make(p4_terms *terms, expr_node node) {
  mpz_srcptr values[3] = {NULL, NULL, NULL};
  uint32_t epoch = 0;
  bool is_constant = true;
  for (unsigned i = 0; i < expr_arity(node.op); i++) {
    const expr operand = node.operands[i];
    epoch = p4_epoch(terms, operand) > epoch ? p4_epoch(terms, operand) : epoch;
    is_constant = is_constant && p4_is_constant(terms, operand);
    values[i] = is_constant ? expr_value(&terms->pool, operand) : NULL;
  }
  if (!is_constant)
    return share(terms, node, epoch);
  mpz_t result;
  mpz_init(result);
  expr_apply(&node, p4_width(terms, node.operands[0]), values, result);
  const expr folded = p4_constant(terms, node.width, result);
  mpz_clear(result);
  return folded;
}

expr p4_not(p4_terms *terms, expr operand) {
  if (operand == NO_EXPR)
    return NO_EXPR;
  const expr_node inner = node_of(terms, operand);
  if (inner.op == EXPR_NOT)
    return inner.operands[0];
  return make(terms, (expr_node){.op = EXPR_NOT, .width = inner.width, .operands = {operand}});
}

static expr slice_within(p4_terms *terms, expr operand, uint32_t lowest, uint32_t width,
                         unsigned depth) {
  if (!width || width == p4_width(terms, operand))
    return width ? operand : NO_EXPR;
  const expr_node inner = node_of(terms, operand);
  if (inner.op == EXPR_SLICE && depth)
    return slice_within(terms, inner.operands[0], inner.index + lowest, width, depth - 1);
  if (inner.op != EXPR_CONCAT || !depth)
    return make(terms, (expr_node){EXPR_SLICE, LEFT, width, lowest, {operand}});
  const uint32_t border = p4_width(terms, inner.operands[1]);
  if (lowest >= border)
    return slice_within(terms, inner.operands[0], lowest - border, width, depth - 1);
  const uint32_t below = border - lowest < width ? border - lowest : width;
  const expr high = slice_within(terms, inner.operands[0], 0, width - below, depth - 1);
  return p4_concat(terms, high, slice_within(terms, inner.operands[1], lowest, below, depth - 1));
}

expr p4_slice(p4_terms *terms, expr operand, uint32_t lowest, uint32_t width) {
  return slice_within(terms, operand, lowest, width, LOOK_DEPTH);
}

expr p4_concat(p4_terms *terms, expr high, expr low) {
  if (high == NO_EXPR || low == NO_EXPR)
    return high == NO_EXPR ? low : high;
  const expr_node above = node_of(terms, high), below = node_of(terms, low);
  const uint32_t width = above.width + below.width;
  if (above.op == EXPR_SLICE && below.op == EXPR_SLICE && above.operands[0] == below.operands[0] &&
      above.index == below.index + below.width)
    return slice_within(terms, above.operands[0], below.index, width, 0);
  return make(terms, (expr_node){.op = EXPR_CONCAT, .width = width, .operands = {high, low}});
}

expr p4_splice(p4_terms *terms, expr whole, uint32_t lowest, expr part) {
  const uint32_t end = lowest + p4_width(terms, part);
  const expr high = p4_slice(terms, whole, end, p4_width(terms, whole) - end);
  const expr low = p4_slice(terms, whole, 0, lowest);
  return p4_concat(terms, p4_concat(terms, high, part), low);
}

static expr shift_by(p4_terms *terms, expr_op op, expr operand, mpz_srcptr amount) {
  const uint32_t width = p4_width(terms, operand);
  const uint32_t places = mpz_cmp_ui(amount, width) > 0 ? width : (uint32_t)mpz_get_ui(amount);
  const expr kept = p4_slice(terms, operand, op == EXPR_SHL ? 0 : places, width - places);
  if (op == EXPR_SHL)
    return p4_concat(terms, kept, p4_number(terms, places, 0));
  return p4_resize(terms, kept, width, false);
}

/* x * 2^k, x / 2^k and x % 2^k, written as p4c's optimiser would. */
static expr by_power_of_two(p4_terms *terms, expr_op op, expr operand, mpz_srcptr power) {
  const mp_limb_t exponent = mpz_scan1(power, 0);
  mpz_t view;
  if (op != EXPR_UREM)
    return shift_by(terms, op == EXPR_MUL ? EXPR_SHL : EXPR_LSHR, operand,
                    mpz_roinit_n(view, &exponent, 1));
  return p4_resize(terms, p4_slice(terms, operand, 0, (uint32_t)exponent), p4_width(terms, operand),
                   false);
}

static expr equal_to_constant(p4_terms *terms, expr term, expr constant) {
  const expr_node inner = node_of(terms, term);
  if (inner.width == 1)
    return constant == P4_TRUE ? term : p4_not(terms, term);
  if (inner.op != EXPR_ADD || !p4_is_constant(terms, inner.operands[1]))
    return NO_EXPR;
  const expr difference = p4_binary(terms, EXPR_SUB, constant, inner.operands[1]);
  return make(terms, (expr_node){EXPR_EQ, LEFT, 1, 0, {inner.operands[0], difference}});
}

/* A simpler form of `term op constant`, or NO_EXPR. */
static expr with_constant(p4_terms *terms, expr_op op, expr term, expr constant) {
  const mpz_srcptr value = expr_value(&terms->pool, constant);
  const bool is_zero = is_number(terms, constant, 0);
  switch (op) {
  case EXPR_AND: return is_zero ? constant : is_ones(terms, constant) ? term : NO_EXPR;
  case EXPR_OR: return is_zero ? term : is_ones(terms, constant) ? constant : NO_EXPR;
  case EXPR_XOR:
  case EXPR_ADD: return is_zero ? term : NO_EXPR;
  case EXPR_SUB:
    return p4_binary(
        terms, EXPR_ADD, term,
        p4_binary(terms, EXPR_SUB, p4_number(terms, p4_width(terms, term), 0), constant));
  case EXPR_MUL:
  case EXPR_UDIV:
  case EXPR_UREM:
    return mpz_popcount(value) == 1 ? by_power_of_two(terms, op, term, value) : NO_EXPR;
  case EXPR_SHL:
  case EXPR_LSHR: return shift_by(terms, op, term, value);
  case EXPR_EQ: return equal_to_constant(terms, term, constant);
  case EXPR_ULT: return is_zero ? P4_FALSE : NO_EXPR;
  default: return NO_EXPR;
  }
}

expr p4_binary(p4_terms *terms, expr_op op, expr first, expr second) {
  const bool compares = op == EXPR_EQ || op == EXPR_ULT || op == EXPR_SLT;
  if (first == second && compares)
    return op == EXPR_EQ ? P4_TRUE : P4_FALSE;
  if (first == second && (first == NO_EXPR || op == EXPR_AND || op == EXPR_OR))
    return first;
  const bool commutes = (op >= EXPR_AND && op <= EXPR_ADD) || op == EXPR_MUL || op == EXPR_EQ;
  if (commutes && p4_is_constant(terms, first) && !p4_is_constant(terms, second))
    return p4_binary(terms, op, second, first);
  if (p4_is_constant(terms, second) && !p4_is_constant(terms, first)) {
    const expr simpler = with_constant(terms, op, first, second);
    if (simpler != NO_EXPR)
      return simpler;
  }
  const uint32_t width = compares ? 1 : p4_width(terms, first);
  return make(terms, (expr_node){.op = op, .width = width, .operands = {first, second}});
}

expr p4_and(p4_terms *terms, expr first, expr second) {
  return p4_binary(terms, EXPR_AND, first, second);
}

expr p4_or(p4_terms *terms, expr first, expr second) {
  return p4_binary(terms, EXPR_OR, first, second);
}

expr p4_equals_number(p4_terms *terms, expr term, uint64_t number) {
  const uint32_t width = p4_width(terms, term);
  if (width < 64 && number >> width)
    return P4_FALSE;
  return p4_binary(terms, EXPR_EQ, term, p4_number(terms, width, number));
}

static bool implies(const p4_terms *terms, expr condition, expr consequence) {
  for (unsigned depth = 0; depth < LOOK_DEPTH && condition != consequence; depth++) {
    const expr_node node = node_of(terms, condition);
    if (node.op != EXPR_AND)
      break;
    condition = node.operands[node.operands[1] == consequence];
  }
  return condition == consequence;
}

expr p4_given(const p4_terms *terms, expr condition, expr term) {
  if (term == NO_EXPR || condition == P4_TRUE)
    return term;
  const expr_node node = node_of(terms, term);
  if (node.op == EXPR_ITE && implies(terms, condition, node.operands[0]))
    return node.operands[1];
  if (node.op == EXPR_OR && node.width == 1 && implies(terms, condition, node.operands[0]))
    return P4_TRUE;
  return term;
}

expr p4_ite(p4_terms *terms, expr condition, expr then, expr otherwise) {
  if (p4_is_constant(terms, condition) || then == otherwise)
    return condition == P4_TRUE ? then : otherwise;
  if (then == P4_TRUE)
    return p4_or(terms, condition, otherwise);
  if (otherwise == P4_FALSE)
    return p4_and(terms, condition, then);
  return make(terms,
              (expr_node){EXPR_ITE, LEFT, p4_width(terms, then), 0, {condition, then, otherwise}});
}

expr p4_resize(p4_terms *terms, expr operand, uint32_t width, bool is_signed) {
  const uint32_t old_width = p4_width(terms, operand);
  if (width <= old_width)
    return p4_slice(terms, operand, 0, width);
  expr padding = p4_number(terms, width - old_width, 0);
  if (is_signed && old_width)
    padding =
        p4_ite(terms, p4_slice(terms, operand, old_width - 1, 1), p4_not(terms, padding), padding);
  return p4_concat(terms, padding, operand);
}

expr p4_shift(p4_terms *terms, expr_op op, expr operand, expr amount) {
  const uint32_t width = p4_width(terms, operand), amount_width = p4_width(terms, amount);
  if (!width || !amount_width)
    return operand;
  expr fitted = p4_resize(terms, amount, width, false);
  if (amount_width > width) {
    const expr excess = p4_slice(terms, amount, width, amount_width - width);
    fitted = p4_ite(terms, p4_equals_number(terms, excess, 0), fitted, p4_ones(terms, width));
  }
  return p4_binary(terms, op, operand, fitted);
}

void p4_terms_init(p4_terms *terms) {
  memset(terms, 0, sizeof *terms);
  p4_number(terms, 1, 0);
  p4_number(terms, 1, 1);
}

void p4_terms_free(p4_terms *terms) {
  expr_pool_free(&terms->pool);
  interner_free(&terms->known);
  VECTOR_FREE(&terms->epochs);
  VECTOR_FREE(&terms->definitions);
  VECTOR_FREE(&terms->key);
}

/* Arithmetic, shifts and order. The rules undo what compilers do, so that a source program and its
 * output meet in one term: x - 1 and x + 255, x * 4 and x << 2. */
#include "core/symbolic/terms/term_internal.h"

static bool is_comparison(expr_op op) {
  return op == EXPR_ULT || op == EXPR_SLT;
}

static term fold(term_store *terms, expr_op op, term first, term second) {
  const uint32_t width = term_width(terms, first);
  if (width <= TERM_WORD_BITS) {
    const uint64_t x = term_word_value(terms, first), y = term_word_value(terms, second);
    switch (op) {
    case EXPR_ADD: return term_word(terms, width, x + y);
    case EXPR_SUB: return term_word(terms, width, x - y);
    case EXPR_MUL: return term_word(terms, width, x * y);
    case EXPR_ULT: return x < y ? TERM_TRUE : TERM_FALSE;
    default: break;
    }
  }
  mpz_t a, b, result;
  mpz_inits(a, b, result, NULL);
  term_to_number(terms, first, a);
  term_to_number(terms, second, b);
  const expr_node node = {.op = op, .width = is_comparison(op) ? 1 : width};
  expr_apply(&node, width, (const mpz_srcptr[3]){a, b, NULL}, result);
  const term folded = term_from_number(terms, node.width, result);
  mpz_clears(a, b, result, NULL);
  return folded;
}

static term shift(term_store *terms, expr_op op, term operand, uint64_t wanted) {
  const uint32_t width = term_width(terms, operand);
  const uint32_t amount = wanted < width ? (uint32_t)wanted : width;
  if (amount == 0)
    return operand;
  term filler = term_zeros(terms, amount);
  if (op == EXPR_ASHR)
    filler = term_ite(terms, term_slice(terms, operand, 0, 1), term_not(terms, filler), filler);
  if (amount == width)
    return filler;
  if (op == EXPR_SHL)
    return term_concat(terms, term_slice(terms, operand, amount, width - amount), filler);
  return term_concat(terms, filler, term_slice(terms, operand, 0, width - amount));
}

/* NO_TERM where no rule applies. */
static term with_word(term_store *terms, expr_op op, term operand, term constant) {
  const uint64_t word = term_word_value(terms, constant);
  const bool is_power = word && !(word & (word - 1));
  const uint64_t exponent = is_power ? (uint64_t)__builtin_ctzll(word) : 0;
  switch (op) {
  case EXPR_MUL:
    return is_power ? shift(terms, EXPR_SHL, operand, exponent)
                    : term_sum(terms, operand, word, constant, 0);
  case EXPR_UDIV: return is_power ? shift(terms, EXPR_LSHR, operand, exponent) : NO_TERM;
  case EXPR_UREM:
    return is_power
               ? term_and(terms, operand, term_word(terms, term_width(terms, operand), word - 1))
               : NO_TERM;
  case EXPR_ULT: return word == 0 ? TERM_FALSE : NO_TERM;
  case EXPR_SLT: return word == 0 ? term_slice(terms, operand, 0, 1) : NO_TERM;
  default: return shift(terms, op, operand, word);
  }
}

static term shift_by_wide_constant(term_store *terms, expr_op op, term operand, term constant) {
  mpz_t amount;
  mpz_init(amount);
  term_to_number(terms, constant, amount);
  const uint64_t wanted = mpz_fits_ulong_p(amount) ? mpz_get_ui(amount) : UINT64_MAX;
  mpz_clear(amount);
  return shift(terms, op, operand, wanted);
}

term term_arithmetic(term_store *terms, expr_op op, term first, term second) {
  const uint32_t width = term_width(terms, first);
  if (term_is_constant(terms, first) && term_is_constant(terms, second))
    return fold(terms, op, first, second);
  if (first == second && is_comparison(op))
    return TERM_FALSE;
  if (first == second && op == EXPR_SUB)
    return term_zeros(terms, width);
  term simpler = NO_TERM;
  if ((op == EXPR_ADD || op == EXPR_SUB) && width <= TERM_WORD_BITS) {
    simpler = term_sum(terms, first, 1, second, op == EXPR_ADD ? 1 : UINT64_MAX);
  } else if (term_is(terms, second, EXPR_CONSTANT)) {
    simpler = with_word(terms, op, first, second);
  } else if (term_is_constant(terms, second) &&
             (op == EXPR_SHL || op == EXPR_LSHR || op == EXPR_ASHR)) {
    simpler = shift_by_wide_constant(terms, op, first, second);
  }
  if (simpler != NO_TERM)
    return simpler;
  return term_intern(terms, op, is_comparison(op) ? 1 : width, first, second, 0);
}

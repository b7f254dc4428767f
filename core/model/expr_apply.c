/* The meaning of each operator, on numbers from 0 to 2^width - 1. */
#include "core/model/expr.h"

#include <assert.h>

static void set_signed(mpz_ptr result, mpz_srcptr value, uint32_t width) {
  if (mpz_tstbit(value, width - 1))
    mpz_cdiv_r_2exp(result, value, width);
  else
    mpz_set(result, value);
}

static mp_bitcnt_t shift_amount(mpz_srcptr amount, uint32_t width) {
  return mpz_cmp_ui(amount, width) > 0 ? width : mpz_get_ui(amount);
}

static bool signed_less(mpz_srcptr first, mpz_srcptr second, uint32_t width) {
  const bool negative = mpz_tstbit(first, width - 1);
  return negative != (bool)mpz_tstbit(second, width - 1) ? negative : mpz_cmp(first, second) < 0;
}

void expr_apply(const expr_node *node, uint32_t first_width, const mpz_srcptr operands[3],
                mpz_ptr result) {
  const mpz_srcptr first = operands[0], second = operands[1];
  switch (node->op) {
  case EXPR_NOT: mpz_com(result, first); break;
  case EXPR_AND: mpz_and(result, first, second); break;
  case EXPR_OR: mpz_ior(result, first, second); break;
  case EXPR_XOR: mpz_xor(result, first, second); break;
  case EXPR_ADD: mpz_add(result, first, second); break;
  case EXPR_SUB: mpz_sub(result, first, second); break;
  case EXPR_MUL: mpz_mul(result, first, second); break;
  case EXPR_UDIV:
    if (mpz_sgn(second))
      mpz_fdiv_q(result, first, second);
    else
      mpz_set_si(result, -1);
    break;
  case EXPR_UREM:
    if (mpz_sgn(second))
      mpz_fdiv_r(result, first, second);
    else
      mpz_set(result, first);
    break;
  case EXPR_SHL: mpz_mul_2exp(result, first, shift_amount(second, first_width)); break;
  case EXPR_LSHR: mpz_fdiv_q_2exp(result, first, shift_amount(second, first_width)); break;
  case EXPR_ASHR:
    set_signed(result, first, first_width);
    mpz_fdiv_q_2exp(result, result, shift_amount(second, first_width));
    break;
  case EXPR_EQ: mpz_set_ui(result, mpz_cmp(first, second) == 0); break;
  case EXPR_ULT: mpz_set_ui(result, mpz_cmp(first, second) < 0); break;
  case EXPR_SLT: mpz_set_ui(result, signed_less(first, second, first_width)); break;
  case EXPR_CONCAT:
    mpz_mul_2exp(result, first, node->width - first_width);
    mpz_ior(result, result, second);
    break;
  case EXPR_SLICE: mpz_fdiv_q_2exp(result, first, node->index); break;
  case EXPR_ITE: mpz_set(result, mpz_sgn(first) ? second : operands[2]); break;
  default: assert(!"not an operator");
  }
  mpz_fdiv_r_2exp(result, result, node->width);
}

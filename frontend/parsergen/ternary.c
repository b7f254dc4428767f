#include "frontend/parsergen/ternary.h"

expr ternary_both(expr_pool *pool, expr first, expr second) {
  if (first == NO_EXPR || second == NO_EXPR)
    return first == NO_EXPR ? second : first;
  return expr_binary(pool, EXPR_AND, first, second);
}

expr ternary_match(expr_pool *pool, uint32_t end, mpz_srcptr value, mpz_srcptr mask) {
  expr matches = NO_EXPR;
  mpz_t wanted;
  mpz_init(wanted);
  for (mp_bitcnt_t low = mpz_scan1(mask, 0), high; low < end; low = mpz_scan1(mask, high)) {
    high = mpz_scan0(mask, low);
    const uint32_t width = (uint32_t)(high - low);
    const expr run = expr_leaf(pool, EXPR_PACKET, LEFT, end - (uint32_t)high, width);
    mpz_fdiv_q_2exp(wanted, value, low);
    const expr equal = expr_binary(pool, EXPR_EQ, run, expr_constant(pool, width, wanted));
    matches = ternary_both(pool, equal, matches);
  }
  mpz_clear(wanted);
  return matches;
}

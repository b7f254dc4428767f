/* Guards that compare packet bits under a mask. */
#ifndef LEAPWISE_FRONTEND_PARSERGEN_TERNARY_H
#define LEAPWISE_FRONTEND_PARSERGEN_TERNARY_H

#include "core/model/expr.h"

/* Both guards. NO_EXPR, given or returned, always holds. */
expr ternary_both(expr_pool *pool, expr first, expr second);

/* Whether the packet bits that end before bit `end` equal `value` wherever `mask` has a 1. Reads no
 * other bits. */
expr ternary_match(expr_pool *pool, uint32_t end, mpz_srcptr value, mpz_srcptr mask);

#endif

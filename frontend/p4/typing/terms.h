/* The bit-vector terms that P4 values are made of. Equal terms have equal numbers and constants are
 * folded, which is how compile-time values come about. NO_EXPR is the value of no bits.
 *
 * A variable or packet read belongs to an epoch: one stretch of the program that becomes one state
 * of the automaton. A term belongs to the latest epoch among its leaves, or to none (0). */
#ifndef LEAPWISE_FRONTEND_P4_TYPING_TERMS_H
#define LEAPWISE_FRONTEND_P4_TYPING_TERMS_H

#include "core/base/interner.h"
#include "core/model/expr.h"

/* The first two terms. */
#define P4_FALSE ((expr)0)
#define P4_TRUE ((expr)1)

typedef struct {
  expr_pool pool;
  interner known;
  index_list epochs;      /* For each term. */
  index_list definitions; /* For each term: an earlier term with the same value, or NO_EXPR. */
  bytes key;
  size_t work; /* Grows with the time and memory spent. */
} p4_terms;

void p4_terms_init(p4_terms *terms);
void p4_terms_free(p4_terms *terms);

uint32_t p4_width(const p4_terms *terms, expr term);
uint32_t p4_epoch(const p4_terms *terms, expr term);
bool p4_is_constant(const p4_terms *terms, expr term);

expr p4_constant(p4_terms *terms, uint32_t width, mpz_srcptr value);
expr p4_number(p4_terms *terms, uint32_t width, uint64_t value);
expr p4_ones(p4_terms *terms, uint32_t width);
expr p4_leaf(p4_terms *terms, expr_op op, uint32_t index, uint32_t width, uint32_t epoch);
expr p4_not(p4_terms *terms, expr operand);
expr p4_binary(p4_terms *terms, expr_op op, expr first, expr second);
expr p4_and(p4_terms *terms, expr first, expr second);
expr p4_or(p4_terms *terms, expr first, expr second);
expr p4_equals_number(p4_terms *terms, expr term, uint64_t number); /* False if it cannot fit. */
expr p4_concat(p4_terms *terms, expr high, expr low);
expr p4_slice(p4_terms *terms, expr operand, uint32_t lowest, uint32_t width);
expr p4_splice(p4_terms *terms, expr whole, uint32_t lowest, expr part);
expr p4_ite(p4_terms *terms, expr condition, expr then, expr otherwise);
expr p4_resize(p4_terms *terms, expr operand, uint32_t width, bool is_signed);
/* Unlike in p4_binary, the unsigned amount may have any width. */
expr p4_shift(p4_terms *terms, expr_op op, expr operand, expr amount);
/* A term that equals `term` wherever `condition` holds. */
expr p4_given(const p4_terms *terms, expr condition, expr term);

#endif

/* What the files that implement term.h share. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_INTERNAL_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_INTERNAL_H

#include "core/symbolic/terms/term.h"

/* Rules that recurse into operands stop at this depth, which bounds the stack. */
enum { TERM_RECURSION_DEPTH = 96 };

/* The node exactly as given. */
term term_intern(term_store *terms, expr_op op, uint32_t width, uint32_t first, uint32_t second,
                 uint32_t third);

/* A lossy memo that keeps recursive rules from unfolding a DAG into a tree. */
typedef struct {
  uint32_t op, first, second, third;
} term_question;

term term_recall(const term_store *terms, term_question question); /* Or NO_TERM. */
term term_remember(term_store *terms, term_question question, term answer);

/* For at most 64 bits. The sum of two multiples in normal form, or NO_TERM if it is too large. */
term term_sum(term_store *terms, term first, uint64_t first_factor, term second,
              uint64_t second_factor);
/* Moves summands across an equation until its sides are in normal form. False if too large. */
bool term_balance(term_store *terms, term *first, term *second);

/* term_binary for each family of operators, on operands in canonical order. */
term term_bitwise(term_store *terms, expr_op op, term first, term second);
term term_equality(term_store *terms, term first, term second);
term term_arithmetic(term_store *terms, expr_op op, term first, term second);

#endif

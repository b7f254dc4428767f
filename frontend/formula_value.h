/* The values of formulas and the rules that combine them. Truth values are vectors of width 1. */
#ifndef LEAPWISE_FRONTEND_FORMULA_VALUE_H
#define LEAPWISE_FRONTEND_FORMULA_VALUE_H

#include "core/model/problem.h"
#include "frontend/scanner.h"

typedef enum {
  OPERAND_BITS,
  OPERAND_NUMBER, /* Takes its width from what it meets. */
  OPERAND_MEMBER, /* An enum member, resolved in the field that it is compared with. */
  OPERAND_GROUP   /* A header, a struct or a stack: the fields whose names start with `name`. */
} operand_kind;

typedef struct {
  operand_kind kind;
  position where;
  const char *name; /* As written, for all but computed values; without the side for a group. */

  expr bits;
  bool is_signed;
  bool wire_order;    /* From a .p4a file: slices count from the first bit on the wire. */
  side owner;         /* Of `whole`, or of a group. */
  const field *whole; /* The field that this is, if it is one. */

  mpz_ptr number;
  int base;      /* Of the number as written; 0 if it was computed. */
  size_t digits; /* Likewise. */
} operand;

/* Zero all but `task` and `log` to start. Functions that return false have logged an error. */
typedef struct {
  problem *task;
  diagnostics *log;
  expr_walk walk;
  VECTOR(mpz_ptr) numbers;
  arena storage;
} formula_builder;

void formula_builder_free(formula_builder *builder);

operand operand_of_bits(position where, expr bits);
operand operand_of_field(formula_builder *builder, position where, side owner, const field *named);
bool operand_of_literal(formula_builder *builder, const lexeme *word, operand *value);

/* Each of these replaces `value` with the result. */
bool operand_as_truth(formula_builder *builder, operand *value);
bool operand_unary(formula_builder *builder, const lexeme *symbol, operand *value);
bool operand_binary(formula_builder *builder, const lexeme *symbol, operand *value, operand second);
bool operand_choose(formula_builder *builder, operand *value, operand then, operand otherwise);
bool operand_slice(formula_builder *builder, position where, uint32_t from, uint32_t to,
                   operand *value);
bool operand_cast(formula_builder *builder, uint32_t width, bool is_signed, operand *value);

/* Gives numbers a width, and checks that the two are bits of one type. */
bool operand_match(formula_builder *builder, position where, operand *first, operand *second);
/* Equality of bits, enums, varbits and whole headers. */
bool operand_equal(formula_builder *builder, position where, operand *value, operand second);

#endif

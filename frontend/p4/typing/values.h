/* Values that have been read, their conversions and their operators: P4's typing rules. */
#ifndef LEAPWISE_FRONTEND_P4_TYPING_VALUES_H
#define LEAPWISE_FRONTEND_P4_TYPING_VALUES_H

#include "frontend/p4/typing/types.h"

p4_value *p4_new_value(p4_context *context, const p4_type *type, const expr *slots);
const p4_value *p4_scalar(p4_context *context, const p4_type *type, expr term);
const p4_value *p4_boolean(p4_context *context, expr term);
const p4_value *p4_integer(p4_context *context, mpz_srcptr number);
const p4_value *p4_small_integer(p4_context *context, uint64_t number);
const p4_value *p4_type_value(p4_context *context, const p4_type *type);
const p4_value *p4_literal(p4_context *context, const p4_node *number);
const p4_value *p4_unpacked(p4_context *context, const p4_type *type, expr bits);
const p4_value *p4_default_value(p4_context *context, const p4_type *type);

/* The number that an int, or a constant of fixed width, stands for. Otherwise NULL, and no error.
 */
mpz_srcptr p4_known_number(p4_context *context, const p4_value *value);

/* The parts of a list, struct, header, union or stack; nothing else has any. */
uint32_t p4_part_count(const p4_value *value);
const p4_value *p4_part_value(p4_context *context, const p4_value *value, uint32_t index);
/* All the bits of a value or list, as a scalar. */
const p4_value *p4_bits_of(p4_context *context, const p4_value *value, position where);

/* The implicit conversion, and the cast. */
const p4_value *p4_convert(p4_context *context, const p4_value *value, const p4_type *type,
                           position where);
const p4_value *p4_cast(p4_context *context, const p4_value *value, const p4_type *type,
                        position where);
/* Gives two operands one type, if one of them has a type with a width. */
bool p4_unify(p4_context *context, const p4_value *operands[2], position where);

const p4_value *p4_apply_unary(p4_context *context, const char *sign, const p4_value *operand,
                               position where);
/* Every binary operator but && and ||, which may leave an operand unevaluated. */
const p4_value *p4_apply_binary(p4_context *context, const char *sign, const p4_value *left,
                                const p4_value *right, position where);
const p4_value *p4_choose(p4_context *context, expr condition, const p4_value *then,
                          const p4_value *otherwise, position where);

#endif

/* P4's operators, on exact integers, on bit strings and on composite values. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/typing/values.h"

#include <string.h>

typedef struct {
  const char *sign;
  expr_op op;
  void (*exact)(mpz_ptr result, mpz_srcptr left, mpz_srcptr right); /* NULL if int has none. */
} arithmetic;

static const arithmetic arithmetics[] = {{"+", EXPR_ADD, mpz_add},     {"-", EXPR_SUB, mpz_sub},
                                         {"*", EXPR_MUL, mpz_mul},     {"/", EXPR_UDIV, mpz_fdiv_q},
                                         {"%", EXPR_UREM, mpz_fdiv_r}, {"&", EXPR_AND, mpz_and},
                                         {"|", EXPR_OR, mpz_ior},      {"^", EXPR_XOR, mpz_xor},
                                         {"|+|", EXPR_ADD, NULL},      {"|-|", EXPR_SUB, NULL}};

static bool is_number(const p4_value *value) {
  return value->type->kind == TYPE_BITS || value->type->kind == TYPE_INTEGER;
}

static const p4_value *refuse(p4_context *context, const char *sign, const p4_value *operand,
                              position where) {
  return P4_FAIL(context, where, "'%s' cannot be applied to %s", sign, operand->type->name);
}

/* Keeps and clears `number`. */
static const p4_value *exact_result(p4_context *context, mpz_ptr number, position where) {
  const p4_value *result = mpz_sizeinbase(number, 2) > (size_t)P4_MAX_WIDTH + 1
                               ? P4_FAIL(context, where, "this has more than %d bits", P4_MAX_WIDTH)
                               : p4_integer(context, number);
  mpz_clear(number);
  return result;
}

const p4_value *p4_apply_unary(p4_context *context, const char *sign, const p4_value *operand,
                               position where) {
  if (!operand)
    return NULL;
  if (*sign == '!' ? operand->type->kind != TYPE_BOOL : !is_number(operand))
    return refuse(context, sign, operand, where);
  if (*sign == '+' || *sign == '-')
    return p4_apply_binary(context, sign, p4_small_integer(context, 0), operand, where);
  if (!operand->integer)
    return p4_scalar(context, operand->type, p4_not(&context->terms, operand->slots[0]));
  mpz_t result;
  mpz_init(result);
  mpz_com(result, operand->integer);
  return exact_result(context, result, where);
}

/* Computes with one more bit, which then shows an overflow. */
static expr saturated(p4_terms *terms, expr_op op, expr left, expr right, bool is_signed) {
  const uint32_t width = p4_width(terms, left);
  if (!width)
    return NO_EXPR;
  const expr wide = p4_binary(terms, op, p4_resize(terms, left, width + 1, is_signed),
                              p4_resize(terms, right, width + 1, is_signed));
  const expr extra = p4_slice(terms, wide, width, 1), wrapped = p4_slice(terms, wide, 0, width);
  if (!is_signed)
    return p4_ite(terms, extra, op == EXPR_ADD ? p4_ones(terms, width) : p4_number(terms, width, 0),
                  wrapped);
  const expr largest = p4_resize(terms, p4_ones(terms, width - 1), width, false);
  const expr overflows = p4_binary(terms, EXPR_XOR, extra, p4_slice(terms, wide, width - 1, 1));
  return p4_ite(terms, overflows, p4_ite(terms, extra, p4_not(terms, largest), largest), wrapped);
}

static bool may_divide(p4_context *context, const p4_value *const operands[2], position where) {
  const mpz_srcptr divisor = p4_known_number(context, operands[1]);
  const mpz_srcptr dividend = p4_known_number(context, operands[0]);
  if (!divisor || mpz_sgn(divisor) <= 0)
    return diagnostics_fail(context->log, where,
                            "a divisor must be positive and known at compile time");
  if (dividend ? mpz_sgn(dividend) < 0 : operands[0]->type->is_signed)
    return diagnostics_fail(context->log, where, "P4 does not divide values that may be negative");
  return true;
}

static const p4_value *calculate(p4_context *context, const arithmetic *how,
                                 const p4_value *const operands[2], position where) {
  const p4_value *left = operands[0], *right = operands[1];
  if ((how->op == EXPR_UDIV || how->op == EXPR_UREM) && !may_divide(context, operands, where))
    return NULL;
  if (!left->integer)
    return p4_scalar(context, left->type,
                     how->exact
                         ? p4_binary(&context->terms, how->op, left->slots[0], right->slots[0])
                         : saturated(&context->terms, how->op, left->slots[0], right->slots[0],
                                     left->type->is_signed));
  if (!how->exact)
    return refuse(context, how->sign, left, where);
  mpz_t result;
  mpz_init(result);
  how->exact(result, left->integer, right->integer);
  return exact_result(context, result, where);
}

static const p4_value *shift(p4_context *context, const char *sign, const p4_value *left,
                             const p4_value *right, position where) {
  const mpz_srcptr known = p4_known_number(context, right);
  if (known ? mpz_sgn(known) < 0 : right->type->is_signed)
    return P4_FAIL(context, where, "the amount of a shift must not be negative or signed");
  const unsigned long most = 2UL * P4_MAX_WIDTH;
  const unsigned long places = known && mpz_cmp_ui(known, most) < 0 ? mpz_get_ui(known) : most;
  if (!left->integer) {
    const expr_op op = *sign == '<' ? EXPR_SHL : left->type->is_signed ? EXPR_ASHR : EXPR_LSHR;
    const expr amount = known ? p4_number(&context->terms, 32, places) : right->slots[0];
    return p4_scalar(context, left->type, p4_shift(&context->terms, op, left->slots[0], amount));
  }
  if (!known)
    return P4_FAIL(context, where, "a number that is shifted at run time needs a width, as in 8w1");
  mpz_t result;
  mpz_init(result);
  (*sign == '<' ? mpz_mul_2exp : mpz_fdiv_q_2exp)(result, left->integer, places);
  return exact_result(context, result, where);
}

static const p4_value *concatenate(p4_context *context, const p4_value *left, const p4_value *right,
                                   position where) {
  if (left->integer || right->integer)
    return refuse(context, "++", left->integer ? left : right, where);
  const uint64_t width = left->type->width + right->type->width;
  if (width > P4_MAX_WIDTH)
    return P4_FAIL(context, where, "this has more than %d bits", P4_MAX_WIDTH);
  return p4_scalar(context, p4_bits_type(context, (uint32_t)width, left->type->is_signed),
                   p4_concat(&context->terms, left->slots[0], right->slots[0]));
}

static expr less_than(p4_context *context, const p4_value *left, const p4_value *right) {
  if (left->integer)
    return mpz_cmp(left->integer, right->integer) < 0 ? P4_TRUE : P4_FALSE;
  return p4_binary(&context->terms, left->type->is_signed ? EXPR_SLT : EXPR_ULT, left->slots[0],
                   right->slots[0]);
}

static const p4_value *order(p4_context *context, const char *sign,
                             const p4_value *const operands[2]) {
  const bool or_equal = sign[1] == '=', is_swapped = (*sign == '>') != or_equal;
  const expr less = less_than(context, operands[is_swapped], operands[!is_swapped]);
  return p4_boolean(context, or_equal ? p4_not(&context->terms, less) : less);
}

static expr all_equal(p4_terms *terms, const expr *left, const expr *right, uint32_t count) {
  expr equal = P4_TRUE;
  for (uint32_t i = 0; i < count; i++)
    equal = p4_and(terms, equal, p4_binary(terms, EXPR_EQ, left[i], right[i]));
  return equal;
}

/* Two invalid headers are equal, and a stack's nextIndex does not count. */
static expr equal_slots(p4_terms *terms, const p4_type *type, const expr *left, const expr *right) {
  if (type->kind <= TYPE_VARBIT)
    return all_equal(terms, left, right, type->slot_count);
  if (type->kind == TYPE_HEADER)
    return p4_ite(terms, left[HEADER_VALID], all_equal(terms, left, right, HEADER_SLOTS),
                  p4_not(terms, right[HEADER_VALID]));
  expr equal = P4_TRUE;
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_member part = p4_part(type, i);
    equal =
        p4_and(terms, equal, equal_slots(terms, part.type, left + part.slot, right + part.slot));
  }
  return equal;
}

static const p4_value *equality(p4_context *context, const p4_value *left, const p4_value *right,
                                position where) {
  if (p4_is_storable(left->type))
    return p4_boolean(context, equal_slots(&context->terms, left->type, left->slots, right->slots));
  if (left->integer && right->integer)
    return p4_boolean(context, mpz_cmp(left->integer, right->integer) ? P4_FALSE : P4_TRUE);
  if (left->type->kind != TYPE_LIST || right->type->kind != TYPE_LIST ||
      left->count != right->count || left->labels || right->labels)
    return P4_FAIL(context, where, "cannot compare %s with %s", left->type->name,
                   right->type->name);
  expr equal = P4_TRUE;
  for (uint32_t i = 0; i < left->count; i++) {
    const p4_value *part = p4_apply_binary(context, "==", left->items[i], right->items[i], where);
    if (!part)
      return NULL;
    equal = p4_and(&context->terms, equal, part->slots[0]);
  }
  return p4_boolean(context, equal);
}

const p4_value *p4_apply_binary(p4_context *context, const char *sign, const p4_value *left,
                                const p4_value *right, position where) {
  const p4_value *operands[2] = {left, right};
  const bool shifts = !strcmp(sign, "<<") || !strcmp(sign, ">>"), joins = !strcmp(sign, "++");
  if (!left || !right || (!shifts && !joins && !p4_unify(context, operands, where)))
    return NULL;
  if (*sign == '=' || *sign == '!') {
    const p4_value *equal = equality(context, operands[0], operands[1], where);
    return *sign == '=' ? equal : p4_apply_unary(context, "!", equal, where);
  }
  if (joins && left->type->kind == TYPE_STRING && right->type->kind == TYPE_STRING)
    return left; /* No string is ever read. */
  for (size_t i = 0; i < COUNT_OF(operands); i++)
    if (!is_number(operands[i]))
      return refuse(context, sign, operands[i], where);
  if (shifts || joins)
    return shifts ? shift(context, sign, left, right, where)
                  : concatenate(context, left, right, where);
  if (*sign == '<' || *sign == '>')
    return order(context, sign, operands);
  for (size_t i = 0; i < COUNT_OF(arithmetics); i++)
    if (!strcmp(sign, arithmetics[i].sign))
      return calculate(context, &arithmetics[i], operands, where);
  return P4_FAIL(context, where, "'%s' is allowed only in the label of a select case", sign);
}

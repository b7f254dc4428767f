#include "frontend/p4/typing/values.h"

#include "frontend/p4/bounds.h"

#include <ctype.h>
#include <string.h>

p4_value *p4_new_value(p4_context *context, const p4_type *type, const expr *slots) {
  p4_value *value = P4_NEW(context, p4_value, 1);
  value->type = type;
  value->slots = slots;
  return value;
}

const p4_value *p4_scalar(p4_context *context, const p4_type *type, expr term) {
  expr *slot = P4_NEW(context, expr, 1);
  *slot = term;
  return p4_new_value(context, type, slot);
}

const p4_value *p4_boolean(p4_context *context, expr term) {
  return p4_scalar(context, p4_plain_type(TYPE_BOOL), term);
}

const p4_value *p4_integer(p4_context *context, mpz_srcptr number) {
  const size_t size = mpz_size(number);
  mp_limb_t *limbs = P4_NEW(context, mp_limb_t, size + 1);
  memcpy(limbs, mpz_limbs_read(number), size * sizeof *limbs);
  p4_value *value = p4_new_value(context, p4_plain_type(TYPE_INTEGER), NULL);
  value->integer =
      mpz_roinit_n(P4_NEW(context, __mpz_struct, 1), limbs, mpz_sgn(number) * (mp_size_t)size);
  return value;
}

const p4_value *p4_small_integer(p4_context *context, uint64_t number) {
  const mp_limb_t limb = number;
  mpz_t view;
  return p4_integer(context, mpz_roinit_n(view, &limb, 1));
}

const p4_value *p4_type_value(p4_context *context, const p4_type *type) {
  if (!type)
    return NULL;
  p4_value *value = p4_new_value(context, type, NULL);
  value->is_type = true;
  return value;
}

static bool read_digits(const char *text, mpz_ptr number) {
  static const char prefixes[] = "xodb";
  static const int bases[] = {16, 8, 10, 2};
  const char *prefix = text[0] == '0' && text[1] ? strchr(prefixes, tolower(text[1])) : NULL;
  char *digits = string_copy(text);
  size_t count = 0;
  for (const char *at = prefix ? text + 2 : text; *at; at++)
    if (*at != '_')
      digits[count++] = *at;
  digits[count] = '\0';
  const bool is_number = count <= P4_MAX_WIDTH &&
                         mpz_set_str(number, digits, prefix ? bases[prefix - prefixes] : 10) == 0;
  free(digits);
  return is_number;
}

const p4_value *p4_literal(p4_context *context, const p4_node *number) {
  char *sign;
  const unsigned long width = strtoul(number->name, &sign, 10);
  const bool has_width = *sign == 'w' || *sign == 's';
  if (has_width && width > P4_MAX_WIDTH)
    return P4_FAIL(context, number->where, "a width must be from 0 to %d", P4_MAX_WIDTH);
  mpz_t digits;
  mpz_init(digits);
  const p4_value *value = NULL;
  if (!read_digits(has_width ? sign + 1 : number->name, digits))
    diagnostics_set_error(context->log, number->where, "'%.64s' is not a number", number->name);
  else if (has_width)
    value = p4_scalar(context, p4_bits_type(context, (uint32_t)width, *sign == 's'),
                      p4_constant(&context->terms, (uint32_t)width, digits));
  else
    value = p4_integer(context, digits);
  mpz_clear(digits);
  return value;
}

const p4_value *p4_unpacked(p4_context *context, const p4_type *type, expr bits) {
  expr *slots = P4_NEW(context, expr, type->slot_count);
  p4_unpack(&context->terms, type, bits, slots);
  return p4_new_value(context, type, slots);
}

static void fill_defaults(p4_terms *terms, const p4_type *type, expr *slots) {
  if (type->kind == TYPE_HEADER) {
    slots[HEADER_VALID] = P4_FALSE;
    slots[HEADER_BITS] = p4_number(terms, (uint32_t)type->width, 0);
    slots[HEADER_LENGTH] =
        p4_number(terms, type->varbit ? p4_length_width(type->varbit->type) : 0, 0);
    return;
  }
  if (type->kind <= TYPE_VARBIT)
    slots[0] = p4_number(terms, (uint32_t)type->width, type->first_code);
  for (uint32_t i = 0; i < type->count; i++)
    fill_defaults(terms, p4_part(type, i).type, slots + p4_part(type, i).slot);
  if (type->kind == TYPE_VARBIT || type->kind == TYPE_STACK)
    slots[type->slot_count - 1] = p4_number(terms, p4_length_width(type), 0);
}

const p4_value *p4_default_value(p4_context *context, const p4_type *type) {
  expr *slots = P4_NEW(context, expr, type->slot_count);
  fill_defaults(&context->terms, type, slots);
  return p4_new_value(context, type, slots);
}

mpz_srcptr p4_known_number(p4_context *context, const p4_value *value) {
  if (value->type->kind != TYPE_BITS)
    return value->integer;
  if (!p4_is_constant(&context->terms, value->slots[0]))
    return value->slots[0] == NO_EXPR ? p4_small_integer(context, 0)->integer : NULL;
  mpz_t number;
  mpz_init_set(number, expr_value(&context->terms.pool, value->slots[0]));
  if (value->type->is_signed && mpz_tstbit(number, value->type->width - 1))
    mpz_cdiv_r_2exp(number, number, value->type->width);
  const mpz_srcptr kept = p4_integer(context, number)->integer;
  mpz_clear(number);
  return kept;
}

uint32_t p4_part_count(const p4_value *value) {
  return value->type->kind == TYPE_LIST ? value->count : value->type->count;
}

const p4_value *p4_part_value(p4_context *context, const p4_value *value, uint32_t index) {
  if (value->type->kind == TYPE_LIST)
    return value->items[index];
  const p4_member part = p4_part(value->type, index);
  if (value->type->kind != TYPE_HEADER)
    return p4_new_value(context, part.type, value->slots + part.slot);
  expr *slots = P4_NEW(context, expr, part.type->slot_count);
  p4_unpack(
      &context->terms, part.type,
      p4_slice(&context->terms, value->slots[HEADER_BITS], part.lowest, (uint32_t)part.type->width),
      slots);
  if (part.type->kind == TYPE_VARBIT)
    slots[1] = value->slots[HEADER_LENGTH];
  return p4_new_value(context, part.type, slots);
}

const p4_value *p4_bits_of(p4_context *context, const p4_value *value, position where) {
  if (!value)
    return NULL;
  const bool is_list = value->type->kind == TYPE_LIST;
  if (!is_list && !p4_is_storable(value->type))
    return P4_FAIL(context, where, "a value with a width is needed here, not %s",
                   value->type->name);
  if (value->type->width > P4_MAX_WIDTH)
    return P4_FAIL(context, where, "this has more than %d bits", P4_MAX_WIDTH);
  expr bits = is_list ? NO_EXPR : p4_pack(&context->terms, value->type, value->slots);
  for (uint32_t i = 0; is_list && i < value->count; i++) {
    const p4_value *part = p4_bits_of(context, value->items[i], where);
    if (!part || part->type->width + p4_width(&context->terms, bits) > P4_MAX_WIDTH)
      return P4_FAIL(context, where, "this has more than %d bits", P4_MAX_WIDTH);
    bits = p4_concat(&context->terms, bits, part->slots[0]);
  }
  return p4_scalar(context, p4_bits_type(context, p4_width(&context->terms, bits), false), bits);
}

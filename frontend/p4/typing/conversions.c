/* Implicit conversions and casts. */
#include "frontend/p4/typing/values.h"

#include <inttypes.h>
#include <string.h>

static bool ends_in_dots(const p4_value *list) {
  return list->type->kind == TYPE_LIST && list->count &&
         list->items[list->count - 1]->type->kind == TYPE_DEFAULT;
}

/* Sorts a list's items by the part that each is for. */
static const p4_value **items_by_part(p4_context *context, const p4_value *list,
                                      const p4_type *type, position where) {
  const uint32_t given = p4_part_count(list) - ends_in_dots(list);
  if (given > type->count || (given < type->count && !ends_in_dots(list)))
    return P4_FAIL(context, where, "%s needs %" PRIu32 " values, not %" PRIu32, type->name,
                   type->count, given);
  const p4_value **parts = P4_NEW(context, const p4_value *, type->count);
  for (uint32_t i = 0; i < given; i++) {
    const char *label = list->labels ? list->labels[i] : NULL;
    const p4_member *member = label ? p4_find_member(context, type, label) : NULL;
    if (label && !member)
      return P4_FAIL(context, where, "%s has no field '%s'", type->name, label);
    const size_t index = member ? (size_t)(member - type->members) : i;
    if (parts[index])
      return P4_FAIL(context, where, "a field of %s is given twice", type->name);
    parts[index] = p4_part_value(context, list, i);
  }
  return parts;
}

static void put_part(p4_context *context, const p4_type *type, p4_member part, const expr *value,
                     expr *slots) {
  if (type->kind != TYPE_HEADER) {
    memcpy(slots + part.slot, value, part.type->slot_count * sizeof *slots);
    return;
  }
  slots[HEADER_BITS] = p4_splice(&context->terms, slots[HEADER_BITS], part.lowest,
                                 p4_pack(&context->terms, part.type, value));
  if (part.type->kind == TYPE_VARBIT)
    slots[HEADER_LENGTH] = value[1];
}

static bool unspecify_fields(p4_context *context, const p4_type *type, expr *slots,
                             position where) {
  if (type->kind == TYPE_HEADER) {
    const p4_value *contents = context->unspecified(
        context->owner, arena_format(&context->storage, "(%s){#}", type->name), type, where);
    for (uint32_t i = HEADER_BITS; contents && i < HEADER_SLOTS; i++)
      slots[i] = contents->slots[i];
    return contents != NULL;
  }
  for (uint32_t i = 0; i < type->count; i++)
    if (!unspecify_fields(context, p4_part(type, i).type, slots + p4_part(type, i).slot, where))
      return false;
  return true;
}

/* The fields of its invalid headers can be read without storing it first, and are not zero. */
static const p4_value *from_default(p4_context *context, const p4_type *type, position where) {
  expr *slots = P4_NEW(context, expr, type->slot_count);
  memcpy(slots, p4_default_value(context, type)->slots, type->slot_count * sizeof *slots);
  return unspecify_fields(context, type, slots, where) ? p4_new_value(context, type, slots) : NULL;
}

static const p4_value *from_list(p4_context *context, const p4_value *list, const p4_type *type,
                                 position where) {
  const p4_value **parts = items_by_part(context, list, type, where);
  if (!parts)
    return NULL;
  expr *slots = P4_NEW(context, expr, type->slot_count);
  memcpy(slots, p4_default_value(context, type)->slots, type->slot_count * sizeof *slots);
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_type *part_type = p4_part(type, i).type;
    const p4_value *part = parts[i] ? p4_convert(context, parts[i], part_type, where)
                                    : from_default(context, part_type, where);
    if (!part)
      return NULL;
    put_part(context, type, p4_part(type, i), part->slots, slots);
  }
  if (type->kind == TYPE_HEADER)
    slots[HEADER_VALID] = P4_TRUE;
  if (type->kind == TYPE_STACK)
    slots[type->slot_count - 1] =
        p4_number(&context->terms, p4_length_width(type), p4_part_count(list) - ends_in_dots(list));
  return p4_new_value(context, type, slots);
}

const p4_value *p4_convert(p4_context *context, const p4_value *value, const p4_type *type,
                           position where) {
  if (!value || !type)
    return NULL;
  const p4_type_kind from = value->type->kind, to = type->kind;
  if (p4_same_type(value->type, type))
    return value;
  if (from == TYPE_INTEGER && to == TYPE_BITS)
    return p4_scalar(context, type,
                     p4_constant(&context->terms, (uint32_t)type->width, value->integer));
  if (from == TYPE_BITS && to == TYPE_INTEGER && p4_known_number(context, value))
    return p4_integer(context, p4_known_number(context, value));
  if (from == TYPE_CHOICE && p4_is_storable(type))
    return p4_choose(context, value->slots[0], p4_convert(context, value->items[0], type, where),
                     p4_convert(context, value->items[1], type, where), where);
  if ((from == TYPE_DEFAULT && p4_is_storable(type)) ||
      (from == TYPE_INVALID && (to == TYPE_HEADER || to == TYPE_UNION)))
    return from_default(context, type, where);
  if ((from == TYPE_LIST || (from == TYPE_STRUCT && !value->type->declared)) &&
      (to == TYPE_STRUCT || to == TYPE_HEADER || to == TYPE_STACK))
    return from_list(context, value, type, where);
  return P4_FAIL(context, where, "expected %s, not %s", type->name, value->type->name);
}

const p4_value *p4_cast(p4_context *context, const p4_value *value, const p4_type *type,
                        position where) {
  if (!value || !type)
    return NULL;
  const p4_type *from = value->type;
  if (from->kind == TYPE_BITS && type->kind == TYPE_BITS) {
    if (from->width != type->width && from->is_signed != type->is_signed)
      return P4_FAIL(context, where, "one cast cannot change both the width and the sign of %s",
                     from->name);
    return p4_scalar(
        context, type,
        p4_resize(&context->terms, value->slots[0], (uint32_t)type->width, from->is_signed));
  }
  if (from->kind == TYPE_BITS && type->kind == TYPE_INTEGER && !p4_known_number(context, value)) {
    diagnostics_warn(context->log, where, /* The specification forbids this, but p4c takes it. */
                     "only a compile-time value can be cast to int, so this one keeps the type %s",
                     from->name);
    return value;
  }
  if (from->kind <= TYPE_BITS && type->kind <= TYPE_BITS && from->width == type->width)
    return p4_scalar(context, type, value->slots[0]);
  if (from->kind == TYPE_INTEGER && type->kind == TYPE_BOOL && mpz_sgn(value->integer) >= 0 &&
      mpz_cmp_ui(value->integer, 1) <= 0)
    return p4_boolean(context, mpz_sgn(value->integer) ? P4_TRUE : P4_FALSE);
  return p4_convert(context, value, type, where);
}

bool p4_unify(p4_context *context, const p4_value *operands[2], position where) {
  if (!operands[0] || !operands[1])
    return false;
  const size_t typed = p4_is_storable(operands[0]->type) ? 0 : 1;
  if (!p4_is_storable(operands[typed]->type))
    return true;
  operands[!typed] = p4_convert(context, operands[!typed], operands[typed]->type, where);
  return operands[!typed] != NULL;
}

const p4_value *p4_choose(p4_context *context, expr condition, const p4_value *then,
                          const p4_value *otherwise, position where) {
  const p4_value **arms = P4_NEW(context, const p4_value *, 2);
  arms[0] = then;
  arms[1] = otherwise;
  if (!p4_unify(context, arms, where))
    return NULL;
  if (p4_is_constant(&context->terms, condition))
    return arms[condition == P4_FALSE];
  const p4_type *type = arms[0]->type;
  if (!p4_is_storable(type)) {
    p4_value *choice =
        p4_new_value(context, p4_plain_type(TYPE_CHOICE), p4_boolean(context, condition)->slots);
    choice->items = arms;
    return choice;
  }
  expr *slots = P4_NEW(context, expr, type->slot_count);
  for (uint32_t i = 0; i < type->slot_count; i++)
    slots[i] = p4_ite(&context->terms, condition, arms[0]->slots[i], arms[1]->slots[i]);
  return p4_new_value(context, type, slots);
}

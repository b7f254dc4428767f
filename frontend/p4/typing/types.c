#include "frontend/p4/typing/types.h"

#include "core/base/bits.h"
#include "frontend/p4/bounds.h"

#include <inttypes.h>

const p4_type *p4_plain_type(p4_type_kind kind) {
  static const p4_type plain[] = {
      [TYPE_BOOL] = {TYPE_BOOL, "bool", .is_fixed = true, .width = 1, .leaf_count = 1,
                     .slot_count = 1},
      [TYPE_INTEGER] = {.kind = TYPE_INTEGER, .name = "int"},
      [TYPE_LIST] = {.kind = TYPE_LIST, .name = "a list"},
      [TYPE_INVALID] = {.kind = TYPE_INVALID, .name = "an invalid header"},
      [TYPE_DEFAULT] = {.kind = TYPE_DEFAULT, .name = "a default value"},
      [TYPE_CHOICE] = {.kind = TYPE_CHOICE, .name = "a choice between values without a width"},
      [TYPE_STRING] = {.kind = TYPE_STRING, .name = "string"},
      [TYPE_VOID] = {.kind = TYPE_VOID, .name = "void"},
      [TYPE_OBJECT] = {.kind = TYPE_OBJECT, .name = "value_set"}};
  return &plain[kind];
}

static p4_type *new_type(p4_context *context, p4_type model) {
  p4_type *type = P4_NEW(context, p4_type, 1);
  *type = model;
  return type;
}

p4_type *p4_bits_type(p4_context *context, uint32_t width, bool is_signed) {
  const char *name =
      arena_format(&context->storage, "%s<%" PRIu32 ">", is_signed ? "int" : "bit", width);
  return new_type(context, (p4_type){TYPE_BITS, name, .is_signed = is_signed, .is_fixed = true,
                                     .width = width, .leaf_count = 1, .slot_count = 1});
}

const p4_type *p4_varbit_type(p4_context *context, uint32_t width) {
  const char *name = arena_format(&context->storage, "varbit<%" PRIu32 ">", width);
  return new_type(context,
                  (p4_type){TYPE_VARBIT, name, .width = width, .leaf_count = 1, .slot_count = 2});
}

static const p4_type *within_limits(p4_context *context, const p4_type *type, position where) {
  if (type->leaf_count > P4_MAX_LEAVES)
    return P4_FAIL(context, where, "'%s' has more than %d fields in all", type->name,
                   P4_MAX_LEAVES);
  if (type->kind == TYPE_HEADER && type->width > P4_MAX_WIDTH)
    return P4_FAIL(context, where, "'%s' has more than %d bits", type->name, P4_MAX_WIDTH);
  if (type->depth > P4_MAX_NESTING)
    return P4_FAIL(context, where, "'%s' is nested more than %d deep", type->name, P4_MAX_NESTING);
  return type;
}

static bool is_plain_data(const p4_type *type) {
  if (type->kind == TYPE_STACK)
    return is_plain_data(type->element);
  for (uint32_t i = 0; type->kind == TYPE_STRUCT && i < type->count; i++)
    if (!is_plain_data(type->members[i].type))
      return false;
  return type->is_fixed && type->kind != TYPE_HEADER;
}

static bool may_hold(const p4_type *record, const p4_type *member) {
  if (record->kind == TYPE_HEADER)
    return is_plain_data(member) || (member->kind == TYPE_VARBIT && !record->varbit);
  return record->kind == TYPE_UNION ? member->kind == TYPE_HEADER : p4_is_storable(member);
}

static bool add_member(p4_context *context, p4_type *record, p4_member *member, position where) {
  const p4_type *type = member->type;
  where = member->declared ? member->declared->where : where;
  if (!may_hold(record, type))
    return diagnostics_fail(context->log, where, "'%s' cannot hold this field of type %s",
                            record->name, type->name);
  if (p4_find_member(context, record, member->name))
    return diagnostics_fail(context->log, where, "'%s' is declared twice", member->name);
  p4_remember(context, record, NULL, member->name, member);
  if (record->kind == TYPE_HEADER && type->kind == TYPE_VARBIT)
    record->varbit = member;
  member->slot = record->slot_count;
  record->slot_count += record->kind == TYPE_HEADER ? 0 : type->slot_count;
  record->width += type->width;
  record->leaf_count += type->leaf_count;
  record->is_fixed &= type->is_fixed;
  record->depth = type->depth >= record->depth ? type->depth + 1 : record->depth;
  return within_limits(context, record, where);
}

const p4_type *p4_record_type(p4_context *context, const p4_node *declared, const p4_scope *scope,
                              p4_member *members, uint32_t count, position where) {
  p4_type *record = new_type(context, (p4_type){TYPE_STRUCT, declared ? declared->name : "tuple",
                                                declared, .leaf_count = 1, .count = count,
                                                .members = members, .scope = scope});
  if (declared && declared->kind != P4_STRUCT)
    record->kind = declared->kind == P4_HEADER ? TYPE_HEADER : TYPE_UNION;
  record->is_fixed = record->kind != TYPE_UNION;
  record->slot_count = record->kind == TYPE_HEADER ? HEADER_SLOTS : 0;
  for (uint32_t i = 0; i < count; i++)
    if (!add_member(context, record, &members[i], where))
      return NULL;
  for (uint32_t i = count, lowest = 0; i-- > 0; lowest += (uint32_t)members[i].type->width)
    members[i].lowest = lowest;
  return record;
}

const p4_type *p4_stack_type(p4_context *context, const p4_type *element, uint32_t count,
                             position where) {
  if (!p4_is_storable(element))
    return P4_FAIL(context, where, "a stack cannot hold %s", element->name);
  const char *name = arena_format(&context->storage, "%s[%" PRIu32 "]", element->name, count);
  const p4_type stack = {TYPE_STACK,
                         name,
                         .is_fixed = element->is_fixed,
                         .width = element->width * count,
                         .leaf_count = element->leaf_count * count + 1,
                         .slot_count = element->slot_count * count + 1,
                         .depth = element->depth + 1,
                         .count = count,
                         .element = element};
  return within_limits(context, new_type(context, stack), where);
}

bool p4_same_type(const p4_type *first, const p4_type *second) {
  if (first == second)
    return true;
  if (first->kind != second->kind || first->width != second->width ||
      first->is_signed != second->is_signed || first->count != second->count ||
      (first->kind != TYPE_BITS && first->declared != second->declared))
    return false;
  if (first->kind == TYPE_STACK)
    return p4_same_type(first->element, second->element);
  for (uint32_t i = 0; i < first->count; i++)
    if (!p4_same_type(first->members[i].type, second->members[i].type))
      return false;
  return true;
}

const p4_member *p4_find_member(p4_context *context, const p4_type *type, const char *name) {
  return p4_recall(context, type, NULL, name);
}

p4_member p4_part(const p4_type *type, uint32_t index) {
  if (type->kind != TYPE_STACK)
    return type->members[index];
  return (p4_member){.type = type->element,
                     .slot = index * type->element->slot_count,
                     .lowest = (type->count - 1 - index) * (uint32_t)type->element->width};
}

uint32_t p4_length_width(const p4_type *type) {
  return bits_to_hold(type->kind == TYPE_STACK ? type->count : (uint32_t)type->width);
}

/* Halving keeps the term shallow, so that slices of it fold. */
static expr pack_parts(p4_terms *terms, const p4_type *type, const expr *slots, uint32_t first,
                       uint32_t count) {
  if (count == 1) {
    const p4_member part = p4_part(type, first);
    return p4_pack(terms, part.type, slots + part.slot);
  }
  const expr high = pack_parts(terms, type, slots, first, count / 2);
  return p4_concat(terms, high,
                   pack_parts(terms, type, slots, first + count / 2, count - count / 2));
}

expr p4_pack(p4_terms *terms, const p4_type *type, const expr *slots) {
  if (type->kind <= TYPE_VARBIT || type->kind == TYPE_HEADER)
    return slots[type->kind == TYPE_HEADER ? HEADER_BITS : 0];
  return type->count ? pack_parts(terms, type, slots, 0, type->count) : NO_EXPR;
}

void p4_unpack(p4_terms *terms, const p4_type *type, expr bits, expr *slots) {
  if (type->kind == TYPE_HEADER) {
    slots[HEADER_VALID] = P4_TRUE;
    slots[HEADER_BITS] = bits;
    slots[HEADER_LENGTH] = NO_EXPR;
    return;
  }
  if (type->kind <= TYPE_VARBIT)
    slots[0] = bits;
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_member part = p4_part(type, i);
    p4_unpack(terms, part.type, p4_slice(terms, bits, part.lowest, (uint32_t)part.type->width),
              slots + part.slot);
  }
  if (type->kind == TYPE_STACK)
    slots[type->slot_count - 1] = p4_number(terms, p4_length_width(type), 0);
}

/* Makes and compares types, and lays out their values. */
#ifndef LEAPWISE_FRONTEND_P4_TYPING_TYPES_H
#define LEAPWISE_FRONTEND_P4_TYPING_TYPES_H

#include "frontend/p4/typing/context.h"

/* For the kinds that have no parts: TYPE_BOOL, and TYPE_INTEGER to TYPE_OBJECT. */
const p4_type *p4_plain_type(p4_type_kind kind);
p4_type *p4_bits_type(p4_context *context, uint32_t width, bool is_signed);
const p4_type *p4_varbit_type(p4_context *context, uint32_t width);
/* A struct, header or union, or a tuple if `declared` is NULL. Completes and keeps `members`. */
const p4_type *p4_record_type(p4_context *context, const p4_node *declared, const p4_scope *scope,
                              p4_member *members, uint32_t count, position where);
const p4_type *p4_stack_type(p4_context *context, const p4_type *element, uint32_t count,
                             position where);

static inline bool p4_is_storable(const p4_type *type) {
  return type->kind < TYPE_INTEGER;
}
static inline bool p4_is_scalar(const p4_type *type) {
  return type->kind < TYPE_VARBIT;
}
bool p4_same_type(const p4_type *first, const p4_type *second);
const p4_member *p4_find_member(p4_context *context, const p4_type *type, const char *name);

/* Member or element `index` of a struct, header, union or stack. */
p4_member p4_part(const p4_type *type, uint32_t index);
uint32_t p4_length_width(const p4_type *type); /* Of a varbit's length or a stack's nextIndex. */

/* Between a value's slots and its bits in a packet. Unpacked headers are valid. */
expr p4_pack(p4_terms *terms, const p4_type *type, const expr *slots);
void p4_unpack(p4_terms *terms, const p4_type *type, expr bits, expr *slots);

#endif

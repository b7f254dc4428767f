/* Header stacks. They are not unrolled: nextIndex is a narrow variable that chooses the element. */
#include "frontend/p4/lower/code.h"

#include <inttypes.h>
#include <string.h>

static const p4_value *next_index(p4_lowering *self, const p4_value *stack) {
  return p4_load(self, p4_place_of_next_index(self, stack));
}

static const p4_value *unspecified_part(p4_lowering *self, const p4_value *stack, const char *part,
                                        const p4_type *type, position where) {
  const char *name = arena_format(&self->context.storage, "%s%s", p4_stack_name(self, stack), part);
  return p4_unspecified(self, name, type, where);
}

static expr is_empty(p4_lowering *self, expr index) {
  return index == self->advanced_index ? P4_FALSE : p4_equals_number(self->terms, index, 0);
}

static const p4_value *last_index(p4_lowering *self, const p4_value *stack, position where) {
  p4_terms *terms = self->terms;
  const p4_type *word = p4_bits_type(&self->context, 32, false);
  const expr index = next_index(self, stack)->slots[0];
  const expr last = p4_binary(terms, EXPR_SUB, index, p4_number(terms, p4_width(terms, index), 1));
  return p4_choose(&self->context, is_empty(self, index),
                   unspecified_part(self, stack, ".lastIndex", word, where),
                   p4_scalar(&self->context, word, p4_resize(terms, last, 32, false)), where);
}

static const p4_value *next_or_last(p4_lowering *self, const p4_value *stack, bool is_last,
                                    position where) {
  const p4_value *index = next_index(self, stack);
  const expr is_outside =
      is_last ? is_empty(self, index->slots[0])
              : p4_not(self->terms, p4_binary(self->terms, EXPR_ULT, index->slots[0],
                                              p4_number(self->terms, (uint32_t)index->type->width,
                                                        stack->type->count)));
  if (!self->skips_checks)
    p4_reject_if(self, is_outside, "StackOutOfBounds", where);
  return p4_place_of_element(self, stack, index, is_last, NULL);
}

const p4_value *p4_stack_member(p4_lowering *self, const p4_value *stack, const p4_node *use) {
  p4_context *context = &self->context;
  const p4_type *word = p4_bits_type(context, 32, false);
  const p4_type_kind element = stack->type->element->kind;
  if (!strcmp(use->name, "size"))
    return p4_scalar(context, word, p4_number(self->terms, 32, stack->type->count));
  if (element == TYPE_HEADER || element == TYPE_UNION) {
    if (!strcmp(use->name, "next") || !strcmp(use->name, "last"))
      return next_or_last(self, stack, *use->name == 'l', use->where);
    if (!strcmp(use->name, "lastIndex"))
      return last_index(self, stack, use->where);
    if (!strcmp(use->name, "nextIndex"))
      return p4_cast(context, next_index(self, stack), word, use->where);
  }
  return P4_FAIL(context, use->where, "%s has no member '%s'", stack->type->name, use->name);
}

const p4_value *p4_stack_element(p4_lowering *self, const p4_value *stack, const p4_value *index,
                                 position where) {
  p4_context *context = &self->context;
  const p4_type *type = stack->type;
  if (!index || (index->type->kind != TYPE_BITS && !index->integer))
    return P4_FAIL(context, where, "an index must be a number");
  const mpz_srcptr known = p4_known_number(context, index);
  if (known && mpz_sgn(known) >= 0 && mpz_cmp_ui(known, type->count) < 0)
    return p4_place_of_part(self, stack, (uint32_t)mpz_get_ui(known));
  if (index->integer)
    return P4_FAIL(context, where, "this index is outside %s", type->name);
  if (stack->place && stack->place->in_header)
    return P4_FAIL(context, where, "an array in a header needs an index known at compile time");
  const p4_value *outside = unspecified_part(self, stack, "[out of range]", type->element, where);
  return outside ? p4_place_of_element(self, stack, index, 0, outside) : NULL;
}

static bool store_next_index(p4_lowering *self, const p4_value *stack, expr index, position where) {
  const p4_value *target = p4_place_of_next_index(self, stack);
  return p4_store(self, target, p4_scalar(&self->context, target->type, index), where);
}

bool p4_advance_stack(p4_lowering *self, const p4_value *stack, position where) {
  const expr index = next_index(self, stack)->slots[0];
  const expr raised = p4_binary(self->terms, EXPR_ADD, index,
                                p4_number(self->terms, p4_width(self->terms, index), 1));
  /* Past the bounds check this sum is never zero. Elsewhere the same term could be. */
  self->advanced_index = p4_is_constant(self->terms, raised) ? NO_EXPR : raised;
  return store_next_index(self, stack, raised, where);
}

static expr shifted_index(p4_terms *terms, expr index, uint32_t size, uint32_t count,
                          bool is_push) {
  const uint32_t width = p4_width(terms, index);
  const expr amount = p4_number(terms, width, count);
  if (is_push)
    return p4_ite(terms, p4_binary(terms, EXPR_ULT, index, p4_number(terms, width, size - count)),
                  p4_binary(terms, EXPR_ADD, index, amount), p4_number(terms, width, size));
  return p4_ite(terms, p4_binary(terms, EXPR_ULT, index, amount), p4_number(terms, width, 0),
                p4_binary(terms, EXPR_SUB, index, amount));
}

bool p4_shift_stack(p4_lowering *self, const p4_value *stack, uint32_t count, bool is_push,
                    position where) {
  if (!p4_check_writable(self, stack, where))
    return false;
  if (stack->place->in_header)
    return diagnostics_fail(self->context.log, where, "an array in a header cannot be shifted");
  p4_prepare_write(self, where);
  const uint32_t size = stack->type->count;
  const p4_value *old = p4_load(self, stack);
  count = count < size ? count : size;
  for (uint32_t i = 0; i < size; i++) {
    const p4_value *element = p4_place_of_part(self, stack, i);
    const uint32_t from = is_push ? i - count : i + count; /* Wraps past `size` below zero. */
    if (from < size ? !p4_store(self, element, p4_part_value(&self->context, old, from), where)
                    : !p4_reset(self, element, where))
      return false;
  }
  const expr index = old->slots[stack->type->slot_count - 1];
  return store_next_index(self, stack, shifted_index(self->terms, index, size, count, is_push),
                          where);
}

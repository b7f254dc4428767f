/* Evaluates expressions from left to right. */
#include "core/base/suggest.h"
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

#include <string.h>

const p4_value *p4_nothing(p4_lowering *self) {
  return p4_new_value(&self->context, p4_plain_type(TYPE_VOID), NULL);
}

static const p4_value *global_value(p4_lowering *self, const p4_node *declared) {
  const p4_value *value = p4_recall(&self->context, declared, NULL, "value");
  if (value)
    return value;
  const p4_object *instance = self->instance;
  const expr when = self->when;
  self->instance = NULL;
  self->when = P4_TRUE; /* The value is kept for other uses, even if this one is never reached. */
  value = declared->kind == P4_CONSTANT ? p4_constant_of(self, NULL, declared)
                                        : p4_declared_instance(self, NULL, declared);
  self->instance = instance;
  self->when = when;
  p4_remember(&self->context, declared, NULL, "value", value);
  return value;
}

static const p4_value *refer_to_name(p4_lowering *self, const p4_scope *scope, const p4_node *use) {
  p4_context *context = &self->context;
  const p4_value *local = use->is_global ? NULL : p4_find_local(context, scope, use->name);
  if (local)
    return local;
  if (!strcmp(use->name, "error"))
    return p4_type_value(context, p4_error_type(context));
  const p4_node *declared = p4_find_global(context, use);
  if (!declared)
    return NULL;
  if (declared->kind == P4_CONSTANT || declared->kind == P4_INSTANCE)
    return global_value(self, declared);
  return p4_type_value(context, p4_resolve_type(&self->resolver, scope, use));
}

static const p4_value *refuse_member(p4_context *context, const p4_type *type, const p4_node *use) {
  const uint32_t count = type->members ? type->count : 0;
  const char **names = P4_NEW(context, const char *, count);
  for (uint32_t i = 0; i < count; i++)
    names[i] = type->members[i].name;
  const char *nearest = suggest_nearest(use->name, names, count);
  if (nearest)
    return P4_FAIL(context, use->where, "%s has no field '%s'; did you mean '%s'?", type->name,
                   use->name, nearest);
  return P4_FAIL(context, use->where, "%s has no field '%s'", type->name, use->name);
}

static const p4_value *refer_to_member(p4_lowering *self, const p4_scope *scope,
                                       const p4_node *use) {
  p4_context *context = &self->context;
  const p4_value *whole = p4_refer(self, scope, use->first);
  if (!whole)
    return NULL;
  if (whole->is_type)
    return p4_enum_member(context, whole->type, use);
  if (whole->type->kind == TYPE_STACK)
    return p4_stack_member(self, whole, use);
  for (uint32_t i = 0; whole->labels && i < whole->count; i++)
    if (whole->labels[i] && !strcmp(whole->labels[i], use->name))
      return whole->items[i];
  const p4_member *member = p4_find_member(context, whole->type, use->name);
  if (!member)
    return refuse_member(context, whole->type, use);
  return p4_place_of_part(self, whole, (uint32_t)(member - whole->type->members));
}

static const p4_value *refer_to_operand(p4_lowering *self, const p4_scope *scope,
                                        const p4_node *operand) {
  const p4_value *value = p4_refer(self, scope, operand);
  if (value && value->is_type)
    return P4_FAIL(&self->context, operand->where, "%s is a type, not a value", value->type->name);
  return value;
}

static const p4_value *refer_to_element(p4_lowering *self, const p4_scope *scope,
                                        const p4_node *use) {
  const p4_value *whole = refer_to_operand(self, scope, use->first);
  if (!whole)
    return NULL;
  const p4_type *type = whole->type;
  if (type->kind == TYPE_STACK)
    return p4_stack_element(self, whole, p4_evaluate(self, scope, use->second), use->second->where);
  if (!p4_part_count(whole) || type->declared)
    return P4_FAIL(&self->context, use->where, "%s cannot be indexed", type->name);
  uint32_t index;
  if (!p4_resolve_size(&self->resolver, scope, use->second, "a tuple's index",
                       p4_part_count(whole) - 1, &index))
    return NULL;
  return type->kind == TYPE_LIST ? whole->items[index] : p4_place_of_part(self, whole, index);
}

/* x[start +: width] with a start that is known only at run time. */
static const p4_value *moving_slice(p4_lowering *self, const p4_value *whole, const p4_value *start,
                                    uint32_t width, position where) {
  const p4_value *moved = p4_apply_binary(
      &self->context, ">>", p4_bits_of(&self->context, p4_load(self, whole), where), start, where);
  return moved ? p4_place_of_slice(self, moved, 0, width) : NULL;
}

static const p4_value *refer_to_slice(p4_lowering *self, const p4_scope *scope,
                                      const p4_node *use) {
  p4_context *context = &self->context;
  const p4_value *whole = refer_to_operand(self, scope, use->first);
  if (whole && whole->integer)
    whole = p4_convert(context, whole, p4_bits_type(context, P4_MAX_WIDTH, false), use->where);
  if (!whole || whole->type->kind != TYPE_BITS || !whole->type->width)
    return P4_FAIL(context, use->where, "only a bit string can be sliced");
  const uint32_t width = (uint32_t)whole->type->width;
  uint32_t first, second;
  if (*use->name == ':') {
    if (!p4_resolve_size(&self->resolver, scope, use->second, "the slice's high bit", width - 1,
                         &first) ||
        !p4_resolve_size(&self->resolver, scope, use->third, "the slice's low bit", first, &second))
      return NULL;
    return p4_place_of_slice(self, whole, second, first - second + 1);
  }
  const p4_value *start = p4_evaluate(self, scope, use->second);
  if (!start ||
      !p4_resolve_size(&self->resolver, scope, use->third, "the slice's width", width, &second))
    return NULL;
  const mpz_srcptr known = p4_known_number(context, start);
  if (known && mpz_sgn(known) >= 0 && mpz_cmp_ui(known, width - second) <= 0)
    return p4_place_of_slice(self, whole, (uint32_t)mpz_get_ui(known), second);
  return moving_slice(self, whole, start, second, use->where);
}

static const p4_value *evaluate_where(p4_lowering *self, const p4_scope *scope,
                                      const p4_node *expression, expr condition) {
  const expr outer = self->when;
  self->when = p4_and(self->terms, outer, condition);
  const p4_value *value = p4_evaluate(self, scope, expression);
  self->when = outer;
  return value;
}

static const p4_value *evaluate_logical(p4_lowering *self, const p4_scope *scope,
                                        const p4_node *both) {
  const p4_type *boolean = p4_plain_type(TYPE_BOOL);
  const bool is_and = *both->name == '&';
  expr left;
  if (!p4_evaluate_as(self, scope, both->first, boolean, &left))
    return NULL;
  const p4_value *right =
      evaluate_where(self, scope, both->second, is_and ? left : p4_not(self->terms, left));
  right = p4_convert(&self->context, right, boolean, both->second->where);
  if (!right)
    return NULL;
  return p4_boolean(&self->context,
                    p4_binary(self->terms, is_and ? EXPR_AND : EXPR_OR, left, right->slots[0]));
}

static const p4_value *evaluate_binary(p4_lowering *self, const p4_scope *scope,
                                       const p4_node *both) {
  if (!strcmp(both->name, "&&") || !strcmp(both->name, "||"))
    return evaluate_logical(self, scope, both);
  const p4_value *left = p4_evaluate(self, scope, both->first);
  const p4_value *right = left ? p4_evaluate(self, scope, both->second) : NULL;
  return p4_apply_binary(&self->context, both->name, left, right, both->where);
}

static const p4_value *evaluate_choice(p4_lowering *self, const p4_scope *scope,
                                       const p4_node *choice) {
  expr condition;
  if (!p4_evaluate_as(self, scope, choice->first, p4_plain_type(TYPE_BOOL), &condition))
    return NULL;
  const p4_value *then = evaluate_where(self, scope, choice->second, condition);
  const p4_value *otherwise =
      then ? evaluate_where(self, scope, choice->third, p4_not(self->terms, condition)) : NULL;
  return p4_choose(&self->context, condition, then, otherwise, choice->where);
}

static const p4_value *evaluate_list(p4_lowering *self, const p4_scope *scope,
                                     const p4_node *list) {
  p4_value *value = p4_new_value(&self->context, p4_plain_type(TYPE_LIST), NULL);
  const size_t count = p4_list_length(list->items);
  const p4_value **items = P4_NEW(&self->context, const p4_value *, count);
  const char **labels = P4_NEW(&self->context, const char *, count);
  for (const p4_node *item = list->items; item; item = item->next) {
    labels[value->count] = item->label;
    value->labels = item->label ? labels : value->labels;
    items[value->count] = p4_evaluate(self, scope, item);
    if (!items[value->count++])
      return NULL;
  }
  value->items = items;
  return value;
}

static const p4_value *evaluate_cast(p4_lowering *self, const p4_scope *scope,
                                     const p4_node *cast) {
  const p4_type *type = p4_resolve_type(&self->resolver, scope, cast->type);
  return type ? p4_cast(&self->context, p4_evaluate(self, scope, cast->first), type, cast->where)
              : NULL;
}

static const p4_value *refer_by_kind(p4_lowering *self, const p4_scope *scope,
                                     const p4_node *node) {
  p4_context *context = &self->context;
  switch (node->kind) {
  case P4_NUMBER: return p4_literal(context, node);
  case P4_BOOLEAN: return p4_boolean(context, *node->name == 't' ? P4_TRUE : P4_FALSE);
  case P4_STRING: return p4_new_value(context, p4_plain_type(TYPE_STRING), NULL);
  case P4_INVALID: return p4_new_value(context, p4_plain_type(TYPE_INVALID), NULL);
  case P4_DOTS: return p4_new_value(context, p4_plain_type(TYPE_DEFAULT), NULL);
  case P4_NAME: return refer_to_name(self, scope, node);
  case P4_MEMBER: return refer_to_member(self, scope, node);
  case P4_INDEX: return refer_to_element(self, scope, node);
  case P4_SLICE: return refer_to_slice(self, scope, node);
  case P4_CALL: return p4_lower_call(self, scope, node, NULL);
  case P4_UNARY:
    return p4_apply_unary(context, node->name, p4_evaluate(self, scope, node->first), node->where);
  case P4_BINARY: return evaluate_binary(self, scope, node);
  case P4_CHOICE: return evaluate_choice(self, scope, node);
  case P4_CAST: return evaluate_cast(self, scope, node);
  case P4_LIST: return evaluate_list(self, scope, node);
  default: return P4_FAIL(context, node->where, "'%s' is not allowed here", node->name);
  }
}

const p4_value *p4_refer(p4_lowering *self, const p4_scope *scope, const p4_node *expression) {
  if (!p4_enter(&self->context, expression->where))
    return NULL;
  const p4_value *value = refer_by_kind(self, scope, expression);
  self->context.depth--;
  return value;
}

const p4_value *p4_evaluate(p4_lowering *self, const p4_scope *scope, const p4_node *expression) {
  return p4_load(self, refer_to_operand(self, scope, expression));
}

const p4_value *p4_evaluate_for(p4_lowering *self, const p4_scope *scope, const p4_node *expression,
                                const p4_type *wanted) {
  if (expression->kind != P4_CALL)
    return p4_evaluate(self, scope, expression);
  if (!p4_enter(&self->context, expression->where))
    return NULL;
  const p4_value *value = p4_lower_call(self, scope, expression, wanted);
  self->context.depth--;
  return value;
}

const p4_value *p4_evaluate_for_types(void *lowering, const p4_scope *scope,
                                      const p4_node *expression) {
  return p4_evaluate(lowering, scope, expression);
}

bool p4_evaluate_as(p4_lowering *self, const p4_scope *scope, const p4_node *expression,
                    const p4_type *type, expr *term) {
  const p4_value *value =
      p4_convert(&self->context, p4_evaluate(self, scope, expression), type, expression->where);
  if (value)
    *term = value->slots[0];
  return value != NULL;
}

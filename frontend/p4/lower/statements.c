/* Statements and local declarations. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

#include <string.h>

/* What an invalid header holds does not count. */
static bool is_constant(const p4_lowering *self, const p4_type *type, const expr *slots) {
  if (type->kind == TYPE_HEADER && slots[HEADER_VALID] == P4_FALSE)
    return true;
  const bool has_parts = type->kind > TYPE_VARBIT && type->kind != TYPE_HEADER;
  for (uint32_t i = 0; has_parts && i < type->count; i++)
    if (!is_constant(self, p4_part(type, i).type, slots + p4_part(type, i).slot))
      return false;
  for (uint32_t i = 0; !has_parts && i < type->slot_count; i++)
    if (slots[i] != NO_EXPR && !p4_is_constant(self->terms, slots[i]))
      return false;
  return true;
}

const p4_value *p4_constant_of(p4_lowering *self, const p4_scope *scope, const p4_node *declared) {
  const p4_type *type = p4_resolve_type(&self->resolver, scope, declared->type);
  const p4_value *value = type ? p4_evaluate(self, scope, declared->first) : NULL;
  value = p4_convert(&self->context, value, type, declared->first->where);
  if (value && !is_constant(self, value->type, value->slots))
    return P4_FAIL(&self->context, declared->where,
                   "the value of '%s' is not known at compile time", declared->name);
  return value;
}

static const p4_value *new_variable(p4_lowering *self, const p4_scope *scope,
                                    const p4_node *declared) {
  const p4_value *storage =
      p4_local_storage(self, declared, p4_resolve_type(&self->resolver, scope, declared->type));
  if (!storage)
    return NULL;
  const bool is_set =
      declared->first
          ? p4_store(self, storage, p4_evaluate_for(self, scope, declared->first, storage->type),
                     declared->first->where)
          : p4_reset(self, storage, declared->where);
  return is_set ? storage : NULL;
}

static bool assign(p4_lowering *self, const p4_scope *scope, const p4_node *assignment) {
  const p4_value *target = p4_refer(self, scope, assignment->first);
  if (!p4_check_writable(self, target, assignment->first->where))
    return false;
  const p4_value *old = assignment->name ? p4_load(self, target) : NULL;
  const p4_value *value =
      p4_evaluate_for(self, scope, assignment->second, old ? NULL : target->type);
  if (old)
    value = p4_apply_binary(&self->context, assignment->name, old, value, assignment->where);
  return p4_store(self, target, value, assignment->where);
}

/* Whether some statement in the list, or inside one, moves through the packet or calls a parser. */
static bool needs_states(const p4_node *statement) {
  for (; statement; statement = statement->next) {
    const char *method = statement->kind == P4_CALL && statement->first->kind == P4_MEMBER
                             ? statement->first->name
                             : "";
    if (!strcmp(method, "extract") || !strcmp(method, "advance") || !strcmp(method, "apply") ||
        (statement->kind == P4_BLOCK && needs_states(statement->items)) ||
        (statement->kind == P4_IF &&
         (needs_states(statement->second) || needs_states(statement->third))))
      return true;
  }
  return false;
}

static bool execute_arm(p4_lowering *self, const p4_scope *scope, const p4_node *arm) {
  return !arm || p4_execute(self, p4_new_scope(&self->context, scope), arm);
}

static bool branch(p4_lowering *self, const p4_scope *scope, const p4_node *choice,
                   expr condition) {
  const p4_node *const arms[] = {choice->second, choice->third};
  const uint32_t join = p4_new_piece(self), first = p4_new_piece(self), second = p4_new_piece(self);
  p4_branch(self, condition, first, choice->where);
  p4_leave(self, second, NULL, choice->where);
  for (uint32_t i = 0; i < COUNT_OF(arms); i++) {
    p4_open(self, first + i);
    if (!execute_arm(self, scope, arms[i]))
      return false;
    p4_leave(self, join, NULL, choice->where);
  }
  p4_open(self, join);
  return true;
}

static bool execute_if(p4_lowering *self, const p4_scope *scope, const p4_node *choice) {
  p4_terms *terms = self->terms;
  expr condition;
  if (!p4_evaluate_as(self, scope, choice->first, p4_plain_type(TYPE_BOOL), &condition))
    return false;
  if (!self->frame && self->when == P4_TRUE &&
      (needs_states(choice->second) || needs_states(choice->third)))
    return branch(self, scope, choice, condition);
  const expr outer = self->when;
  const size_t exit_count = self->exit_count;
  self->when = p4_and(terms, outer, condition);
  if (!execute_arm(self, scope, choice->second))
    return false;
  const expr after_first = self->when;
  self->when = p4_and(terms, outer, p4_not(terms, condition));
  if (!execute_arm(self, scope, choice->third))
    return false;
  self->when = exit_count == self->exit_count ? outer : p4_or(terms, after_first, self->when);
  return true;
}

static bool execute_by_kind(p4_lowering *self, const p4_scope *scope, const p4_node *statement) {
  p4_context *context = &self->context;
  switch (statement->kind) {
  case P4_BLOCK: return p4_execute_all(self, p4_new_scope(context, scope), statement->items);
  case P4_ASSIGN: return assign(self, scope, statement);
  case P4_CALL: return p4_refer(self, scope, statement) != NULL;
  case P4_IF: return execute_if(self, scope, statement);
  case P4_VARIABLE: return p4_bind(context, scope, statement, new_variable(self, scope, statement));
  case P4_CONSTANT:
    return p4_bind(context, scope, statement, p4_constant_of(self, scope, statement));
  case P4_INSTANCE:
    return p4_bind(context, scope, statement, p4_declared_instance(self, scope, statement));
  case P4_VALUE_SET:
    return p4_bind(context, scope, statement, p4_declared_value_set(self, scope, statement));
  default: break;
  }
  if (!self->frame)
    return diagnostics_fail(context->log, statement->where,
                            "this statement is not allowed in a parser");
  if (statement->kind == P4_JUMP)
    return p4_execute_jump(self, scope, statement);
  return (statement->kind == P4_SWITCH ? p4_execute_switch : p4_execute_loop)(self, scope,
                                                                              statement);
}

bool p4_execute(p4_lowering *self, const p4_scope *scope, const p4_node *statement) {
  if (!p4_enter(&self->context, statement->where))
    return false;
  const bool done = execute_by_kind(self, scope, statement);
  self->context.depth--;
  return done && (self->out.states.count <= P4_MAX_STATES ||
                  diagnostics_fail(self->context.log, statement->where,
                                   "the parser expands to more than %d states", P4_MAX_STATES));
}

bool p4_execute_all(p4_lowering *self, const p4_scope *scope, const p4_node *statements) {
  for (; statements; statements = statements->next)
    if (!p4_execute(self, scope, statements))
      return false;
  return true;
}

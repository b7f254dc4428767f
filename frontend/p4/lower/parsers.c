/* Instances and parser bodies. A sub-parser is expanded at each call. */
#include "frontend/p4/lower/code.h"

#include <string.h>

const p4_value *p4_object_value(p4_lowering *self, const p4_type *type, const p4_object *object) {
  p4_value *value = p4_new_value(&self->context, type, NULL);
  value->object = object;
  return value;
}

static const p4_value *new_parser(p4_lowering *self, const p4_scope *scope, const p4_type *type,
                                  const p4_node *arguments, const char *name, position where) {
  p4_call call = {type->declared, p4_new_scope(&self->context, type->scope), .where = where};
  p4_object *parser = P4_NEW(&self->context, p4_object, 1);
  *parser = (p4_object){.kind = OBJECT_PARSER, .name = name};
  const p4_object *outer = self->instance;
  self->instance = parser; /* Names the instances that its arguments make. */
  const bool made =
      p4_gather_arguments(self, scope, &call, type->declared->constructor_parameters, arguments) &&
      p4_copy_in(self, &call);
  self->instance = outer;
  parser->scope = call.scope;
  return made ? p4_object_value(self, type, parser) : NULL;
}

static bool check_extern_arguments(p4_lowering *self, const p4_scope *scope,
                                   const p4_node *arguments) {
  for (; arguments; arguments = arguments->next) {
    const p4_value *value = p4_refer(self, scope, arguments);
    if (!value)
      return false;
    if (value->object && value->object->kind != OBJECT_UNMODELLED)
      return diagnostics_fail(self->context.log, arguments->where,
                              "an extern that is not modelled cannot be given a %s",
                              value->type->name);
  }
  return true;
}

const p4_value *p4_instantiate(p4_lowering *self, const p4_scope *scope, const p4_type *type,
                               const p4_node *arguments, const char *name, position where) {
  if (!type)
    return NULL;
  const p4_node_kind kind = type->declared ? type->declared->kind : P4_SKIPPED;
  if (kind == P4_PARSER)
    return new_parser(self, scope, type, arguments, name, where);
  if (kind != P4_EXTERN || !strcmp(type->name, "packet_in"))
    return P4_FAIL(&self->context, where, "%s cannot be instantiated in a parser", type->name);
  if (!check_extern_arguments(self, scope, arguments))
    return NULL;
  return p4_object_value(self, type, p4_new_extern(self, type, name, where));
}

const p4_value *p4_declared_instance(p4_lowering *self, const p4_scope *scope,
                                     const p4_node *declared) {
  const p4_value *instance = p4_recall(&self->context, self->instance, declared, "instance");
  if (!instance) {
    instance = p4_instantiate(self, scope, p4_resolve_type(&self->resolver, scope, declared->type),
                              declared->items, p4_public_name(self, declared), declared->where);
    p4_remember(&self->context, self->instance, declared, "instance", instance);
  }
  /* PSA clears it each time the parser that holds it starts. */
  if (instance && self->instance && instance->object->kind == OBJECT_INTERNET_CHECKSUM)
    p4_assign_slot(self, instance->object->slot, self->slots.items[instance->object->slot].initial,
                   declared->where);
  return instance;
}

static void name_piece(p4_lowering *self, const p4_scope *states, const char *name,
                       uint32_t piece) {
  uint32_t *kept = P4_NEW(&self->context, uint32_t, 1);
  *kept = piece;
  p4_remember(&self->context, states, NULL, name, kept);
}

static bool declare_state(p4_lowering *self, const p4_scope *states, const p4_node *declared) {
  if (p4_recall(&self->context, states, NULL, declared->name))
    return diagnostics_fail(self->context.log, declared->where, "there is already a state '%s'",
                            declared->name);
  const char *name = declared->name;
  if (self->instance != self->top)
    name = arena_format(&self->context.storage, "%s.%s", p4_without_top_name(self->instance->name),
                        name);
  name_piece(self, states, declared->name, p4_new_state(self, name, declared->where));
  return true;
}

static bool lower_state(p4_lowering *self, const p4_scope *outer, const p4_scope *states,
                        const p4_node *declared) {
  const uint32_t *piece = p4_recall(&self->context, states, NULL, declared->name);
  const p4_scope *scope = p4_new_scope(&self->context, outer);
  p4_open(self, *piece);
  return p4_execute_all(self, scope, declared->items) &&
         p4_lower_transition(self, scope, states, declared);
}

bool p4_lower_parser_body(p4_lowering *self, const p4_scope *scope, const p4_node *parser,
                          uint32_t accept) {
  const p4_scope *locals = p4_new_scope(&self->context, scope),
                 *states = p4_new_scope(&self->context, NULL);
  name_piece(self, states, "accept", accept);
  name_piece(self, states, "reject", STATE_REJECT);
  for (const p4_node *item = parser->items; item; item = item->next)
    if (item->kind == P4_STATE ? !declare_state(self, states, item)
                               : !p4_execute(self, locals, item))
      return false;
  const uint32_t *start = p4_recall(&self->context, states, NULL, "start");
  if (!start)
    return diagnostics_fail(self->context.log, parser->where, "'%s' has no state 'start'",
                            parser->name);
  p4_leave(self, *start, NULL, parser->where);
  for (const p4_node *item = parser->items; item; item = item->next)
    if (item->kind == P4_STATE && !lower_state(self, locals, states, item))
      return false;
  return true;
}

static bool expand_parser(p4_lowering *self, const p4_object *parser, p4_call *call) {
  const p4_object *caller = self->instance;
  const uint32_t resume = p4_new_piece(self);
  self->instance = parser;
  const bool expanded =
      p4_copy_in(self, call) && p4_lower_parser_body(self, call->scope, call->callee, resume);
  self->instance = caller;
  if (expanded)
    p4_open(self, resume);
  return expanded && p4_copy_out(self, call);
}

bool p4_apply_parser(p4_lowering *self, const p4_scope *scope, const p4_value *parser,
                     const p4_node *written) {
  p4_call call = {parser->type->declared, p4_new_scope(&self->context, parser->object->scope),
                  .where = written->where};
  if (self->frame)
    return diagnostics_fail(self->context.log, written->where, "a function cannot apply a parser");
  const p4_detour detour = p4_begin_detour(self, written->where);
  if (!p4_gather_arguments(self, scope, &call, call.callee->parameters, written->items) ||
      !expand_parser(self, parser->object, &call))
    return false;
  p4_end_detour(self, detour, written->where);
  return true;
}

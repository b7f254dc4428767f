/* The calling convention. A callee works directly on an out or inout argument where that cannot
 * differ from copying, which spares the engine a second copy of every header. */
#include "frontend/p4/lower/code.h"

#include <string.h>

static bool may_be_left_out(const p4_node *parameter) {
  return parameter->is_optional || parameter->first;
}

static bool has_label(const p4_node *arguments, const char *name) {
  for (; arguments; arguments = arguments->next)
    if (arguments->label && !strcmp(arguments->label, name))
      return true;
  return false;
}

bool p4_takes_arguments(const p4_node *parameters, const p4_node *arguments) {
  const size_t given = p4_list_length(arguments);
  size_t used = 0;
  for (; parameters; parameters = parameters->next) {
    const bool is_given =
        given && arguments->label ? has_label(arguments, parameters->name) : used < given;
    if (!is_given && !may_be_left_out(parameters))
      return false;
    used += is_given;
  }
  return used == given;
}

static p4_argument *argument_for(const p4_call *call, const p4_node *written, uint32_t number) {
  for (uint32_t i = 0; written->label && i < call->count; i++)
    if (!strcmp(call->arguments[i].parameter->name, written->label))
      return &call->arguments[i];
  return written->label || number >= call->count ? NULL : &call->arguments[number];
}

bool p4_pair_arguments(p4_lowering *self, p4_call *call, const p4_node *parameters,
                       const p4_node *arguments) {
  diagnostics *log = self->context.log;
  call->written = arguments;
  call->arguments = P4_NEW(&self->context, p4_argument, p4_list_length(parameters));
  for (call->count = 0; parameters; parameters = parameters->next)
    call->arguments[call->count++].parameter = parameters;
  for (uint32_t number = 0; arguments; arguments = arguments->next, number++) {
    p4_argument *argument = argument_for(call, arguments, number);
    if (!argument || argument->written)
      return diagnostics_fail(log, arguments->where, "'%s' has no parameter for this argument",
                              call->callee->name);
    argument->written = arguments;
  }
  for (uint32_t i = 0; i < call->count; i++)
    if (!call->arguments[i].written && !may_be_left_out(call->arguments[i].parameter))
      return diagnostics_fail(log, call->where, "'%s' needs an argument for '%s'",
                              call->callee->name, call->arguments[i].parameter->name);
  return true;
}

static bool evaluate_argument(p4_lowering *self, const p4_scope *scope, const p4_call *call,
                              p4_argument *argument) {
  const p4_direction direction = argument->parameter->direction;
  self->parameter_name = argument->parameter->name;
  if (direction == P4_OUT && argument->written->kind == P4_DONT_CARE)
    return true;
  if (direction >= P4_OUT) {
    argument->target = p4_refer(self, scope, argument->written);
    if (!p4_check_writable(self, argument->target, argument->written->where))
      return false;
    argument->value = direction == P4_INOUT ? p4_load(self, argument->target) : argument->target;
  } else {
    argument->value = p4_evaluate(self, scope, argument->written);
  }
  argument->write_count = self->write_count;
  if (argument->value && p4_is_storable(argument->value->type))
    p4_infer(&self->context, call->callee, call->scope, argument->parameter->type,
             argument->value->type);
  return argument->value != NULL;
}

bool p4_gather_arguments(p4_lowering *self, const p4_scope *scope, p4_call *call,
                         const p4_node *parameters, const p4_node *arguments) {
  if (!p4_pair_arguments(self, call, parameters, arguments))
    return false;
  for (uint32_t number = 0; arguments; arguments = arguments->next, number++)
    if (!evaluate_argument(self, scope, call, argument_for(call, arguments, number)))
      return false;
  for (p4_argument *argument = call->arguments; argument < call->arguments + call->count;
       argument++) {
    if (!argument->written && argument->parameter->first)
      argument->value = p4_evaluate(self, NULL, argument->parameter->first);
    if (!argument->value && argument->parameter->first && !argument->written)
      return false;
    if (argument->value)
      p4_infer(&self->context, call->callee, call->scope, argument->parameter->type,
               argument->value->type);
  }
  return true;
}

const p4_type *p4_parameter_type(p4_lowering *self, const p4_call *call,
                                 const p4_argument *argument) {
  const p4_type *type = p4_resolve_type(&self->resolver, call->scope, argument->parameter->type);
  if (type && argument->target && !p4_same_type(type, argument->target->type))
    return P4_FAIL(&self->context, argument->written->where, "expected %s, not %s", type->name,
                   argument->target->type->name);
  return type;
}

static bool can_work_in_place(const p4_call *call, const p4_argument *argument,
                              size_t write_count) {
  if (!argument->target || !p4_is_plain_variable(argument->target) ||
      argument->write_count != write_count)
    return false;
  for (const p4_argument *other = call->arguments; other < call->arguments + call->count; other++)
    if (other != argument && other->target && p4_may_overlap(argument->target, other->target))
      return false;
  return true;
}

/* A parser instance stands for any parser type that a parameter asks for. */
static const p4_value *read_only_argument(p4_lowering *self, const p4_call *call,
                                          const p4_argument *argument, const p4_type *type) {
  const position where = argument->written ? argument->written->where : call->where;
  if (!argument->value)
    return p4_nothing(self);
  if (type->kind == TYPE_OBJECT && type->declared && type->declared->kind == P4_PARSER_TYPE &&
      argument->value->object && argument->value->object->kind == OBJECT_PARSER)
    return argument->value;
  return p4_convert(&self->context, argument->value, type, where);
}

static const p4_value *meaning_of(p4_lowering *self, const p4_call *call, p4_argument *argument,
                                  size_t write_count) {
  const p4_node *parameter = argument->parameter;
  const p4_type *type = p4_parameter_type(self, call, argument);
  if (!type)
    return NULL;
  if (parameter->direction < P4_OUT)
    return read_only_argument(self, call, argument, type);
  const bool in_place = can_work_in_place(call, argument, write_count);
  const p4_value *storage = in_place ? argument->target : p4_local_storage(self, parameter, type);
  argument->copy = in_place ? NULL : storage;
  if (parameter->direction == P4_OUT || !argument->value)
    return p4_reset(self, storage, call->where) ? storage : NULL;
  return in_place || p4_store(self, storage, argument->value, call->where) ? storage : NULL;
}

bool p4_copy_in(p4_lowering *self, p4_call *call) {
  const size_t write_count = self->write_count;
  const p4_scope *parameters = p4_new_scope(&self->context, call->scope);
  for (p4_argument *argument = call->arguments; argument < call->arguments + call->count;
       argument++)
    if (!p4_bind(&self->context, parameters, argument->parameter,
                 meaning_of(self, call, argument, write_count)))
      return false;
  call->scope = parameters;
  return true;
}

/* Named arguments may be in any order, and of two that overlap the later one wins. */
bool p4_copy_out(p4_lowering *self, const p4_call *call) {
  uint32_t number = 0;
  for (const p4_node *written = call->written; written; written = written->next) {
    const p4_argument *argument = argument_for(call, written, number++);
    if (argument->copy && argument->target &&
        !p4_store(self, argument->target, p4_load(self, argument->copy), call->where))
      return false;
  }
  return true;
}

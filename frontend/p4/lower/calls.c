/* Tells what a call refers to: a function, a constructor, a built-in method or an object's. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

#include <string.h>

static bool begin_call(p4_lowering *self, const p4_scope *scope, const p4_node *written,
                       const p4_scope *outer, p4_call *call) {
  call->scope = p4_new_scope(&self->context, outer);
  call->where = written->first->where;
  return p4_bind_type_arguments(&self->resolver, scope, written->first->type_arguments,
                                call->callee, call->scope);
}

static void infer_result(p4_lowering *self, const p4_call *call, const p4_type *wanted) {
  if (wanted)
    p4_infer(&self->context, call->callee, call->scope, call->callee->type, wanted);
}

static const p4_value *run_function(p4_lowering *self, p4_call *call) {
  p4_frame frame = {.result_type =
                        p4_resolve_type(&self->resolver, call->scope, call->callee->type),
                    .broken = NO_EXPR,
                    .continued = NO_EXPR};
  if (!frame.result_type || !p4_copy_in(self, call))
    return NULL;
  p4_frame *outer = self->frame;
  const expr when = self->when;
  const size_t exit_count = self->exit_count;
  self->frame = &frame;
  const bool ran = p4_execute(self, call->scope, call->callee->first);
  const bool falls_through = self->when != P4_FALSE;
  self->frame = outer;
  self->when = when;
  self->exit_count = exit_count;
  if (!ran || !p4_copy_out(self, call))
    return NULL;
  if (frame.result_type->kind == TYPE_VOID)
    return p4_nothing(self);
  if (!frame.result || falls_through)
    return P4_FAIL(&self->context, call->callee->where, "'%s' may end without returning a value",
                   call->callee->name);
  return frame.result;
}

static const p4_node *choose_function(p4_lowering *self, const p4_node *written) {
  p4_program *program = self->context.program;
  const char *name = written->first->name;
  const p4_node *function = NULL;
  for (uint32_t number = p4_program_find(program, name, strlen(name));
       number != NO_INDEX && program->declarations.items[number].kind == P4_FUNCTION;
       number = program->declarations.items[number].namesake) {
    function = p4_program_tree(program, number, self->context.log);
    if (!function || p4_takes_arguments(function->parameters, written->items))
      break;
  }
  return function;
}

/* An instance that is made as an argument is named after the parameter. */
static const p4_value *construct(p4_lowering *self, const p4_scope *scope, const p4_node *written) {
  const p4_node named = {.name =
                             self->parameter_name ? self->parameter_name : written->first->name};
  const char *name = p4_public_name(self, &named);
  return p4_instantiate(self, scope, p4_resolve_type(&self->resolver, scope, written->first),
                        written->items, name, written->where);
}

static const p4_value *call_by_name(p4_lowering *self, const p4_scope *scope,
                                    const p4_node *written, const p4_type *wanted) {
  const p4_node *declared = p4_find_global(&self->context, written->first);
  if (!declared)
    return NULL;
  if (declared->kind != P4_FUNCTION)
    return construct(self, scope, written);
  p4_call call = {.callee = choose_function(self, written)};
  if (!call.callee || !begin_call(self, scope, written, NULL, &call) ||
      !p4_gather_arguments(self, scope, &call, call.callee->parameters, written->items))
    return NULL;
  infer_result(self, &call, wanted);
  return call.callee->first ? run_function(self, &call) : p4_call_extern(self, NULL, &call);
}

static const p4_value *call_extern_method(p4_lowering *self, const p4_scope *scope,
                                          const p4_value *receiver, const p4_node *written,
                                          const p4_type *wanted) {
  const p4_node *use = written->first;
  p4_call call = {0};
  for (const p4_node *method = receiver->type->declared->items; method; method = method->next)
    if (method->type && !strcmp(method->name, use->name) &&
        (!call.callee || p4_takes_arguments(method->parameters, written->items)))
      call.callee = method;
  if (!call.callee)
    return P4_FAIL(&self->context, use->where, "%s has no method '%s'", receiver->type->name,
                   use->name);
  if (!begin_call(self, scope, written, receiver->type->scope, &call))
    return NULL;
  const bool is_packet = receiver->object->kind == OBJECT_PACKET;
  const p4_node *parameters = call.callee->parameters;
  if (is_packet ? !p4_pair_arguments(self, &call, parameters, written->items)
                : !p4_gather_arguments(self, scope, &call, parameters, written->items))
    return NULL;
  infer_result(self, &call, wanted);
  return is_packet ? p4_call_packet(self, scope, &call)
                   : p4_call_extern(self, receiver->object, &call);
}

/* P.apply(...) makes an instance that is named after its type. */
static const p4_value *implicit_instance(p4_lowering *self, const p4_scope *scope,
                                         const p4_node *use) {
  p4_node *declared = P4_NEW(&self->context, p4_node, 1);
  *declared = (p4_node){.kind = P4_INSTANCE, .where = use->where, .name = use->name, .type = use};
  const p4_value *instance = p4_recall(&self->context, self->instance, use, "implicit");
  instance = instance ? instance : p4_declared_instance(self, scope, declared);
  p4_remember(&self->context, self->instance, use, "implicit", instance);
  return instance;
}

static const p4_value *call_object(p4_lowering *self, const p4_scope *scope,
                                   const p4_value *receiver, const p4_node *written,
                                   const p4_type *wanted) {
  const p4_node *use = written->first;
  if (receiver->is_type)
    receiver = implicit_instance(self, scope, use->first);
  if (!receiver)
    return NULL;
  if (receiver->object->kind == OBJECT_PARSER && !strcmp(use->name, "apply"))
    return p4_apply_parser(self, scope, receiver, written) ? p4_nothing(self) : NULL;
  if (receiver->object->kind == OBJECT_PARSER || receiver->object->kind == OBJECT_VALUE_SET)
    return P4_FAIL(&self->context, use->where, "%s has no method '%s'", receiver->type->name,
                   use->name);
  return call_extern_method(self, scope, receiver, written, wanted);
}

static uint64_t size_in_bits(const p4_type *type, bool is_most) {
  if (type->kind <= TYPE_VARBIT)
    return type->kind == TYPE_VARBIT && !is_most ? 0 : type->width;
  if (type->kind == TYPE_STACK)
    return type->count * size_in_bits(type->element, is_most);
  uint64_t size = 0;
  for (uint32_t i = 0; i < type->count; i++) {
    const uint64_t part = size_in_bits(type->members[i].type, is_most);
    size = type->kind != TYPE_UNION ? size + part : part > size ? part : size;
  }
  return size;
}

static bool asks_for_size(const char *method) {
  return (!strncmp(method, "min", 3) || !strncmp(method, "max", 3)) &&
         (!strcmp(method + 3, "SizeInBits") || !strcmp(method + 3, "SizeInBytes"));
}

/* The receiver is not evaluated: only its type counts. */
static const p4_value *call_size(p4_lowering *self, const p4_scope *scope, const p4_node *use) {
  const expr when = self->when;
  self->when = P4_FALSE;
  const p4_value *receiver = p4_refer(self, scope, use->first);
  self->when = when;
  if (!receiver || !p4_is_storable(receiver->type))
    return P4_FAIL(&self->context, use->where, "this has no size");
  const uint64_t bits = size_in_bits(receiver->type, use->name[1] == 'a');
  return p4_small_integer(&self->context, strstr(use->name, "Bytes") ? (bits + 7) / 8 : bits);
}

static const p4_value *call_built_in(p4_lowering *self, const p4_scope *scope,
                                     const p4_value *receiver, const p4_node *written) {
  const char *name = written->first->name;
  const position where = written->first->where;
  const p4_type_kind kind = receiver->is_type ? TYPE_VOID : receiver->type->kind;
  const size_t count = p4_list_length(written->items);
  const bool is_push = !strcmp(name, "push_front");
  if ((kind == TYPE_HEADER || kind == TYPE_UNION) && !count && !strcmp(name, "isValid"))
    return p4_boolean(&self->context, p4_is_valid(self, receiver));
  if (kind == TYPE_HEADER && !count && !strcmp(name, "setValid"))
    return p4_set_valid(self, receiver, where) ? p4_nothing(self) : NULL;
  if (kind == TYPE_HEADER && !count && !strcmp(name, "setInvalid"))
    return p4_reset(self, receiver, where) ? p4_nothing(self) : NULL;
  if (kind != TYPE_STACK || count != 1 || (!is_push && strcmp(name, "pop_front") != 0))
    return P4_FAIL(&self->context, where, "%s has no method '%s' with %zu arguments",
                   receiver->type->name, name, count);
  uint32_t places;
  return p4_resolve_size(&self->resolver, scope, written->items, "the count", UINT32_MAX,
                         &places) &&
                 p4_shift_stack(self, receiver, places, is_push, where)
             ? p4_nothing(self)
             : NULL;
}

const p4_value *p4_lower_call(p4_lowering *self, const p4_scope *scope, const p4_node *call,
                              const p4_type *wanted) {
  const p4_node *callee = call->first;
  if (callee->kind == P4_NAME)
    return call_by_name(self, scope, call, wanted);
  if (callee->kind != P4_MEMBER)
    return P4_FAIL(&self->context, call->where, "this cannot be called");
  if (asks_for_size(callee->name) && !call->items)
    return call_size(self, scope, callee);
  const p4_value *receiver = p4_refer(self, scope, callee->first);
  if (!receiver)
    return NULL;
  if (receiver->type->kind == TYPE_OBJECT)
    return call_object(self, scope, receiver, call, wanted);
  return call_built_in(self, scope, receiver, call);
}

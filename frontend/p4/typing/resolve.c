#include "frontend/p4/typing/resolve.h"

#include "frontend/p4/bounds.h"

#include <inttypes.h>
#include <string.h>

static const char cached_type[] = "type", member_value[] = "member";

bool p4_resolve_size(const p4_resolver *resolver, const p4_scope *scope, const p4_node *written,
                     const char *what, uint32_t most, uint32_t *size) {
  p4_context *context = resolver->context;
  const p4_value *value = resolver->evaluate(resolver->owner, scope, written);
  const mpz_srcptr number = value ? p4_known_number(context, value) : NULL;
  if (!number)
    return diagnostics_fail(context->log, written->where,
                            "%s must be a number that is known at compile time", what);
  if (mpz_sgn(number) < 0 || mpz_cmp_ui(number, most) > 0)
    return diagnostics_fail(context->log, written->where, "%s must be from 0 to %" PRIu32, what,
                            most);
  *size = (uint32_t)mpz_get_ui(number);
  return true;
}

static p4_type *new_enum(p4_context *context, const char *name, const p4_node *declared) {
  p4_enums *enums = context->enums;
  p4_type *type = P4_NEW(context, p4_type, 1);
  *type = (p4_type){TYPE_ENUM,
                    name,
                    declared,
                    .width = P4_ENUM_WIDTH,
                    .leaf_count = 1,
                    .slot_count = 1,
                    .roster = interner_add_string(&enums->types, name)};
  if (type->roster == enums->rosters.count)
    VECTOR_PUSH(&enums->rosters, (index_list){0});
  return type;
}

static void enrol(p4_enums *enums, const p4_type *type, uint32_t code, bool is_first_use) {
  index_list *roster = &enums->rosters.items[type->roster];
  VECTOR_EACH (known, roster)
    if (*known == code)
      return;
  VECTOR_PUSH(roster, code);
  enums->has_grown |= !is_first_use;
}

static bool add_enum_members(p4_context *context, p4_type *type, const p4_node *members,
                             bool is_first_use) {
  for (const p4_node *member = members; member; member = member->next) {
    const uint32_t code = interner_add_string(&context->enums->members, member->name) + 1;
    if (code >> P4_ENUM_WIDTH)
      return diagnostics_fail(context->log, member->where, "there are more than %d enum members",
                              (1 << P4_ENUM_WIDTH) - 1);
    enrol(context->enums, type, code, is_first_use);
    type->first_code = type->first_code ? type->first_code : code;
    p4_remember(context, type, member_value, member->name,
                p4_scalar(context, type, p4_number(&context->terms, P4_ENUM_WIDTH, code)));
  }
  return true;
}

static bool is_unseen(const p4_context *context, const p4_type *type) {
  return context->enums->rosters.items[type->roster].count == 0;
}

const p4_type *p4_error_type(p4_context *context) {
  const p4_type *known = p4_recall(context, NULL, cached_type, "error");
  if (known)
    return known;
  p4_type *type = new_enum(context, "error", NULL);
  const bool is_first_use = is_unseen(context, type);
  for (uint32_t number = 0; number < context->program->declarations.count; number++) {
    if (context->program->declarations.items[number].kind != P4_ERRORS)
      continue;
    const p4_node *declared = p4_program_tree(context->program, number, context->log);
    if (!declared || !add_enum_members(context, type, declared->items, is_first_use))
      return NULL;
  }
  p4_remember(context, NULL, cached_type, "error", type);
  return type;
}

/* A member's value may name the members before it, with or without the enum's name. */
static bool evaluate_members(const p4_resolver *resolver, const p4_type *type) {
  p4_context *context = resolver->context;
  const p4_scope *earlier = p4_new_scope(context, NULL);
  p4_remember(context, type->declared, cached_type, "", type);
  for (const p4_node *member = type->declared->items; member; member = member->next) {
    const p4_value *value = p4_convert(
        context, resolver->evaluate(resolver->owner, earlier, member->first), type, member->where);
    if (!p4_bind(context, earlier, member, value))
      return false;
    if (!p4_known_number(context, value))
      return diagnostics_fail(context->log, member->where,
                              "the value of '%s' is not known at compile time", member->name);
    p4_remember(context, type, member_value, member->name, value);
  }
  return true;
}

static const p4_type *resolve_enum(const p4_resolver *resolver, const p4_node *declared) {
  p4_context *context = resolver->context;
  if (!declared->type) {
    p4_type *type = new_enum(context, declared->name, declared);
    return add_enum_members(context, type, declared->items, is_unseen(context, type)) ? type : NULL;
  }
  const p4_type *base = p4_resolve_type(resolver, NULL, declared->type);
  if (!base || base->kind != TYPE_BITS)
    return P4_FAIL(context, declared->type->where, "an enum's type must be bit<N> or int<N>");
  p4_type *type = p4_bits_type(context, (uint32_t)base->width, base->is_signed);
  type->name = declared->name;
  type->declared = declared;
  return evaluate_members(resolver, type) ? type : NULL;
}

const p4_value *p4_enum_member(p4_context *context, const p4_type *type, const p4_node *use) {
  const p4_value *value = p4_recall(context, type, member_value, use->name);
  return value ? value
               : P4_FAIL(context, use->where, "'%s' has no member '%s'", type->name, use->name);
}

static const p4_type *resolve_record(const p4_resolver *resolver, const p4_scope *scope,
                                     const p4_node *declared, const p4_node *parts,
                                     position where) {
  p4_context *context = resolver->context;
  const uint32_t count = (uint32_t)p4_list_length(parts);
  p4_member *members = P4_NEW(context, p4_member, count);
  for (uint32_t i = 0; parts; parts = parts->next, i++) {
    members[i].name = declared ? parts->name : arena_format(&context->storage, "f%" PRIu32, i);
    members[i].declared = declared ? parts : NULL;
    members[i].type = p4_resolve_type(resolver, scope, declared ? parts->type : parts);
    if (!members[i].type)
      return NULL;
  }
  return p4_record_type(context, declared, scope, members, count, where);
}

static const p4_type *resolve_declaration(const p4_resolver *resolver, const p4_scope *arguments,
                                          const p4_node *declared) {
  if (declared->kind == P4_TYPEDEF)
    return p4_resolve_type(resolver, NULL, declared->type);
  if (declared->kind == P4_ENUM)
    return resolve_enum(resolver, declared);
  if (declared->kind == P4_HEADER || declared->kind == P4_UNION || declared->kind == P4_STRUCT)
    return resolve_record(resolver, arguments, declared, declared->items, declared->where);
  p4_type *type = P4_NEW(resolver->context, p4_type, 1);
  *type = (p4_type){TYPE_OBJECT, declared->name, declared, .scope = arguments};
  return type;
}

static bool is_dont_care(const p4_node *written) {
  return written->kind == P4_TYPE_BASE && !strcmp(written->name, "_");
}

bool p4_bind_type_arguments(const p4_resolver *resolver, const p4_scope *scope,
                            const p4_node *arguments, const p4_node *declared,
                            const p4_scope *into) {
  p4_context *context = resolver->context;
  const p4_node *parameter = declared->type_parameters;
  for (; arguments; arguments = arguments->next, parameter = parameter->next) {
    if (!parameter)
      return diagnostics_fail(context->log, arguments->where, "too many type arguments for '%s'",
                              declared->name);
    if (!is_dont_care(arguments) &&
        !p4_bind(context, into, parameter,
                 p4_type_value(context, p4_resolve_type(resolver, scope, arguments))))
      return false;
  }
  return true;
}

/* Matches tuple<A, B> against a tuple's parts, and G<A, B> against the arguments that made G. */
static void infer_from_parts(p4_context *context, const p4_node *declared, const p4_scope *into,
                             const p4_node *written, const p4_type *actual) {
  const p4_node *argument = written->type_arguments;
  if (written->kind == P4_TYPE_TUPLE && actual->kind == TYPE_STRUCT)
    for (uint32_t i = 0; argument && i < actual->count; argument = argument->next, i++)
      p4_infer(context, declared, into, argument, actual->members[i].type);
  if (written->kind != P4_TYPE_NAME || !actual->declared)
    return;
  for (const p4_node *parameter = actual->declared->type_parameters; argument && parameter;
       argument = argument->next, parameter = parameter->next) {
    const p4_value *bound = p4_find_local(context, actual->scope, parameter->name);
    if (bound)
      p4_infer(context, declared, into, argument, bound->type);
  }
}

void p4_infer(p4_context *context, const p4_node *declared, const p4_scope *into,
              const p4_node *written, const p4_type *actual) {
  while (written->kind == P4_TYPE_STACK && actual->kind == TYPE_STACK) {
    written = written->type;
    actual = actual->element;
  }
  infer_from_parts(context, declared, into, written, actual);
  for (const p4_node *parameter = declared->type_parameters; parameter; parameter = parameter->next)
    if (written->kind == P4_TYPE_NAME && !strcmp(written->name, parameter->name) &&
        !p4_recall(context, into, NULL, parameter->name))
      p4_bind(context, into, parameter, p4_type_value(context, actual));
}

static const p4_type *resolve_name(const p4_resolver *resolver, const p4_scope *scope,
                                   const p4_node *written) {
  p4_context *context = resolver->context;
  const p4_value *local = written->is_global ? NULL : p4_find_local(context, scope, written->name);
  if (local && local->is_type)
    return local->type;
  const p4_node *declared = p4_find_global(context, written);
  if (!declared || !p4_declares_type(declared->kind))
    return P4_FAIL(context, written->where, "'%s' is not a type", written->name);
  const p4_type *type = p4_recall(context, declared, cached_type, "");
  if (type && !written->type_arguments)
    return type;
  const p4_scope *arguments = p4_new_scope(context, NULL);
  if (!p4_bind_type_arguments(resolver, scope, written->type_arguments, declared, arguments))
    return NULL;
  type = resolve_declaration(resolver, arguments, declared);
  if (!declared->type_parameters)
    p4_remember(context, declared, cached_type, "", type);
  return type;
}

static const p4_type *resolve_base(const p4_resolver *resolver, const p4_scope *scope,
                                   const p4_node *written) {
  static const struct {
    const char *name;
    p4_type_kind kind;
  } plain[] = {{"bool", TYPE_BOOL},
               {"int", TYPE_INTEGER},
               {"string", TYPE_STRING},
               {"void", TYPE_VOID},
               {"_", TYPE_VOID}};
  p4_context *context = resolver->context;
  for (size_t i = 0; !written->first && i < COUNT_OF(plain); i++)
    if (!strcmp(written->name, plain[i].name))
      return p4_plain_type(plain[i].kind);
  if (!strcmp(written->name, "error"))
    return p4_error_type(context);
  uint32_t width = 1;
  if (written->first &&
      !p4_resolve_size(resolver, scope, written->first, "a width", P4_MAX_WIDTH, &width))
    return NULL;
  if (!strcmp(written->name, "varbit"))
    return p4_varbit_type(context, width);
  return p4_bits_type(context, width, !strcmp(written->name, "int"));
}

static const p4_type *resolve_stack(const p4_resolver *resolver, const p4_scope *scope,
                                    const p4_node *written) {
  const p4_type *element = p4_resolve_type(resolver, scope, written->type);
  uint32_t count;
  if (!element || !p4_resolve_size(resolver, scope, written->first, "a stack's size",
                                   P4_MAX_STACK_SIZE, &count))
    return NULL;
  return p4_stack_type(resolver->context, element, count, written->where);
}

const p4_type *p4_resolve_type(const p4_resolver *resolver, const p4_scope *scope,
                               const p4_node *written) {
  if (!p4_enter(resolver->context, written->where))
    return NULL;
  const p4_type *type;
  switch (written->kind) {
  case P4_TYPE_BASE: type = resolve_base(resolver, scope, written); break;
  case P4_TYPE_STACK: type = resolve_stack(resolver, scope, written); break;
  case P4_TYPE_TUPLE:
    type = resolve_record(resolver, scope, NULL, written->type_arguments, written->where);
    break;
  case P4_TYPE_NAME:
  case P4_NAME: type = resolve_name(resolver, scope, written); break;
  default: type = resolve_declaration(resolver, NULL, written); break;
  }
  resolver->context->depth--;
  return type;
}

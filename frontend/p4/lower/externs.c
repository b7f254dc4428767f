/* Extern functions and objects. The results of one that is not modelled are cells that name it, and
 * gaps.c later finds where they go. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

#include <string.h>

enum { CHECKSUM_WIDTH = 16, COUNTER_WIDTH = 8, WORD_WIDTH = 32, TOFINO_1_MASK_WIDTH = 3 };

static bool has_method(const p4_node *declared, const char *name) {
  for (const p4_node *method = declared->items; method; method = method->next)
    if (!strcmp(method->name, name))
      return true;
  return false;
}

/* PSA has an unrelated Checksum<W>, so a name alone does not tell. */
static p4_object_kind kind_of(const p4_node *declared) {
  static const struct {
    const char *name, *method;
    p4_object_kind kind;
  } modelled[] = {{"packet_in", "extract", OBJECT_PACKET},
                  {"InternetChecksum", "add", OBJECT_INTERNET_CHECKSUM},
                  {"Checksum16", "remove", OBJECT_VSS_CHECKSUM},
                  {"Checksum", "verify", OBJECT_TOFINO_CHECKSUM},
                  {"ParserCounter", "is_zero", OBJECT_PARSER_COUNTER}};
  for (size_t i = 0; i < COUNT_OF(modelled); i++)
    if (!strcmp(declared->name, modelled[i].name) && has_method(declared, modelled[i].method))
      return modelled[i].kind;
  return OBJECT_UNMODELLED;
}

p4_object *p4_new_extern(p4_lowering *self, const p4_type *type, const char *name, position where) {
  p4_object *object = P4_NEW(&self->context, p4_object, 1);
  *object =
      (p4_object){.kind = kind_of(type->declared), .name = name, .type = type, .slot = NO_INDEX};
  if (object->kind == OBJECT_VSS_CHECKSUM) { /* It holds what the last packet left in it. */
    const expr sum = p4_new_cell(self, name, CHECKSUM_WIDTH, CELL_UNSPECIFIED);
    object->slot = p4_new_slot(self, p4_without_top_name(name), where, sum, sum);
  } else if (object->kind != OBJECT_PACKET && object->kind != OBJECT_UNMODELLED) {
    object->slot = p4_new_scratch(
        self, p4_without_top_name(name),
        object->kind == OBJECT_PARSER_COUNTER ? COUNTER_WIDTH : CHECKSUM_WIDTH, where);
  }
  return object;
}

static bool is_call(const p4_call *call, const char *name, uint32_t count) {
  for (uint32_t i = 0; i < call->count; i++)
    if (!call->arguments[i].value)
      return false;
  return call->count == count && !strcmp(call->callee->name, name);
}

static const p4_value *argument_as(p4_lowering *self, const p4_call *call, uint32_t index,
                                   const p4_type *type) {
  const p4_argument *argument = &call->arguments[index];
  return p4_convert(&self->context, p4_load(self, argument->value), type,
                    argument->written ? argument->written->where : call->where);
}

static const p4_value *call_verify(p4_lowering *self, const p4_call *call) {
  p4_terms *terms = self->terms;
  const p4_value *holds = argument_as(self, call, 0, p4_plain_type(TYPE_BOOL));
  const p4_value *error = holds ? argument_as(self, call, 1, p4_error_type(&self->context)) : NULL;
  if (!error)
    return NULL;
  const p4_enums *enums = self->context.enums;
  const expr fails = p4_not(terms, holds->slots[0]);
  VECTOR_EACH (code, &enums->rosters.items[error->type->roster])
    p4_reject_if(self, p4_and(terms, fails, p4_equals_number(terms, error->slots[0], *code)),
                 interner_string(&enums->members, *code - 1), call->where);
  p4_reject_if(self, fails, NULL, call->where);
  return p4_nothing(self);
}

static const p4_value *call_static_assert(p4_lowering *self, const p4_call *call) {
  const p4_value *holds = argument_as(self, call, 0, p4_plain_type(TYPE_BOOL));
  if (holds && holds->slots[0] != P4_TRUE)
    return P4_FAIL(&self->context, call->where, "this static assertion does not hold");
  return holds;
}

/* TNA's sizeInBits and sizeInBytes; NULL, with no error, for any other call. */
static const p4_value *call_size(p4_lowering *self, const p4_call *call) {
  const unsigned unit = is_call(call, "sizeInBits", 1)    ? 1
                        : is_call(call, "sizeInBytes", 1) ? 8
                                                          : 0;
  const p4_type *measured = unit ? call->arguments[0].value->type : NULL;
  if (!measured || !measured->is_fixed || measured->width % unit)
    return NULL;
  return p4_scalar(&self->context, p4_bits_type(&self->context, WORD_WIDTH, false),
                   p4_number(self->terms, WORD_WIDTH, measured->width / unit));
}

static const p4_type *result_type(p4_lowering *self, const p4_call *call) {
  const p4_node *written = call->callee->type;
  for (const p4_node *parameter = call->callee->type_parameters; parameter;
       parameter = parameter->next)
    if (written->kind == P4_TYPE_NAME && !strcmp(written->name, parameter->name) &&
        !p4_find_local(&self->context, call->scope, parameter->name))
      return P4_FAIL(&self->context, call->where, "'%s' needs a type argument for its result",
                     call->callee->name);
  return p4_resolve_type(&self->resolver, call->scope, written);
}

/* Tofino puts PORT_METADATA_SIZE bits in front of the packet, and the result is their start. */
static const p4_value *unpack_port_metadata(p4_lowering *self, const p4_call *call) {
  const p4_node name = {.kind = P4_NAME, .where = call->where, .name = "PORT_METADATA_SIZE"};
  const p4_type *type = result_type(self, call);
  uint32_t size;
  if (!type || !p4_resolve_size(&self->resolver, NULL, &name, name.name, P4_MAX_WIDTH, &size))
    return NULL;
  if (type->width > size)
    return P4_FAIL(&self->context, call->where, "%s is wider than PORT_METADATA_SIZE", type->name);
  return p4_read_packet(self, type, size, size, call->where);
}

static bool counter_operand(p4_lowering *self, const p4_call *call, uint32_t index, expr *term) {
  p4_context *context = &self->context;
  const p4_value *value = p4_load(self, call->arguments[index].value);
  value = value->integer
              ? p4_convert(context, value, p4_bits_type(context, COUNTER_WIDTH, false), call->where)
              : p4_bits_of(context, value, call->where);
  if (value)
    *term = p4_resize(self->terms, value->slots[0], COUNTER_WIDTH, false);
  return value != NULL;
}

/* set(field, max, rotate, mask, add). Tofino 1 gives the mask as the number of its highest bit. */
static bool scaled_counter(p4_lowering *self, const p4_call *call, expr *result) {
  enum { FIELD, MAX, ROTATE, MASK, ADD, OPERANDS };
  p4_terms *terms = self->terms;
  const p4_type *mask_type = p4_parameter_type(self, call, &call->arguments[MASK]);
  expr operands[OPERANDS];
  for (uint32_t i = 0; i < OPERANDS; i++)
    if (!mask_type || !counter_operand(self, call, i, &operands[i]))
      return false;
  p4_reject_if(self, p4_binary(terms, EXPR_ULT, operands[MAX], operands[FIELD]), "CounterRange",
               call->where);
  const expr doubled = p4_concat(terms, operands[FIELD], operands[FIELD]);
  const expr rotated =
      p4_slice(terms, p4_shift(terms, EXPR_LSHR, doubled, p4_slice(terms, operands[ROTATE], 0, 3)),
               0, COUNTER_WIDTH);
  if (mask_type->width == TOFINO_1_MASK_WIDTH)
    operands[MASK] =
        p4_not(terms, p4_shift(terms, EXPR_SHL, p4_number(terms, COUNTER_WIDTH, 0xfe),
                               p4_slice(terms, operands[MASK], 0, TOFINO_1_MASK_WIDTH)));
  *result = p4_binary(terms, EXPR_ADD, p4_and(terms, rotated, operands[MASK]), operands[ADD]);
  return true;
}

/* Returns false, with no error, for a call that is not modelled. */
static bool call_counter(p4_lowering *self, const p4_object *counter, const p4_call *call,
                         const p4_value **result) {
  p4_terms *terms = self->terms;
  const expr count = p4_read_slot(self, counter->slot);
  if (is_call(call, "is_zero", 0) || is_call(call, "is_negative", 0)) {
    *result = p4_boolean(&self->context, is_call(call, "is_zero", 0)
                                             ? p4_equals_number(terms, count, 0)
                                             : p4_slice(terms, count, COUNTER_WIDTH - 1, 1));
    return true;
  }
  const bool increments = is_call(call, "increment", 1),
             steps = increments || is_call(call, "decrement", 1);
  if (!steps && !is_call(call, "set", 1) && !is_call(call, "set", 5))
    return false;
  expr operand;
  if (call->count == 1 ? counter_operand(self, call, 0, &operand)
                       : scaled_counter(self, call, &operand)) {
    p4_assign_slot(self, counter->slot,
                   steps ? p4_binary(terms, increments ? EXPR_ADD : EXPR_SUB, count, operand)
                         : operand,
                   call->where);
    *result = p4_nothing(self);
  }
  return true;
}

static bool spoil_object(p4_lowering *self, const p4_object *object, const char *cause,
                         position where) {
  if (!object)
    return true;
  /* An architecture may have its own kind of packet_in. */
  const bool is_packet =
      object->kind == OBJECT_PACKET ||
      (object->kind == OBJECT_UNMODELLED && has_method(object->type->declared, "extract"));
  if (is_packet || object->kind < OBJECT_INTERNET_CHECKSUM)
    return diagnostics_fail(self->context.log, where, "%s is not modelled, and may %s", cause,
                            is_packet ? "read the packet" : "change its argument");
  if (object->kind == OBJECT_UNMODELLED)
    return true;
  const p4_type *type = p4_bits_type(&self->context, self->slots.items[object->slot].width, false);
  p4_assign_slot(self, object->slot, p4_unmodelled(self, cause, type, where)->slots[0], where);
  return true;
}

static void warn_once(p4_lowering *self, const char *cause, position where) {
  if (p4_recall(&self->context, &self->out, NULL, cause))
    return;
  p4_remember(&self->context, &self->out, NULL, cause, cause);
  diagnostics_warn(self->context.log, where,
                   "%s is not modelled; it is dropped unless it matters to the result", cause);
}

static const p4_value *call_unmodelled(p4_lowering *self, const p4_object *object,
                                       const p4_call *call) {
  const char *cause =
      arena_format(&self->context.storage, "the extern '%s%s%s'", object ? object->type->name : "",
                   object ? "." : "", call->callee->name);
  if (!spoil_object(self, object, cause, call->where))
    return NULL;
  for (const p4_argument *argument = call->arguments; argument < call->arguments + call->count;
       argument++) {
    const p4_value *target = argument->target;
    if (target
            ? !p4_store(self, target, p4_unmodelled(self, cause, target->type, call->where),
                        call->where)
            : argument->value && !spoil_object(self, argument->value->object, cause, call->where))
      return NULL;
  }
  const p4_type *type = result_type(self, call);
  if (!type)
    return NULL;
  warn_once(self, cause, call->where);
  return type->kind == TYPE_VOID ? p4_nothing(self) : p4_unmodelled(self, cause, type, call->where);
}

const p4_value *p4_call_extern(p4_lowering *self, const p4_object *object, const p4_call *call) {
  if (!object && is_call(call, "verify", 2))
    return call_verify(self, call);
  if (!object && (is_call(call, "static_assert", 1) || is_call(call, "static_assert", 2)))
    return call_static_assert(self, call);
  if (!object && is_call(call, "port_metadata_unpack", 1) && call->arguments[0].value->object)
    return unpack_port_metadata(self, call);
  const p4_value *result = object ? NULL : call_size(self, call);
  if (result)
    return result;
  if (object && object->kind != OBJECT_UNMODELLED &&
      (object->kind == OBJECT_PARSER_COUNTER ? call_counter : p4_call_checksum)(self, object, call,
                                                                                &result))
    return result;
  return call_unmodelled(self, object, call);
}

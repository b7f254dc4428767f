/* The methods of packet_in. A state consumes a constant number of bits, so a computed amount
 * becomes a branch for each value where it has few, and otherwise one for each of its bits. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/amounts.h"
#include "frontend/p4/lower/code.h"

#include <string.h>

enum { AMOUNT_WIDTH = 32 };

typedef struct {
  const p4_scope *scope;
  const p4_node *written;
  const p4_value *target; /* NULL for _. */
  const p4_value *stack;  /* The one whose `next` it goes into, or NULL. */
  const p4_type *type;
  expr size; /* Of its varbit. */
  position where;
} extraction;

static void skip_constant(p4_lowering *self, uint64_t amount, position where) {
  for (uint32_t step; amount; amount -= step) {
    step = amount < STATE_MAX_NEED ? (uint32_t)amount : STATE_MAX_NEED;
    p4_await(self, step, step, where);
  }
}

/* Ends the piece with a branch for each amount, to consecutive new pieces; returns the first. */
static uint32_t branch_on_amounts(p4_lowering *self, expr amount, const p4_amounts *amounts,
                                  position where) {
  const uint32_t first = (uint32_t)self->out.states.count;
  for (uint32_t i = 0; i < amounts->count; i++) {
    const uint32_t piece = p4_new_piece(self);
    if (i + 1 < amounts->count)
      p4_branch(self, p4_equals_number(self->terms, amount, amounts->values[i]), piece, where);
    else
      p4_leave(self, piece, NULL, where);
  }
  return first;
}

static void take_chunk(p4_lowering *self, uint32_t gathered, uint32_t size, position where) {
  p4_await(self, size, size, where);
  if (gathered == NO_INDEX)
    return;
  self->pieces.items[self->piece].is_extract = true;
  const expr old = p4_read_slot(self, gathered);
  const expr kept = p4_slice(self->terms, old, 0, p4_width(self->terms, old) - size);
  p4_write_slot(self, gathered, P4_TRUE,
                p4_concat(self->terms, kept, p4_packet_bits(self, 0, size)));
}

/* Consumes 2^k bits for each bit k of the amount, shifting them into slot `gathered` if any. */
static void consume_by_bits(p4_lowering *self, expr amount, uint64_t possible, uint32_t gathered,
                            position where) {
  const uint32_t join = p4_new_piece(self),
                 saved = p4_new_scratch(self, "amount", AMOUNT_WIDTH, where);
  uint32_t pieces[AMOUNT_WIDTH];
  for (uint32_t bit = 0; bit < AMOUNT_WIDTH; bit++)
    pieces[bit] = possible >> bit & 1 ? p4_new_piece(self) : NO_INDEX;
  p4_write_slot(self, saved, P4_TRUE, amount);
  for (uint32_t bit = AMOUNT_WIDTH + 1; bit-- > 0;) {
    if (bit < AMOUNT_WIDTH) {
      if (pieces[bit] == NO_INDEX)
        continue;
      p4_open(self, pieces[bit]);
      take_chunk(self, gathered, UINT32_C(1) << bit, where);
    }
    for (uint32_t lower = bit; lower-- > 0;)
      if (pieces[lower] != NO_INDEX)
        p4_branch(self, p4_slice(self->terms, p4_read_slot(self, saved), lower, 1), pieces[lower],
                  where);
    p4_leave(self, join, NULL, where);
  }
  p4_open(self, join);
}

static void skip(p4_lowering *self, expr amount, position where) {
  p4_amounts amounts;
  if (!p4_list_amounts(self->terms, amount, UINT64_MAX, &amounts)) {
    consume_by_bits(self, amount, p4_possible_bits(self->terms, amount), NO_INDEX, where);
  } else if (amounts.count == 1) {
    skip_constant(self, amounts.values[0], where);
  } else {
    const uint32_t join = p4_new_piece(self),
                   first = branch_on_amounts(self, amount, &amounts, where);
    for (uint32_t i = 0; i < amounts.count; i++) {
      p4_open(self, first + i);
      skip_constant(self, amounts.values[i], where);
      p4_leave(self, join, NULL, where);
    }
    p4_open(self, join);
  }
}

static bool has_call(const p4_node *node) {
  for (; node; node = node->first)
    if (node->kind == P4_CALL || node->kind == P4_LIST || has_call(node->second) ||
        has_call(node->third))
      return true;
  return false;
}

/* The member access "stack.next" in a destination such as hdr.unions.next.member, or NULL. */
static const p4_node *next_in(const p4_node *written) {
  if (written->kind == P4_MEMBER && strcmp(written->name, "next") != 0)
    written = written->first;
  return written->kind == P4_MEMBER && !strcmp(written->name, "next") ? written : NULL;
}

static const p4_value *refer_again(p4_lowering *self, const p4_scope *scope,
                                   const p4_node *written) {
  self->skips_checks = true;
  const p4_value *value = p4_refer(self, scope, written);
  self->skips_checks = false;
  return value;
}

static bool find_destination(p4_lowering *self, const p4_call *call, extraction *into) {
  diagnostics *log = self->context.log;
  const p4_node *next = next_in(into->written);
  if (into->written->kind != P4_DONT_CARE) {
    into->target = p4_refer(self, into->scope, into->written);
    if (!p4_check_writable(self, into->target, into->written->where))
      return false;
    p4_infer(&self->context, call->callee, call->scope, call->arguments[0].parameter->type,
             into->target->type);
  }
  if (next && has_call(next->first))
    return diagnostics_fail(log, next->where,
                            "the stack before '.next' cannot be chosen by a call");
  into->stack = next ? refer_again(self, into->scope, next->first) : NULL;
  if (into->stack && into->stack->type->kind != TYPE_STACK)
    into->stack = NULL;
  p4_argument argument = call->arguments[0];
  argument.target = into->target;
  into->type = p4_parameter_type(self, call, &argument);
  return into->type != NULL;
}

/* Finding the destination again in this piece spares saving its conditions from the last one. */
static bool deliver(p4_lowering *self, const extraction *into, const p4_value *value,
                    bool may_refer_again) {
  const p4_value *target = into->target;
  if (target && may_refer_again && !has_call(into->written))
    target = refer_again(self, into->scope, into->written);
  return (!into->target || p4_store(self, target, value, into->where)) &&
         (!into->stack || p4_advance_stack(self, into->stack, into->where));
}

static expr extract_bits(p4_lowering *self, uint32_t width, position where) {
  p4_await(self, width, width, where);
  self->pieces.items[self->piece].is_extract |= width > 0;
  return p4_packet_bits(self, 0, width);
}

static bool extract_fixed(p4_lowering *self, const extraction *into) {
  const expr bits = extract_bits(self, (uint32_t)into->type->width, into->where);
  return deliver(self, into, p4_unpacked(&self->context, into->type, bits), true);
}

static const p4_value *varbit_header(p4_lowering *self, const extraction *into, expr bits,
                                     expr size) {
  expr *slots = P4_NEW(&self->context, expr, HEADER_SLOTS);
  slots[HEADER_VALID] = P4_TRUE;
  slots[HEADER_BITS] = bits;
  slots[HEADER_LENGTH] =
      p4_resize(self->terms, size, p4_length_width(into->type->varbit->type), false);
  return p4_new_value(&self->context, into->type, slots);
}

static bool extract_sized(p4_lowering *self, const extraction *into, uint32_t size,
                          bool may_refer_again) {
  p4_terms *terms = self->terms;
  const uint32_t after = into->type->varbit->lowest;
  const uint32_t unused = (uint32_t)into->type->varbit->type->width - size;
  const uint32_t width = (uint32_t)into->type->width - unused;
  const expr read = extract_bits(self, width, into->where);
  const expr padded =
      p4_concat(terms, p4_slice(terms, read, after, width - after), p4_number(terms, unused, 0));
  const expr bits = p4_concat(terms, padded, p4_slice(terms, read, 0, after));
  return deliver(self, into, varbit_header(self, into, bits, p4_number(terms, AMOUNT_WIDTH, size)),
                 may_refer_again);
}

static bool extract_by_bits(p4_lowering *self, const extraction *into, bool may_refer_again) {
  p4_terms *terms = self->terms;
  const uint32_t most = (uint32_t)into->type->varbit->type->width,
                 after = into->type->varbit->lowest;
  const uint32_t gathered = p4_new_scratch(self, "varbit", most, into->where);
  const uint64_t in_range = (UINT64_C(1) << p4_length_width(into->type->varbit->type)) - 1;
  const expr high = extract_bits(self, (uint32_t)into->type->width - most - after, into->where);
  p4_write_slot(self, gathered, P4_TRUE, p4_number(terms, most, 0));
  consume_by_bits(self, into->size, p4_possible_bits(terms, into->size) & in_range, gathered,
                  into->where);
  const expr low = extract_bits(self, after, into->where);
  const expr unused = p4_binary(terms, EXPR_SUB, p4_number(terms, AMOUNT_WIDTH, most), into->size);
  const expr data = p4_shift(terms, EXPR_SHL, p4_read_slot(self, gathered), unused);
  const expr bits = p4_concat(terms, p4_concat(terms, high, data), low);
  return deliver(self, into, varbit_header(self, into, bits, into->size), may_refer_again);
}

/* A packet that is too short for the size is PacketTooShort before the size is HeaderTooShort. */
static void reject_oversize_in_order(p4_lowering *self, const extraction *into, expr is_oversize) {
  const uint64_t most = into->type->varbit->type->width, fixed = into->type->width - most;
  const uint32_t oversize = p4_new_piece(self), fitting = p4_new_piece(self);
  p4_branch(self, is_oversize, oversize, into->where);
  p4_leave(self, fitting, NULL, into->where);
  p4_open(self, oversize);
  p4_amounts amounts;
  if (p4_list_amounts(self->terms, into->size, UINT64_MAX, &amounts)) {
    const uint32_t first = branch_on_amounts(self, into->size, &amounts, into->where);
    for (uint32_t i = 0; i < amounts.count; i++) {
      const uint64_t need = fixed + amounts.values[i];
      p4_open(self, first + i);
      p4_await(self, need < STATE_MAX_NEED ? (uint32_t)need : STATE_MAX_NEED, 0, into->where);
      p4_leave(self, STATE_REJECT, "HeaderTooShort", into->where);
    }
  } else {
    skip(self, into->size, into->where);
    p4_await(self, (uint32_t)fixed, 0, into->where);
    p4_leave(self, STATE_REJECT, "HeaderTooShort", into->where);
  }
  p4_open(self, fitting);
}

static bool extract_varbit(p4_lowering *self, const extraction *into, bool may_refer_again) {
  p4_terms *terms = self->terms;
  const uint64_t most = into->type->varbit->type->width;
  const expr is_oversize =
      p4_binary(terms, EXPR_ULT, p4_number(terms, AMOUNT_WIDTH, most), into->size);
  if (self->orders_errors && is_oversize != P4_FALSE)
    reject_oversize_in_order(self, into, is_oversize);
  else
    p4_reject_if(self, is_oversize, "HeaderTooShort", into->where);
  p4_amounts amounts;
  if (!p4_list_amounts(terms, into->size, most, &amounts))
    return extract_by_bits(self, into, may_refer_again);
  if (amounts.count <= 1)
    return extract_sized(self, into, amounts.count ? (uint32_t)amounts.values[0] : 0,
                         may_refer_again);
  const uint32_t join = p4_new_piece(self),
                 first = branch_on_amounts(self, into->size, &amounts, into->where);
  for (uint32_t i = 0; i < amounts.count; i++) {
    p4_open(self, first + i);
    if (!extract_sized(self, into, (uint32_t)amounts.values[i], may_refer_again))
      return false;
    p4_leave(self, join, NULL, into->where);
  }
  p4_open(self, join);
  return true;
}

static bool check_layout(p4_lowering *self, const p4_type *type, position where) {
  if (type->varbit)
    return diagnostics_fail(self->context.log, where,
                            "%s has a varbit, so only extract with a size can read it", type->name);
  if (!type->is_fixed || type->width > P4_MAX_WIDTH)
    return diagnostics_fail(
        self->context.log, where,
        "%s cannot be read from a packet: it needs a fixed width of at most %d bits", type->name,
        P4_MAX_WIDTH);
  return true;
}

static bool evaluate_amount(p4_lowering *self, const p4_scope *scope, const p4_argument *argument,
                            expr *amount) {
  if (!argument->written)
    return diagnostics_fail(self->context.log, argument->parameter->where,
                            "this cannot be optional");
  return p4_evaluate_as(self, scope, argument->written,
                        p4_bits_type(&self->context, AMOUNT_WIDTH, false), amount);
}

static bool extract(p4_lowering *self, const p4_scope *scope, const p4_call *call) {
  extraction into = {.scope = scope, .written = call->arguments[0].written, .where = call->where};
  if (!find_destination(self, call, &into))
    return false;
  if (call->count == 1)
    return check_layout(self, into.type, into.written->where) && extract_fixed(self, &into);
  if (!into.type->varbit)
    return diagnostics_fail(self->context.log, into.written->where,
                            "%s has no varbit, so extract takes no size", into.type->name);
  const size_t write_count = self->write_count;
  return evaluate_amount(self, scope, &call->arguments[1], &into.size) &&
         extract_varbit(self, &into, write_count == self->write_count);
}

static bool advance(p4_lowering *self, const p4_scope *scope, const p4_call *call) {
  expr amount;
  if (!evaluate_amount(self, scope, &call->arguments[0], &amount))
    return false;
  skip(self, amount, call->where);
  return true;
}

const p4_value *p4_read_packet(p4_lowering *self, const p4_type *type, uint32_t need,
                               uint32_t consume, position where) {
  if (!type || !check_layout(self, type, where))
    return NULL;
  const uint32_t width = (uint32_t)type->width;
  if (self->when == P4_FALSE)
    return p4_default_value(&self->context, type);
  const p4_detour detour = p4_begin_detour(self, where);
  p4_await(self, need > width ? need : width, consume, where);
  const expr bits = p4_packet_bits(self, 0, width);
  if (detour.join == NO_INDEX)
    return p4_unpacked(&self->context, type, bits);
  const uint32_t kept = p4_new_scratch(self, "lookahead", width, where);
  p4_write_slot(self, kept, P4_TRUE, bits);
  p4_end_detour(self, detour, where);
  return p4_unpacked(&self->context, type, p4_read_slot(self, kept));
}

static const p4_value *look_ahead(p4_lowering *self, const p4_call *call) {
  const p4_node *parameter = call->callee->type_parameters;
  const p4_value *given =
      parameter ? p4_find_local(&self->context, call->scope, parameter->name) : NULL;
  if (!given)
    return P4_FAIL(&self->context, call->where,
                   "lookahead needs a type, as in lookahead<bit<8>>()");
  return p4_read_packet(self, given->type, 0, 0, call->where);
}

const p4_value *p4_call_packet(p4_lowering *self, const p4_scope *scope, const p4_call *call) {
  const char *name = call->callee->name;
  const bool extracts =
      !strcmp(name, "extract") && call->count && call->count <= 2 && call->arguments[0].written;
  if (!strcmp(name, "lookahead") && !call->count)
    return look_ahead(self, call);
  if (!strcmp(name, "length") && !call->count)
    return p4_unmodelled(self, "'packet_in.length'", p4_bits_type(&self->context, 32, false),
                         call->where);
  if (!extracts && (strcmp(name, "advance") != 0 || call->count != 1))
    return P4_FAIL(&self->context, call->where,
                   "'packet_in.%s' is not modelled, and may read the packet", name);
  const p4_detour detour = p4_begin_detour(self, call->where);
  const bool done = extracts ? extract(self, scope, call) : advance(self, scope, call);
  p4_end_detour(self, detour, call->where);
  return done ? p4_nothing(self) : NULL;
}

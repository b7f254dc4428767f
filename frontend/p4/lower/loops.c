/* Loops, switches and jumps inside functions. A loop is unrolled, and a jump ends `when`. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

#include <string.h>

static bool give_result(p4_lowering *self, const p4_scope *scope, const p4_node *jump) {
  p4_context *context = &self->context;
  p4_frame *frame = self->frame;
  const p4_value *value = jump->first
                              ? p4_evaluate_for(self, scope, jump->first, frame->result_type)
                              : p4_nothing(self);
  value = p4_convert(context, value, frame->result_type, jump->where);
  if (value && frame->result && jump->first)
    value = p4_choose(context, self->when, value, frame->result, jump->where);
  frame->result = value;
  frame->return_count += self->when != P4_FALSE;
  return value != NULL;
}

bool p4_execute_jump(p4_lowering *self, const p4_scope *scope, const p4_node *jump) {
  if (!strcmp(jump->name, "return")) {
    if (!give_result(self, scope, jump))
      return false;
  } else {
    expr *left = *jump->name == 'b' ? &self->frame->broken : &self->frame->continued;
    if (*left == NO_EXPR)
      return diagnostics_fail(self->context.log, jump->where, "'%s' is outside a loop", jump->name);
    *left = p4_or(self->terms, *left, self->when);
  }
  self->when = P4_FALSE;
  self->exit_count++;
  return true;
}

bool p4_execute_switch(p4_lowering *self, const p4_scope *scope, const p4_node *statement) {
  p4_terms *terms = self->terms;
  const p4_value *key = p4_evaluate(self, scope, statement->first);
  expr unmatched = self->when, entered = P4_FALSE, after = P4_FALSE;
  for (const p4_node *one = statement->items; key && one; one = one->next) {
    const p4_value *matches =
        one->first->kind == P4_DONT_CARE
            ? p4_boolean(&self->context, P4_TRUE)
            : p4_apply_binary(&self->context, "==", key, p4_evaluate(self, scope, one->first),
                              one->where);
    if (!matches)
      return false;
    entered = p4_or(terms, entered, p4_and(terms, unmatched, matches->slots[0]));
    unmatched = p4_and(terms, unmatched, p4_not(terms, matches->slots[0]));
    if (!one->second)
      continue;
    self->when = entered;
    if (!p4_execute(self, scope, one->second))
      return false;
    after = p4_or(terms, after, self->when);
    entered = P4_FALSE;
  }
  self->when = p4_or(terms, after, p4_or(terms, entered, unmatched));
  return key != NULL;
}

static bool run_round(p4_lowering *self, const p4_scope *scope, const p4_node *loop) {
  p4_frame *frame = self->frame;
  const expr when = self->when, broken = frame->broken;
  const size_t return_count = frame->return_count;
  frame->continued = P4_FALSE;
  if (!p4_execute(self, p4_new_scope(&self->context, scope), loop->second))
    return false;
  const bool all_go_on = frame->broken == broken && frame->return_count == return_count;
  self->when = all_go_on ? when : p4_or(self->terms, self->when, frame->continued);
  return true;
}

static bool refuse_endless(p4_lowering *self, const p4_node *loop) {
  return diagnostics_fail(self->context.log, loop->where,
                          "this loop is not known at compile time to end within %d rounds",
                          P4_MAX_LOOP_ROUNDS);
}

static bool run_counting_loop(p4_lowering *self, const p4_scope *scope, const p4_node *loop) {
  if (!p4_execute_all(self, scope, loop->items))
    return false;
  for (unsigned round = 0; round <= P4_MAX_LOOP_ROUNDS; round++) {
    expr goes_on;
    if (!p4_evaluate_as(self, scope, loop->first, p4_plain_type(TYPE_BOOL), &goes_on))
      return false;
    if (goes_on == P4_FALSE || self->when == P4_FALSE)
      return true;
    const expr ends = p4_and(self->terms, self->when, p4_not(self->terms, goes_on));
    self->frame->broken = p4_or(self->terms, self->frame->broken, ends);
    self->when = p4_and(self->terms, self->when, goes_on);
    if (!run_round(self, scope, loop) || !p4_execute_all(self, scope, loop->third))
      return false;
  }
  return refuse_endless(self, loop);
}

static bool run_round_with(p4_lowering *self, const p4_scope *scope, const p4_node *loop,
                           const p4_value *item) {
  const p4_scope *inner = p4_new_scope(&self->context, scope);
  const p4_type *type = p4_resolve_type(&self->resolver, scope, loop->items->type);
  return p4_bind(&self->context, inner, loop->items,
                 p4_convert(&self->context, item, type, loop->where)) &&
         run_round(self, inner, loop);
}

static bool run_range_loop(p4_lowering *self, const p4_scope *scope, const p4_node *loop) {
  uint32_t first, last;
  if (!p4_resolve_size(&self->resolver, scope, loop->first->first, "a range's start", INT32_MAX,
                       &first) ||
      !p4_resolve_size(&self->resolver, scope, loop->first->second, "a range's end", INT32_MAX,
                       &last))
    return false;
  if (last >= first + P4_MAX_LOOP_ROUNDS)
    return refuse_endless(self, loop);
  for (uint32_t number = first; number <= last; number++)
    if (!run_round_with(self, scope, loop, p4_small_integer(&self->context, number)))
      return false;
  return true;
}

static bool run_loop(p4_lowering *self, const p4_scope *scope, const p4_node *loop) {
  if (loop->kind == P4_FOR)
    return run_counting_loop(self, scope, loop);
  if (loop->first->kind == P4_BINARY && !strcmp(loop->first->name, ".."))
    return run_range_loop(self, scope, loop);
  const p4_value *items = p4_evaluate(self, scope, loop->first);
  if (!items || (items->type->kind != TYPE_STACK && items->type->kind != TYPE_LIST))
    return diagnostics_fail(self->context.log, loop->first->where,
                            "expected a range, a stack or a list");
  for (uint32_t i = 0; i < p4_part_count(items); i++)
    if (!run_round_with(self, scope, loop, p4_part_value(&self->context, items, i)))
      return false;
  return true;
}

bool p4_execute_loop(p4_lowering *self, const p4_scope *scope, const p4_node *loop) {
  p4_frame *frame = self->frame;
  const p4_frame outer = *frame;
  const expr when = self->when;
  frame->broken = P4_FALSE;
  const bool ran = run_loop(self, p4_new_scope(&self->context, scope), loop);
  self->when = frame->return_count == outer.return_count
                   ? when
                   : p4_or(self->terms, self->when, frame->broken);
  frame->broken = outer.broken;
  frame->continued = outer.continued;
  return ran;
}

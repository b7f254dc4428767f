/* Transitions: the keys of a select are evaluated once, then its labels from top to bottom. */
#include "frontend/p4/lower/code.h"

#include <string.h>

static bool match(p4_lowering *self, const p4_scope *scope, const p4_value *key,
                  const p4_node *label, expr *matches);

static bool match_parts(p4_lowering *self, const p4_scope *scope, const p4_value *key,
                        const p4_node *labels, expr *matches) {
  const size_t count = p4_list_length(labels->items);
  if (count != p4_part_count(key))
    return diagnostics_fail(self->context.log, labels->where,
                            "this label has %zu parts, but the key has %zu", count,
                            p4_part_count(key) ? (size_t)p4_part_count(key) : 1);
  *matches = P4_TRUE;
  uint32_t index = 0;
  for (const p4_node *label = labels->items; label; label = label->next) {
    expr part;
    if (!match(self, scope, p4_part_value(&self->context, key, index++), label, &part))
      return false;
    *matches = p4_and(self->terms, *matches, part);
  }
  return true;
}

static const p4_value *match_mask_or_range(p4_lowering *self, const p4_scope *scope,
                                           const p4_value *key, const p4_node *label) {
  p4_context *context = &self->context;
  const position where = label->where;
  const p4_value *first =
      p4_convert(context, p4_evaluate(self, scope, label->first), key->type, label->first->where);
  const p4_value *second = first ? p4_evaluate(self, scope, label->second) : NULL;
  second = p4_convert(context, second, key->type, label->second->where);
  if (*label->name == '&') {
    const p4_value *masked = p4_apply_binary(context, "&", key, second, where);
    return p4_apply_binary(context, "==", masked,
                           p4_apply_binary(context, "&", first, second, where), where);
  }
  const p4_value *above = p4_apply_binary(context, ">=", key, first, where);
  const p4_value *below = p4_apply_binary(context, "<=", key, second, where);
  return above && below ? p4_boolean(context, p4_and(self->terms, above->slots[0], below->slots[0]))
                        : NULL;
}

static bool match(p4_lowering *self, const p4_scope *scope, const p4_value *key,
                  const p4_node *label, expr *matches) {
  *matches = P4_TRUE;
  if (label->kind == P4_DONT_CARE)
    return true;
  const bool is_tuple = label->kind == P4_LIST && (!label->items || !label->items->label);
  while (key->type->kind == TYPE_LIST && key->count == 1 &&
         (!is_tuple || p4_list_length(label->items) != 1 || p4_part_count(key->items[0]) == 1))
    key = key->items[0];
  if (is_tuple)
    return match_parts(self, scope, key, label, matches);
  const p4_value *result;
  if (label->kind == P4_BINARY && (!strcmp(label->name, "&&&") || !strcmp(label->name, ".."))) {
    result = match_mask_or_range(self, scope, key, label);
  } else {
    const p4_value *value = p4_evaluate(self, scope, label);
    if (value && value->object && value->object->kind == OBJECT_VALUE_SET)
      return p4_look_up(self, value->object, key, label->where, matches);
    result = p4_apply_binary(&self->context, "==", key, value, label->where);
  }
  if (result)
    *matches = result->slots[0];
  return result != NULL;
}

static const uint32_t *find_state(p4_lowering *self, const p4_scope *states, const p4_node *use) {
  const uint32_t *piece = p4_recall(&self->context, states, NULL, use->name);
  return piece ? piece : P4_FAIL(&self->context, use->where, "there is no state '%s'", use->name);
}

static void record_keys(p4_lowering *self, const p4_value *keys, const p4_node *written) {
  state *at = &self->out.states.items[self->piece];
  for (uint32_t i = 0; written; written = written->next, i++) {
    const p4_value *key = keys->items[i];
    if (p4_is_scalar(key->type) && key->type->width)
      VECTOR_PUSH(&at->keys,
                  (branch_key){arena_format(&self->out.names, "%s", written->text), key->slots[0]});
  }
}

/* A label may read the packet too, so no transition is added before all are evaluated. */
static bool lower_select(p4_lowering *self, const p4_scope *scope, const p4_scope *states,
                         const p4_node *select) {
  const p4_value *keys = p4_evaluate(self, scope, select->first);
  if (!keys)
    return false;
  transition *ways = P4_NEW(&self->context, transition, p4_list_length(select->items));
  size_t count = 0;
  for (const p4_node *one = select->items; one; one = one->next, count++) {
    const uint32_t *target = find_state(self, states, one);
    if (!target || !match(self, scope, keys, one->first, &ways[count].guard))
      return false;
    ways[count].target = *target;
    ways[count].where = one->first->where;
    self->when = p4_and(self->terms, self->when, p4_not(self->terms, ways[count].guard));
  }
  self->when = P4_TRUE;
  record_keys(self, keys, select->first->items);
  for (size_t i = 0; i < count; i++)
    p4_branch(self, ways[i].guard, ways[i].target, ways[i].where);
  p4_leave(self, STATE_REJECT, "NoMatch", select->where);
  return true;
}

bool p4_lower_transition(p4_lowering *self, const p4_scope *scope, const p4_scope *states,
                         const p4_node *declared) {
  const p4_node *way = declared->first;
  if (!way) {
    p4_leave(self, STATE_REJECT, NULL, declared->where);
    return true;
  }
  if (way->kind == P4_SELECT)
    return lower_select(self, scope, states, way);
  const uint32_t *target = find_state(self, states, way);
  if (target)
    p4_leave(self, *target, NULL, way->where);
  return target != NULL;
}

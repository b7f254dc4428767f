#include "core/symbolic/passes/parking.h"

static group_mark mark_of(const mark_list *marks, uint32_t group) {
  return group < marks->count ? marks->items[group] : GROUP_AWAKE;
}

static void append_sources(const engine *owner, const index_list *sources, span_list *bits) {
  VECTOR_EACH (source, sources)
    VECTOR_PUSH(bits, layout_whole(&owner->sources, *source));
}

/* A mark speaks of whole variables, so an awake group keeps its dead bits too. */
void parking_list_awake(engine *owner, const template_pair *pair, const mark_list *marks,
                        span_list *bits) {
  const source_groups *groups = engine_groups(owner);
  if (!pair_can_agree(pair) || !groups->all.count) {
    engine_live_bits(owner, pair, LIVE_FOR_CONTROL, bits);
    return;
  }
  engine_live_bits(owner, pair, LIVE_OUTSIDE_GROUPS, bits);
  for (uint32_t number = 0; number < groups->all.count; number++) {
    if (mark_of(marks, number) != GROUP_AWAKE)
      continue;
    EACH_SIDE (which)
      append_sources(owner, &groups->all.items[number].variables[which], bits);
    append_sources(owner, &groups->all.items[number].unknowns, bits);
  }
  spans_normalise(bits);
}

static term value_of(engine *owner, const bindings *values, uint32_t source) {
  return bindings_read_bound(values, &owner->terms, layout_whole(&owner->sources, source));
}

static bool is_pristine(engine *owner, const source_group *group, const bindings *values) {
  EACH_SIDE (which)
    VECTOR_EACH (source, &group->variables[which])
      if (value_of(owner, values, *source) !=
          machine_initial_value(&owner->parsers, layout_whole(&owner->sources, *source)))
        return false;
  return true;
}

static bool is_mirrored(engine *owner, const source_group *group, const bindings *values) {
  bool is_equal = group->can_mirror;
  for (size_t i = 0; is_equal && i < group->variables[LEFT].count; i++) {
    const term left = value_of(owner, values, group->variables[LEFT].items[i]);
    is_equal = left != NO_TERM && left == value_of(owner, values, group->variables[RIGHT].items[i]);
  }
  return is_equal;
}

/* In a loop this may be wrong, which only forgets what the variables hold. */
static bool is_done_with(const source_groups *groups, const source_group *group,
                         const template_pair *pair) {
  EACH_SIDE (which)
    if (state_is_running(pair->states[which]) &&
        groups->ranks[which].items[pair->states[which]] < group->rest_rank[which])
      return false;
  return true;
}

static group_mark best_mark(engine *owner, const template_pair *pair, const source_group *group,
                            const bindings *values) {
  if (is_pristine(owner, group, values))
    return GROUP_PRISTINE;
  return is_done_with(&owner->groups, group, pair) && is_mirrored(owner, group, values)
             ? GROUP_MIRRORED
             : GROUP_AWAKE;
}

/* The constraint may mention a group that can reach a guard, so those stay awake. */
static void unmark_control(engine *owner, const template_pair *pair, const mark_list *before,
                           mark_list *marks) {
  span_list control = {0};
  engine_live_bits(owner, pair, LIVE_FOR_CONTROL, &control);
  VECTOR_EACH (bits, &control) {
    const uint32_t number = group_of(&owner->groups, bits->source);
    if (number != NO_INDEX)
      marks->items[number] = mark_of(before, number);
  }
  VECTOR_FREE(&control);
}

void parking_park(engine *owner, const template_pair *target, const mark_list *before,
                  bindings *values, mark_list *marks) {
  const source_groups *groups = engine_groups(owner);
  if (!pair_can_agree(target) || !groups->all.count)
    return;
  VECTOR_RESERVE(marks, groups->all.count);
  for (uint32_t number = 0; number < groups->all.count; number++) {
    const group_mark old = mark_of(before, number);
    VECTOR_PUSH(marks, old == GROUP_AWAKE
                           ? best_mark(owner, target, &groups->all.items[number], values)
                           : old);
  }
  unmark_control(owner, target, before, marks);
  size_t kept = 0;
  VECTOR_EACH (held, values)
    if (mark_of(marks, group_of(groups, held->place.source)) == GROUP_AWAKE)
      values->items[kept++] = *held;
  values->count = kept;
}

/* Leaves the facts unsorted. */
static void wake(engine *owner, context *self, uint32_t number) {
  const group_mark mark = mark_of(&self->marks, number);
  if (mark == GROUP_AWAKE)
    return;
  const source_group *group = &owner->groups.all.items[number];
  self->marks.items[number] = GROUP_AWAKE;
  if (mark == GROUP_MIRRORED) {
    group_append_mirror(group, &owner->parsers, &self->facts);
    return;
  }
  span_list variables = {0};
  EACH_SIDE (which)
    append_sources(owner, &group->variables[which], &variables);
  engine_start_values(owner, &variables, &self->facts);
  VECTOR_FREE(&variables);
}

void parking_wake_touched(engine *owner, const template_pair *pair, context *self) {
  if (!self->marks.count)
    return;
  const source_groups *groups = engine_groups(owner);
  EACH_SIDE (which)
    if (state_is_running(pair->states[which]))
      VECTOR_EACH (number, &groups->touched_by[which].items[pair->states[which]])
        wake(owner, self, *number);
  bindings_normalise(&self->facts, &owner->terms);
}

void parking_wake_all(engine *owner, context *self) {
  for (uint32_t number = 0; number < self->marks.count; number++)
    wake(owner, self, number);
  bindings_normalise(&self->facts, &owner->terms);
}

bool parking_align(engine *owner, context *first, context *second) {
  if (!first->marks.count && !second->marks.count)
    return false;
  const source_groups *groups = engine_groups(owner);
  bool is_weaker = false;
  for (uint32_t number = 0; number < groups->all.count; number++) {
    const group_mark own = mark_of(&first->marks, number), other = mark_of(&second->marks, number);
    if (own == other)
      continue;
    if (own != GROUP_AWAKE && other != GROUP_AWAKE && groups->all.items[number].starts_mirrored) {
      is_weaker |= own == GROUP_PRISTINE;
      first->marks.items[number] = second->marks.items[number] = GROUP_MIRRORED;
    } else {
      wake(owner, first, number);
      wake(owner, second, number);
    }
  }
  bindings_normalise(&first->facts, &owner->terms);
  bindings_normalise(&second->facts, &owner->terms);
  return is_weaker;
}

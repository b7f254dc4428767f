#include "core/symbolic/steps/groups.h"

#include "core/symbolic/steps/state_order.h"

typedef struct {
  source_groups *groups;
  machine *parsers;
  index_list leaders; /* A union-find forest over sources; NO_INDEX outside it. */
  term_map seen;
  span_list leaves;
} analysis;

static uint32_t leader_of(analysis *job, uint32_t source) {
  uint32_t *leaders = job->leaders.items;
  if (leaders[source] == NO_INDEX)
    leaders[source] = source;
  while (leaders[source] != source)
    source = leaders[source] = leaders[leaders[source]];
  return source;
}

static void list_leaves(analysis *job, term t) {
  job->leaves.count = 0;
  term_map_clear(&job->seen);
  term_append_leaves(job->parsers->terms, &job->seen, t, &job->leaves);
}

static void unite_leaves(analysis *job, uint32_t with) {
  VECTOR_EACH (leaf, &job->leaves) {
    const uint32_t leader = leader_of(job, with);
    job->leaders.items[leader_of(job, leaf->source)] = leader;
  }
}

static term initial_of(machine *parsers, uint32_t source) {
  return machine_initial_value(parsers, layout_whole(parsers->sources, source));
}

static void unite_sources(analysis *job) {
  VECTOR_EACH (required, &job->parsers->task->requirements) {
    list_leaves(job, machine_formula(job->parsers, required->holds));
    if (job->leaves.count)
      unite_leaves(job, job->leaves.items[0].source);
  }
  for (uint32_t source = 0; source < job->parsers->sources->first_unknown; source++)
    if (job->leaders.items[source] != NO_INDEX) {
      list_leaves(job, initial_of(job->parsers, source));
      unite_leaves(job, source);
    }
}

static void number_groups(analysis *job) {
  source_groups *groups = job->groups;
  const layout *sources = job->parsers->sources;
  for (uint32_t source = 0; source < job->leaders.count; source++) {
    if (job->leaders.items[source] == NO_INDEX)
      continue;
    uint32_t *number = &groups->group_of_source.items[leader_of(job, source)];
    if (*number == NO_INDEX) {
      *number = (uint32_t)groups->all.count;
      VECTOR_PUSH(&groups->all, (source_group){0});
    }
    groups->group_of_source.items[source] = *number;
    source_group *group = &groups->all.items[*number];
    index_list *members = source < sources->first_unknown
                              ? &group->variables[sources->origins.items[source].owner]
                              : &group->unknowns;
    VECTOR_PUSH(members, source);
  }
}

static void compare_sides(source_group *group, machine *parsers) {
  const uint32_t *widths = parsers->sources->widths.items;
  const index_list *left = &group->variables[LEFT], *right = &group->variables[RIGHT];
  group->can_mirror = group->starts_mirrored = left->count == right->count;
  for (size_t i = 0; i < left->count && group->can_mirror; i++) {
    group->can_mirror = widths[left->items[i]] == widths[right->items[i]];
    group->starts_mirrored &=
        initial_of(parsers, left->items[i]) == initial_of(parsers, right->items[i]);
  }
}

void group_append_mirror(const source_group *group, machine *parsers, bindings *facts) {
  for (size_t i = 0; i < group->variables[LEFT].count; i++) {
    const uint32_t left = group->variables[LEFT].items[i], right = group->variables[RIGHT].items[i];
    const span defined = layout_whole(parsers->sources, left < right ? left : right);
    const span kept = layout_whole(parsers->sources, left < right ? right : left);
    VECTOR_PUSH(facts, (binding){defined, term_leaf(parsers->terms, kept)});
  }
}

static void find_mirrors(analysis *job) {
  machine *parsers = job->parsers;
  bindings mirrors = {0};
  VECTOR_EACH (group, &job->groups->all) {
    compare_sides(group, parsers);
    if (group->can_mirror)
      group_append_mirror(group, parsers, &mirrors);
  }
  bindings_normalise(&mirrors, parsers->terms);
  VECTOR_EACH (required, &parsers->task->requirements) {
    const term holds = machine_formula(parsers, required->holds);
    list_leaves(job, holds);
    term_map_clear(&job->seen);
    if (job->leaves.count &&
        bindings_apply(&mirrors, parsers->terms, &job->seen, holds) != TERM_TRUE)
      job->groups->all.items[group_of(job->groups, job->leaves.items[0].source)].can_mirror = false;
  }
  VECTOR_FREE(&mirrors);
}

static index_list find_touched(analysis *job, side which, uint32_t number) {
  const machine_state *at = machine_state_at(job->parsers, which, number);
  list_leaves(job, TERM_TRUE);
  VECTOR_EACH (way, &at->exits)
    term_append_leaves(job->parsers->terms, &job->seen, way->guard, &job->leaves);
  VECTOR_EACH (change, &at->updates) {
    VECTOR_PUSH(&job->leaves, change->place);
    term_append_leaves(job->parsers->terms, &job->seen, change->value, &job->leaves);
  }
  index_list touched = {0};
  const uint32_t rank = job->groups->ranks[which].items[number];
  VECTOR_EACH (leaf, &job->leaves) {
    const uint32_t group = group_of(job->groups, leaf->source);
    if (group == NO_INDEX)
      continue;
    VECTOR_PUSH(&touched, group);
    uint32_t *rest_rank = &job->groups->all.items[group].rest_rank[which];
    *rest_rank = *rest_rank > rank ? *rest_rank : rank + 1;
  }
  return touched;
}

static index_list none_for_each_source(const layout *sources) {
  index_list list = {0};
  VECTOR_RESERVE(&list, sources->widths.count);
  while (list.count < sources->widths.count)
    list.items[list.count++] = NO_INDEX;
  return list;
}

void source_groups_init(source_groups *groups, machine *parsers) {
  *groups = (source_groups){0};
  analysis job = {.groups = groups, .parsers = parsers};
  job.leaders = none_for_each_source(parsers->sources);
  groups->group_of_source = none_for_each_source(parsers->sources);
  unite_sources(&job);
  number_groups(&job);
  find_mirrors(&job);
  EACH_SIDE (which) {
    state_ranks(&parsers->task->parsers[which], &groups->ranks[which]);
    for (uint32_t number = 0; number < parsers->task->parsers[which].states.count; number++)
      VECTOR_PUSH(&groups->touched_by[which], find_touched(&job, which, number));
  }
  VECTOR_FREE(&job.leaders);
  term_map_free(&job.seen);
  VECTOR_FREE(&job.leaves);
}

void source_groups_free(source_groups *groups) {
  EACH_SIDE (which) {
    VECTOR_EACH (group, &groups->all)
      VECTOR_FREE(&group->variables[which]);
    VECTOR_EACH (touched, &groups->touched_by[which])
      VECTOR_FREE(touched);
    VECTOR_FREE(&groups->touched_by[which]);
    VECTOR_FREE(&groups->ranks[which]);
  }
  VECTOR_EACH (group, &groups->all)
    VECTOR_FREE(&group->unknowns);
  VECTOR_FREE(&groups->all);
  VECTOR_FREE(&groups->group_of_source);
}

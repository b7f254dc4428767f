/* Tarjan's algorithm, on the states that consume nothing. Every cycle has a transition whose
 * target the depth-first search finished no earlier than its source: taking one is a round. */
#include "core/model/idle_loops.h"

#include "core/base/bits.h"

typedef struct {
  uint32_t entered, finished; /* Times of the search, from 1. */
  uint32_t lowest;            /* The earliest entry time that it reaches among open states. */
  uint32_t next_transition;
  uint32_t group;    /* The group's first state; NO_INDEX until the group is closed. */
  uint32_t counter;  /* In a group's first state: its variable, or NO_INDEX without a cycle. */
  uint32_t resetter; /* In a group's first state: the last state made to reset its counter. */
} visit;

typedef struct {
  automaton *parser;
  visit *visits;
  index_list path, open;
  uint32_t clock, rounds;
  const char *error;
} search;

static bool is_idle(const automaton *parser, uint32_t number) {
  return number < parser->states.count && parser->states.items[number].consume == 0;
}

static void enter(search *s, uint32_t number) {
  s->visits[number].entered = s->visits[number].lowest = ++s->clock;
  VECTOR_PUSH(&s->path, number);
  VECTOR_PUSH(&s->open, number);
}

static void lower_to(visit *at, uint32_t time) {
  if (time < at->lowest)
    at->lowest = time;
}

static void leave(search *s) {
  const uint32_t number = VECTOR_POP(&s->path);
  visit *at = &s->visits[number];
  at->finished = ++s->clock;
  if (s->path.count)
    lower_to(&s->visits[VECTOR_LAST(&s->path)], at->lowest);
  while (at->lowest == at->entered && at->group == NO_INDEX)
    s->visits[VECTOR_POP(&s->open)].group = number;
}

static void find_groups_from(search *s, uint32_t root) {
  enter(s, root);
  while (s->path.count) {
    const state *from = &s->parser->states.items[VECTOR_LAST(&s->path)];
    visit *at = &s->visits[VECTOR_LAST(&s->path)];
    if (at->next_transition == from->transitions.count) {
      leave(s);
      continue;
    }
    const uint32_t target = from->transitions.items[at->next_transition++].target;
    if (!is_idle(s->parser, target))
      continue;
    if (!s->visits[target].entered)
      enter(s, target);
    else if (s->visits[target].group == NO_INDEX)
      lower_to(at, s->visits[target].entered);
  }
}

static bool stays_in_group(const search *s, uint32_t from, uint32_t target) {
  return is_idle(s->parser, target) && s->visits[from].group == s->visits[target].group;
}

static bool ends_round(const search *s, uint32_t from, uint32_t target) {
  return stays_in_group(s, from, target) && s->visits[target].finished >= s->visits[from].finished;
}

static bool may_end_round(const search *s, uint32_t number) {
  VECTOR_EACH (way, &s->parser->states.items[number].transitions)
    if (ends_round(s, number, way->target))
      return true;
  return false;
}

static uint32_t counter_of(search *s, uint32_t group) {
  automaton *parser = s->parser;
  if (s->visits[group].counter == NO_INDEX) {
    const state *first = &parser->states.items[group];
    const uint32_t width = bits_to_hold(s->rounds - 1);
    s->visits[group].counter = (uint32_t)parser->variables.count;
    VECTOR_PUSH(&parser->variables,
                (variable){arena_format(&parser->names, "idle rounds of %s", first->name),
                           first->where, width, expr_number(&parser->exprs, width, 0)});
  }
  return s->visits[group].counter;
}

/* Nothing reads the counter outside its group, so transitions that leave may give it any value. */
static expr count_after(const search *s, uint32_t number, expr count) {
  expr_pool *pool = &s->parser->exprs;
  const state *at = &s->parser->states.items[number];
  const expr raised =
      expr_binary(pool, EXPR_ADD, count, expr_number(pool, expr_width(pool, count), 1));
  expr after = NO_EXPR;
  for (size_t i = at->transitions.count; i-- > 0;) {
    const transition *way = &at->transitions.items[i];
    const expr value = ends_round(s, number, way->target) ? raised : count;
    if (stays_in_group(s, number, way->target) && value != after)
      after = after == NO_EXPR || way->guard == NO_EXPR ? value
                                                        : expr_ite(pool, way->guard, value, after);
  }
  return after;
}

static void count_rounds(search *s, uint32_t number) {
  expr_pool *pool = &s->parser->exprs;
  const uint32_t counter = counter_of(s, s->visits[number].group);
  const uint32_t width = s->parser->variables.items[counter].width;
  const expr count = expr_leaf(pool, EXPR_VARIABLE, LEFT, counter, width);
  const expr is_last = expr_binary(pool, EXPR_EQ, count, expr_number(pool, width, s->rounds - 1));
  state *at = &s->parser->states.items[number];
  VECTOR_PUSH(&at->updates, (update){counter, count_after(s, number, count)});

  state rewritten = {0};
  VECTOR_EACH (way, &at->transitions) {
    if (ends_round(s, number, way->target)) {
      const expr guard =
          way->guard == NO_EXPR ? is_last : expr_binary(pool, EXPR_AND, way->guard, is_last);
      VECTOR_PUSH(&rewritten.transitions,
                  (transition){guard, STATE_REJECT, way->where, s->error, way->label});
    }
    VECTOR_PUSH(&rewritten.transitions, *way);
  }
  VECTOR_FREE(&at->transitions);
  at->transitions = rewritten.transitions;
}

static void reset_entered_counters(const search *s, uint32_t number) {
  state *at = &s->parser->states.items[number];
  VECTOR_EACH (way, &at->transitions) {
    if (!is_idle(s->parser, way->target) || stays_in_group(s, number, way->target))
      continue;
    visit *group = &s->visits[s->visits[way->target].group];
    if (group->counter == NO_INDEX || group->resetter == number)
      continue;
    group->resetter = number;
    VECTOR_PUSH(&at->updates,
                (update){group->counter, s->parser->variables.items[group->counter].initial});
  }
}

void idle_loops_bound(automaton *parser, uint32_t rounds, const char *error) {
  const size_t count = parser->states.count;
  search s = {.parser = parser,
              .visits = memory_zeroed(count, sizeof(visit)),
              .rounds = rounds ? rounds : 1,
              .error = error};
  for (uint32_t number = 0; number < count; number++)
    s.visits[number] = (visit){.group = NO_INDEX, .counter = NO_INDEX, .resetter = NO_INDEX};
  for (uint32_t number = 0; number < count; number++)
    if (is_idle(parser, number) && !s.visits[number].entered)
      find_groups_from(&s, number);
  for (uint32_t number = 0; number < count; number++)
    if (may_end_round(&s, number))
      count_rounds(&s, number);
  for (uint32_t number = 0; number < count; number++)
    reset_entered_counters(&s, number);
  free(s.visits);
  VECTOR_FREE(&s.path);
  VECTOR_FREE(&s.open);
}

#include "core/symbolic/steps/liveness.h"

#include "core/symbolic/steps/state_order.h"

#include <string.h>

typedef struct {
  machine *parsers;
  const source_groups *groups; /* NULL for LIVE_FOR_CONTROL. */
  side which;
  const automaton *parser;
  span_list *sets;
  uint32_t lookahead; /* The most bits that any state leaves in the buffer. */
  term_map seen;
  span_list after, before;
} analysis;

static size_t set_index(size_t state_count, uint32_t number) {
  return state_is_running(number) ? number : state_count;
}

static void carry_back(analysis *job, const state *plain, const machine_state *at, span bits) {
  term_store *terms = job->parsers->terms;
  if (bits.source == SOURCE_WINDOW) {
    if (bits.offset >= job->lookahead)
      return;
    if (span_end(bits) > job->lookahead)
      bits.width = job->lookahead - bits.offset;
    /* Later states' bits are in this state's buffer only if some lookahead put them there. */
    const uint32_t horizon = plain->need > job->lookahead ? plain->need : job->lookahead;
    bits.offset += plain->consume;
    if (bits.offset < horizon)
      VECTOR_PUSH(&job->before, bits);
    return;
  }
  const term value = bindings_first_piece(&at->updates, terms, bits).value;
  if (value == NO_TERM)
    VECTOR_PUSH(&job->before, bits);
  else
    term_append_leaves(terms, &job->seen, value, &job->before);
}

/* A group's variables count as live throughout, and are left out of the sets. */
static void account_for_groups(analysis *job, const machine_state *at) {
  VECTOR_EACH (change, &at->updates)
    if (group_of(job->groups, change->place.source) != NO_INDEX)
      term_append_leaves(job->parsers->terms, &job->seen, change->value, &job->before);
  size_t kept = 0;
  VECTOR_EACH (bits, &job->before)
    if (group_of(job->groups, bits->source) == NO_INDEX)
      job->before.items[kept++] = *bits;
  job->before.count = kept;
}

/* Returns whether the state's set grew. */
static bool recompute(analysis *job, uint32_t number) {
  const machine_state *at = machine_state_at(job->parsers, job->which, number);
  span_list *set = &job->sets[number];
  job->after.count = job->before.count = 0;
  term_map_clear(&job->seen);
  VECTOR_EACH (way, &at->exits) {
    term_append_leaves(job->parsers->terms, &job->seen, way->guard, &job->before);
    if (way->target != STATE_REJECT && way->guard != TERM_FALSE)
      spans_append(&job->after, &job->sets[set_index(job->parser->states.count, way->target)]);
  }
  spans_normalise(&job->after);
  VECTOR_EACH (bits, &job->after)
    carry_back(job, &job->parser->states.items[number], at, *bits);
  if (job->groups)
    account_for_groups(job, at);
  spans_append(&job->before, set);
  spans_normalise(&job->before);
  const size_t size = job->before.count * sizeof(span);
  if (job->before.count == set->count && (!size || !memcmp(job->before.items, set->items, size)))
    return false;
  free(set->items);
  *set = (span_list){memory_copy(job->before.items, size), job->before.count, job->before.count};
  return true;
}

static void find_fixed_point(analysis *job) {
  const size_t count = job->parser->states.count;
  index_list order = {0};
  states_in_postorder(job->parser, &order);
  uint64_t *computed_at = memory_zeroed(count, sizeof *computed_at), now = 0;
  uint64_t *grew_at = memory_zeroed(count, sizeof *grew_at);
  for (bool grew = true; grew;) {
    grew = false;
    VECTOR_EACH (number, &order) {
      bool is_stale = !computed_at[*number];
      VECTOR_EACH (way, &job->parser->states.items[*number].transitions)
        is_stale |= way->target < count && grew_at[way->target] >= computed_at[*number];
      if (!is_stale)
        continue;
      computed_at[*number] = ++now;
      if (recompute(job, *number)) {
        grew_at[*number] = now;
        grew = true;
      }
    }
  }
  free(computed_at);
  free(grew_at);
  VECTOR_FREE(&order);
}

static void seed_accept(analysis *job) {
  const term filter = machine_formula(job->parsers, job->parsers->task->filters[job->which]);
  term_append_leaves(job->parsers->terms, &job->seen, filter, &job->before);
  if (job->groups)
    account_for_groups(job, &(machine_state){0});
  span_list *set = &job->sets[job->parser->states.count];
  spans_append(set, &job->before);
  spans_normalise(set);
}

static void analyse(liveness *live, machine *parsers, const source_groups *groups, side which) {
  const live_kind kind = groups ? LIVE_OUTSIDE_GROUPS : LIVE_FOR_CONTROL;
  analysis job = {.parsers = parsers,
                  .groups = groups,
                  .which = which,
                  .parser = &parsers->task->parsers[which]};
  VECTOR_EACH (plain, &job.parser->states)
    if (plain->need - plain->consume > job.lookahead)
      job.lookahead = plain->need - plain->consume;
  live->sets[kind][which].count = job.parser->states.count + 1;
  job.sets = memory_zeroed(job.parser->states.count + 1, sizeof *job.sets);
  live->sets[kind][which].items = job.sets;
  seed_accept(&job);
  find_fixed_point(&job);
  term_map_free(&job.seen);
  VECTOR_FREE(&job.after);
  VECTOR_FREE(&job.before);
}

void liveness_init(liveness *live, machine *parsers, const source_groups *groups) {
  *live = (liveness){0};
  EACH_SIDE (which) {
    analyse(live, parsers, NULL, which);
    if (groups->all.count)
      analyse(live, parsers, groups, which);
  }
}

void liveness_free(liveness *live) {
  for (live_kind kind = LIVE_FOR_CONTROL; kind <= LIVE_OUTSIDE_GROUPS; kind++) {
    EACH_SIDE (which) {
      VECTOR_EACH (set, &live->sets[kind][which])
        VECTOR_FREE(set);
      VECTOR_FREE(&live->sets[kind][which]);
    }
  }
}

void liveness_at_pair(const liveness *live, const template_pair *pair, live_kind kind,
                      span_list *bits) {
  bits->count = 0;
  EACH_SIDE (which) {
    if (pair->states[which] == STATE_REJECT)
      continue;
    const size_t index = set_index(live->sets[kind][which].count - 1, pair->states[which]);
    const uint32_t buffered = pair->buffered[which], cursor = pair_window(pair) - buffered;
    VECTOR_EACH (own, &live->sets[kind][which].items[index]) {
      if (own->source != SOURCE_WINDOW) {
        VECTOR_PUSH(bits, *own);
      } else if (own->offset < buffered) {
        const uint32_t end = span_end(*own) < buffered ? span_end(*own) : buffered;
        VECTOR_PUSH(bits, (span){SOURCE_WINDOW, cursor + own->offset, end - own->offset});
      }
    }
  }
  spans_normalise(bits);
}

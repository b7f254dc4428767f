/* A walk's packet lies in SOURCE_LOCAL from HISTORY on, clear of the bits that the next leap reads.
 * Whatever a counter is computed from is fixed at random, so later guards need no arithmetic. */
#include "core/symbolic/passes/hunt.h"

#include "core/symbolic/logic/guess.h"
#include "core/symbolic/passes/goals.h"
#include "core/symbolic/passes/parking.h"
#include "core/symbolic/passes/refine.h"
#include "core/symbolic/passes/trail.h"
#include "core/symbolic/steps/ways.h"

#include <xxhash.h>

enum { HISTORY = 1 << 19, LONGEST_PACKET_BITS = HISTORY };
/* Effort counts ways tried, and in bulk values, goals and the memory of new terms and diagrams. */
enum { EFFORT = 6000, VALUES_PER_EFFORT = 8, BYTES_PER_EFFORT = 2048 };
enum { MOST_EFFORT_OF_WALK = EFFORT / 3 };
enum { FIRST_WALK_LEAPS = 16, UNFIXED_WALK_ONE_IN = 4 };

typedef struct {
  template_pair pair;
  bindings values; /* Of the pair's live bits, over the packet and the unknowns. */
  term condition;  /* For coming this way. */
  uint32_t bits_read;
} footing;

typedef struct {
  engine *owner;
  uint64_t random;
  size_t effort, bytes_at_start;
  interner pairs;
  index_list visits; /* Parallel to `pairs`. */
  span_list live;    /* Scratch. */
  footing here;
  size_t end_of_walk; /* In effort spent. */
  way_out best_way;
  uint64_t best_score; /* Lower is better; UINT64_MAX while there is no way on. */
  uint32_t most_bits;  /* That a packet may have, to be of interest. */
  witness *example;
  bool found;
} hunter;

static uint64_t roll(hunter *self) {
  self->random = XXH3_64bits(&self->random, sizeof self->random);
  return self->random;
}

static size_t spent(const hunter *self) {
  return self->effort + (engine_cache_bytes(self->owner) - self->bytes_at_start) / BYTES_PER_EFFORT;
}

static uint32_t *visits_of(hunter *self, const template_pair *pair) {
  const uint32_t number = interner_add(&self->pairs, pair, sizeof *pair);
  if (number == self->visits.count)
    VECTOR_PUSH(&self->visits, 0);
  return &self->visits.items[number];
}

/* The caller frees the values. */
static footing take_way(hunter *self, leap *step, way_out way) {
  term_store *terms = &self->owner->terms;
  term_map *memo = &self->owner->memos[0];
  const uint32_t fresh = step->taken.fresh, before = self->here.bits_read;
  footing next = {.pair = leap_target(step, way.exits), .bits_read = before + fresh};
  parking_list_awake(self->owner, &next.pair, &(mark_list){0}, &self->live);
  leap_values(step, &next.pair, &self->live, &next.values);
  bindings filed = {0};
  if (fresh)
    VECTOR_PUSH(&filed, (binding){{SOURCE_LOCAL, 0, fresh},
                                  term_leaf(terms, (span){SOURCE_LOCAL, HISTORY + before, fresh})});
  bindings_apply_to_values(&filed, terms, memo, &next.values);
  term_map_clear(memo);
  const term guards = bindings_apply(&filed, terms, memo, leap_guards(step, way.exits));
  next.condition = term_and(terms, self->here.condition, guards);
  self->effort += next.values.count / VALUES_PER_EFFORT;
  VECTOR_FREE(&filed);
  return next;
}

static bool guess(hunter *self, term formula, valuation *model) {
  engine *owner = self->owner;
  return blaster_diagram(&owner->logic, formula) != BDD_FALSE &&
         guess_model(&owner->logic, &owner->judge.scratch, formula, model);
}

static void keep_witness(hunter *self, term formula, uint32_t bit_count, valuation *model) {
  decider_shrink(&self->owner->judge, formula, model);
  packet input = {0};
  packet_append_zeros(&input, bit_count);
  for (uint32_t at = 0; at < bit_count; at++)
    packet_set_bit(&input, at, valuation_get_word(model, (span){SOURCE_LOCAL, HISTORY + at, 1}));
  witness_free(self->example);
  witness_assemble(self->owner, &input, model, self->example);
  self->found = true;
  self->most_bits = bit_count ? bit_count - 1 : 0;
}

static void test_goals(hunter *self, const footing *end) {
  engine *owner = self->owner;
  const size_t count = pair_can_agree(&end->pair) ? goal_count(owner->task) : GOAL_ACCEPTANCE + 1;
  self->effort += count / VALUES_PER_EFFORT;
  bool is_broken = false;
  for (uint32_t goal = 0; goal < count && !is_broken; goal++) {
    if (goal == GOAL_NO_PACKET)
      continue;
    const term hazard = hazard_at_end(
        owner, &end->pair, &(context){.facts = end->values, .constraint = TERM_TRUE}, goal);
    const term formula = term_and(&owner->terms, end->condition, hazard);
    valuation model = {0};
    is_broken = guess(self, formula, &model);
    if (is_broken)
      keep_witness(self, formula, end->bits_read, &model);
    valuation_free(&model);
  }
}

/* The pairs that walks have seen least are the likeliest to be chosen. */
static void consider_way(void *closure, leap *step, way_out way, const template_pair *target) {
  hunter *self = closure;
  self->effort++;
  if (spent(self) > self->end_of_walk ||
      (uint64_t)self->here.bits_read + step->taken.fresh > self->most_bits)
    return;
  if (pair_is_final(target)) {
    footing end = take_way(self, step, way);
    test_goals(self, &end);
    VECTOR_FREE(&end.values);
    return;
  }
  const uint64_t score = (1 + (uint64_t)*visits_of(self, target)) * (uint32_t)roll(self);
  if (score < self->best_score &&
      guess(self, term_and(&self->owner->terms, self->here.condition, leap_guards(step, way.exits)),
            NULL)) {
    self->best_score = score;
    self->best_way = way;
  }
}

/* Takes one arm of a choice, at random. Random inputs would seldom meet an equality. */
static term settle_choice(hunter *self, term value) {
  term_store *terms = &self->owner->terms;
  while (term_is(terms, value, EXPR_ITE)) {
    const term test = term_operand(terms, value, 0);
    const bool holds = roll(self) & 1;
    const term condition =
        term_and(terms, self->here.condition, holds ? test : term_not(terms, test));
    if (!guess(self, condition, NULL))
      break;
    self->here.condition = condition;
    value = term_operand(terms, value, holds ? 1 : 2);
  }
  return value;
}

static void settle_choices(hunter *self) {
  VECTOR_EACH (held, &self->here.values)
    held->value = settle_choice(self, held->value);
}

static void list_counter_inputs(const hunter *self, span_list *inputs) {
  engine *owner = self->owner;
  span_list control = {0};
  engine_live_bits(owner, &self->here.pair, LIVE_FOR_CONTROL, &control);
  term_map_clear(&owner->memos[0]);
  VECTOR_EACH (bits, &control) {
    const term value = bindings_read(&self->here.values, &owner->terms, *bits);
    if (!term_is_wiring(&owner->terms, value))
      term_append_leaves(&owner->terms, &owner->memos[0], value, inputs);
  }
  spans_normalise(inputs);
  VECTOR_FREE(&control);
}

/* Small values keep packets short, so each input first tries for some leading zeros. */
static void fix_input(hunter *self, span input, bindings *fixed) {
  term_store *terms = &self->owner->terms;
  const span high = {input.source, input.offset, 1 + (uint32_t)(roll(self) % input.width)};
  const term is_small = term_equal(terms, term_leaf(terms, high), term_zeros(terms, high.width));
  valuation model = {.seed = roll(self)};
  if (guess(self, term_and(terms, self->here.condition, is_small), &model) ||
      guess(self, self->here.condition, &model)) {
    const term value = valuation_get(&model, terms, input);
    VECTOR_PUSH(fixed, (binding){input, value});
    self->here.condition =
        term_and(terms, self->here.condition, term_equal(terms, term_leaf(terms, input), value));
  }
  valuation_free(&model);
}

static void fix_counter_inputs(hunter *self) {
  span_list inputs = {0};
  bindings fixed = {0};
  settle_choices(self);
  list_counter_inputs(self, &inputs);
  self->effort += inputs.count;
  VECTOR_EACH (input, &inputs)
    fix_input(self, *input, &fixed);
  bindings_apply_to_values(&fixed, &self->owner->terms, &self->owner->memos[0], &self->here.values);
  VECTOR_FREE(&fixed);
  VECTOR_FREE(&inputs);
}

static bool step_on(hunter *self) {
  footing *here = &self->here;
  self->best_score = UINT64_MAX;
  ways_visit(self->owner, &here->pair, &here->values, here->condition, consider_way, self);
  leap step;
  if (self->best_score == UINT64_MAX ||
      !leap_follow(self->owner, &here->pair, &here->values, self->best_way, &step))
    return false;
  const footing next = take_way(self, &step, self->best_way);
  VECTOR_FREE(&here->values);
  *here = next;
  ++*visits_of(self, &here->pair);
  return true;
}

/* Some walks fix nothing, since a checksum that is fixed at random never passes its test. */
static void walk(hunter *self, uint32_t number) {
  engine *owner = self->owner;
  self->here =
      (footing){pair_at_start(owner->task), .condition = engine_at_start(owner, TERM_TRUE)};
  self->end_of_walk = spent(self) + MOST_EFFORT_OF_WALK;
  parking_list_awake(owner, &self->here.pair, &(mark_list){0}, &self->live);
  engine_start_values(owner, &self->live, &self->here.values);
  self->effort += 1 + self->here.values.count / VALUES_PER_EFFORT;
  for (uint32_t leaps = 0; leaps < FIRST_WALK_LEAPS * number && step_on(self); leaps++)
    if (number % UNFIXED_WALK_ONE_IN)
      fix_counter_inputs(self);
  VECTOR_FREE(&self->here.values);
}

bool hunt(engine *owner, uint32_t seed, witness *example) {
  hunter self = {.owner = owner,
                 .random = seed,
                 .most_bits = LONGEST_PACKET_BITS,
                 .example = example,
                 .bytes_at_start = engine_cache_bytes(owner)};
  for (uint32_t number = 1; spent(&self) < EFFORT; number++)
    walk(&self, number);
  interner_free(&self.pairs);
  VECTOR_FREE(&self.visits);
  VECTOR_FREE(&self.live);
  return self.found;
}

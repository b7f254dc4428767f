/* The older bits are eliminated by inverting the values: the first place that holds an older bit
 * becomes its representative, and whatever else depended on that bit is restated through it. What
 * cannot be restated is dropped, which only weakens the context. */
#include "core/symbolic/passes/image.h"

/* Deeper definitions are dropped, or they would grow along a path that accumulates a sum. */
enum { DEEPEST_FACT = 24, DEEPEST_SHARED_FACT = 3 };
enum { NEAREST_SUMS = 8 };
/* The set of values that a computed place can take is worked out if it has this few inputs. */
enum { NARROW_COMPUTATION = 10 };

/* An image that overflows only loses precision, and a large one would be widened away. */
enum { IMAGE_BUDGET_DIVISOR = 8 };

typedef struct {
  binding held;
  uint16_t depth;
  uint64_t hash;
} computation;

typedef struct {
  engine *owner;
  term_store *terms;
  bindings facts;
  bindings inverse; /* By inverse_key: older bits, as terms over representatives. */
  VECTOR(computation) computed;
  bindings opaque; /* Representatives whose value is a computation. */
  span_list control;
} imaging;

/* Places are visited from the last source to the first, and most hold their own older bits. With
 * the sources numbered backwards, the inverse grows at its end. */
static span inverse_key(span older) {
  return (span){~older.source, older.offset, older.width};
}

static term inverse_leaf(void *closure, term leaf) {
  const imaging *job = closure;
  return bindings_read_bound(&job->inverse, job->terms, inverse_key(term_span(job->terms, leaf)));
}

static term restate(imaging *job, term older) {
  return term_rewrite(job->terms, &job->owner->memos[1], older, inverse_leaf, job);
}

static void place_older_bits(imaging *job, span place, span older) {
  while (older.width) {
    const binding piece = bindings_first_piece(&job->inverse, job->terms, inverse_key(older));
    place.width = piece.place.width;
    if (piece.value == NO_TERM)
      bindings_insert(&job->inverse, (binding){piece.place, term_leaf(job->terms, place)});
    else
      VECTOR_PUSH(&job->facts, (binding){place, piece.value});
    place.offset += place.width;
    older.offset += place.width;
    older.width -= place.width;
  }
}

static void place_parts(imaging *job, binding whole, term_list *parts) {
  parts->count = 0;
  term_append_parts(job->terms, whole.value, parts);
  span place = whole.place;
  VECTOR_EACH (part, parts) {
    const term_node node = term_at(job->terms, *part);
    place.width = node.width;
    if (node.op == EXPR_CONSTANT)
      VECTOR_PUSH(&job->facts, (binding){place, *part});
    else if (node.op == EXPR_VARIABLE)
      place_older_bits(job, place, term_span(job->terms, *part));
    else
      VECTOR_PUSH(&job->computed, (computation){{place, *part}, node.depth, node.hash});
    place.offset += place.width;
  }
}

/* A counter's old value follows from its new one, so relations between counters survive a step. */
static void invert_increment(imaging *job, term value, term representative) {
  term_store *terms = job->terms;
  if (!term_is(terms, value, EXPR_ADD))
    return;
  const term counter = term_operand(terms, value, 0), step = term_operand(terms, value, 1);
  if (!term_is(terms, counter, EXPR_VARIABLE) || !term_is_constant(terms, step))
    return;
  const binding piece =
      bindings_first_piece(&job->inverse, terms, inverse_key(term_span(terms, counter)));
  if (piece.value != NO_TERM || piece.place.width != term_width(terms, counter))
    return;
  const term older = term_binary(terms, EXPR_SUB, representative, step);
  bindings_insert(&job->inverse, (binding){piece.place, older});
  term_map_set(&job->owner->memos[1], counter, older);
}

/* Counters that moved by the same unknown amount still have a known sum or difference. Tries the
 * value less `more` of the opaque places from `first` on. */
static term restate_beside_sums(imaging *job, term value, size_t first, unsigned more) {
  term_store *terms = job->terms;
  if (more == 0)
    return restate(job, value);
  for (size_t i = first; i < job->opaque.count; i++) {
    const binding other = job->opaque.items[i];
    if (other.place.width != term_width(terms, value) || !term_is_sum(terms, other.value))
      continue;
    for (unsigned adds = 0; adds < 2; adds++) {
      const term less = term_binary(terms, adds ? EXPR_SUB : EXPR_ADD, value, other.value);
      const term rest = restate_beside_sums(job, less, i + 1, more - 1);
      if (rest != NO_TERM)
        return term_binary(terms, adds ? EXPR_ADD : EXPR_SUB, rest, term_leaf(terms, other.place));
    }
  }
  return NO_TERM;
}

static term restate_computation(imaging *job, term value) {
  const size_t first = job->opaque.count > NEAREST_SUMS ? job->opaque.count - NEAREST_SUMS : 0;
  term restated = NO_TERM;
  for (unsigned more = 0; more <= (term_is_sum(job->terms, value) ? 2 : 0); more++)
    if (restated == NO_TERM)
      restated = restate_beside_sums(job, value, first, more);
  return restated;
}

static int shallower_first(const void *first, const void *second) {
  const computation *a = first, *b = second;
  if (a->depth != b->depth)
    return a->depth - b->depth;
  if (a->hash != b->hash)
    return a->hash < b->hash ? -1 : 1;
  return span_compare(&b->held, &a->held);
}

/* If two places hold the same checksum, that they are equal is all that is worth knowing. Its
 * definition would only be nested into every later question to the solver. */
static bool is_hard_and_shared(const imaging *job, const computation *first) {
  const term value = first->held.value;
  circuit unused;
  return first < &VECTOR_LAST(&job->computed) && first[1].held.value == value &&
         first->depth > DEEPEST_SHARED_FACT && !term_is(job->terms, value, EXPR_ITE) &&
         !blaster_circuit(&job->owner->logic, value, &unused);
}

static void place_computations(imaging *job) {
  VECTOR_SORT(&job->computed, shallower_first);
  VECTOR_EACH (next, &job->computed) {
    const bool repeats = next > job->computed.items && next[-1].held.value == next->held.value;
    const term restated = !repeats && is_hard_and_shared(job, next)
                              ? NO_TERM
                              : restate_computation(job, next->held.value);
    if (restated != NO_TERM && term_at(job->terms, restated).depth <= DEEPEST_FACT) {
      VECTOR_PUSH(&job->facts, (binding){next->held.place, restated});
      continue;
    }
    const term representative = term_leaf(job->terms, next->held.place);
    term_map_set(&job->owner->memos[1], next->held.value, representative);
    invert_increment(job, next->held.value, representative);
    VECTOR_PUSH(&job->opaque, next->held);
  }
}

/* Ties a computed representative to its inputs, through temporary bits that stand for it. */
static bdd relate_result(imaging *job, bdd condition, binding held, uint32_t *next_result) {
  blaster *logic = &job->owner->logic;
  circuit value;
  if (!spans_overlap(&job->control, held.place) || !blaster_circuit(logic, held.value, &value) ||
      circuit_inputs(&logic->diagrams, &value) > NARROW_COMPUTATION)
    return condition;
  const span result = {SOURCE_RESULT, *next_result, value.width};
  bdd_store *store = &logic->diagrams;
  bdd_allow(store, logic->steps / IMAGE_BUDGET_DIVISOR);
  bdd related = condition;
  for (uint32_t i = 0; i < value.width; i++) {
    const bdd bit = bdd_variable(store, level_of_bit(SOURCE_RESULT, span_end(result) - 1 - i));
    related = bdd_and(store, related, bdd_ite(store, value.bits[i], bit, bdd_not(store, bit)));
  }
  if (related == BDD_OVERFLOW)
    return condition;
  bindings_insert(&job->inverse, (binding){inverse_key(result), term_leaf(job->terms, held.place)});
  *next_result += value.width;
  return related;
}

static bdd restate_level(void *closure, uint64_t level) {
  imaging *job = closure;
  const term restated = restate(job, level_formula(job->terms, level));
  if (restated == NO_TERM || !formula_stays_within(job->owner, restated, &job->control))
    return BDD_OVERFLOW;
  return blaster_diagram(&job->owner->logic, restated);
}

static term restate_condition(imaging *job, const template_pair *pair, term condition) {
  if (condition == TERM_TRUE && !job->opaque.count)
    return TERM_TRUE;
  context_control_bits(job->owner, &job->facts, pair, &job->control);
  if (!job->control.count)
    return TERM_TRUE;
  blaster *logic = &job->owner->logic;
  bdd related = blaster_diagram(logic, condition);
  uint32_t next_result = 0;
  VECTOR_EACH (held, &job->opaque)
    related = relate_result(job, related, *held, &next_result);
  const bdd restated = bdd_substitute(&logic->diagrams, related, restate_level, job,
                                      logic->steps / IMAGE_BUDGET_DIVISOR);
  return restated == BDD_OVERFLOW ? TERM_TRUE : blaster_formula(logic, restated);
}

void context_image(engine *owner, const template_pair *pair, const bindings *values, term condition,
                   context *result) {
  imaging job = {.owner = owner, .terms = &owner->terms};
  term_list parts = {0};
  /* Last source first, so that the window and wide variables are the representatives. */
  for (size_t i = values->count; i-- > 0;)
    place_parts(&job, values->items[i], &parts);
  term_map_clear(&owner->memos[1]);
  place_computations(&job);
  bindings_normalise(&job.facts, job.terms);
  *result = (context){.facts = job.facts, .constraint = restate_condition(&job, pair, condition)};
  VECTOR_FREE(&parts);
  VECTOR_FREE(&job.inverse);
  VECTOR_FREE(&job.computed);
  VECTOR_FREE(&job.opaque);
  VECTOR_FREE(&job.control);
}

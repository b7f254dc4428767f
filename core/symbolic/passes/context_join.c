/* Joining contexts. A join changes the facts only by making more bits representatives,
 * so facts settle by themselves; only the constraint needs widening. */
#include "core/symbolic/passes/balances.h"
#include "core/symbolic/passes/parking.h"

/* A lost fact this narrow, or any constant one, moves into the constraint. */
enum { NARROW_FACT_BITS = 6 };

typedef struct {
  engine *owner;
  const context *sides[2];
  bindings kept, lost[2];
  parted_list partly_parted; /* Such as a counter whose high bits are still zero. */
  bindings balanced;         /* Parted bits that are defined after all, from other parted bits. */
  interner histories;        /* The two values of each bit run that has become a representative. */
  parted_list parted;        /* Parallel to `histories`. */
} joining;

/* Bits that held the same value as each other in both contexts still do. */
static void generalise(joining *job, span place, const term values[2]) {
  const uint32_t history = interner_add(&job->histories, values, 2 * sizeof *values);
  if (history < job->parted.count) {
    VECTOR_PUSH(&job->kept, (binding){place, job->parted.items[history].itself});
    return;
  }
  const term itself = term_leaf(&job->owner->terms, place);
  VECTOR_PUSH(&job->parted, (parted_bits){itself, {values[0], values[1]}});
  for (unsigned i = 0; i < 2; i++)
    if (values[i] != itself)
      VECTOR_PUSH(&job->lost[i], (binding){place, values[i]});
}

/* `row` has the bits' value in each context, and then each of those as the other context sees it.
 */
static void join_piece(joining *job, span place, const term row[4]) {
  const term itself = term_leaf(&job->owner->terms, place);
  if (row[0] == itself && row[1] == itself)
    return;
  const bool stays_defined = row[0] != itself && row[1] != itself;
  /* Defining only the high bits of a counter would hide the balance of the whole. */
  const bool is_part_of_sum = term_is(&job->owner->terms, row[1], EXPR_SLICE);
  if (stays_defined && (row[0] == row[1] || row[2] == row[1]))
    VECTOR_PUSH(&job->kept, (binding){place, row[0]});
  else if (stays_defined && row[3] == row[0] && !is_part_of_sum)
    VECTOR_PUSH(&job->kept, (binding){place, row[1]});
  else
    generalise(job, place, row);
}

static void join_place(joining *job, span place, term_list *rows) {
  term_store *terms = &job->owner->terms;
  term wholes[4];
  for (unsigned i = 0; i < 2; i++)
    wholes[i] = bindings_read(&job->sides[i]->facts, terms, place);
  if (wholes[0] == wholes[1] && !term_is(terms, wholes[0], EXPR_CONCAT)) {
    join_piece(job, place, (const term[4]){wholes[0], wholes[0], wholes[0], wholes[0]});
    return;
  }
  for (unsigned i = 0; i < 2; i++)
    wholes[2 + i] = bindings_apply(&job->sides[!i]->facts, terms, &job->owner->memos[i], wholes[i]);
  const span whole = place;
  const size_t parted_before = job->parted.count;
  rows->count = 0;
  term_align(terms, wholes, 4, rows);
  for (size_t i = 0; i < rows->count; i += 4) {
    place.width = term_width(terms, rows->items[i]);
    join_piece(job, place, &rows->items[i]);
    place.offset += place.width;
  }
  if (rows->count > 4 && job->parted.count > parted_before)
    VECTOR_PUSH(&job->partly_parted,
                (parted_bits){term_leaf(terms, whole), {wholes[0], wholes[1]}});
}

static term without_balanced(joining *job, term t) {
  return job->balanced.count
             ? bindings_apply(&job->balanced, &job->owner->terms, &job->owner->memos[0], t)
             : t;
}

static void keep_balances(joining *job) {
  term_store *terms = &job->owner->terms;
  bindings_normalise(&job->kept, terms);
  VECTOR_EACH (bits, &job->partly_parted) {
    bits->itself = bindings_read(&job->kept, terms, term_span(terms, bits->itself));
    VECTOR_PUSH(&job->parted, *bits);
  }
  balances_find(terms, &job->parted, &job->balanced);
  term_map_clear(&job->owner->memos[0]);
  VECTOR_EACH (fact, &job->kept)
    fact->value = without_balanced(job, fact->value);
  VECTOR_EACH (fact, &job->balanced)
    VECTOR_PUSH(&job->kept, *fact);
}

static void join_facts(joining *job, const template_pair *pair, bool is_revisit) {
  span_list live = {0};
  term_list rows = {0};
  parking_list_awake(job->owner, pair, &job->sides[0]->marks, &live);
  term_map_clear(&job->owner->memos[0]);
  term_map_clear(&job->owner->memos[1]);
  while (live.count)
    join_place(job, VECTOR_POP(&live), &rows);
  if (is_revisit)
    keep_balances(job);
  bindings_normalise(&job->kept, &job->owner->terms);
  VECTOR_FREE(&rows);
  VECTOR_FREE(&live);
}

static term with_lost_facts(joining *job, unsigned which, const span_list *control) {
  term_store *terms = &job->owner->terms;
  term constraint = job->sides[which]->constraint;
  VECTOR_EACH (fact, &job->lost[which]) {
    VECTOR_EACH (relevant, control) {
      if (relevant->source != fact->place.source)
        continue;
      const uint32_t start =
          relevant->offset > fact->place.offset ? relevant->offset : fact->place.offset;
      const uint32_t end =
          span_end(*relevant) < span_end(fact->place) ? span_end(*relevant) : span_end(fact->place);
      if (start >= end)
        continue;
      const term value = term_slice(terms, fact->value, start - fact->place.offset, end - start);
      if (!term_is_constant(terms, value) &&
          (end - start > NARROW_FACT_BITS || !formula_stays_within(job->owner, value, control)))
        continue;
      const term bits = term_leaf(terms, (span){relevant->source, start, end - start});
      constraint = term_and(terms, constraint, term_equal(terms, bits, value));
    }
  }
  return without_balanced(job, constraint);
}

static bool same_facts(const bindings *first, const bindings *second) {
  if (first->count != second->count)
    return false;
  for (size_t i = 0; i < first->count; i++)
    if (span_compare(&first->items[i], &second->items[i]) ||
        first->items[i].value != second->items[i].value)
      return false;
  return true;
}

static bool join_constraints(engine *owner, context *self, term own, term other) {
  blaster *logic = &owner->logic;
  const bdd before = blaster_diagram(logic, self->constraint);
  const bdd first = blaster_diagram(logic, own), second = blaster_diagram(logic, other);
  bdd either = bdd_or(blaster_budget(logic), first, second);
  if (either == BDD_OVERFLOW)
    either = BDD_TRUE;
  if (either != before)
    self->constraint = blaster_formula(logic, either);
  return either != before;
}

static size_t defined_bits(const bindings *facts) {
  size_t count = 0;
  VECTOR_EACH (fact, facts)
    count += fact->place.width;
  return count;
}

static bool has_fact(const bindings *facts, term_store *terms, const binding *fact) {
  return bindings_read(facts, terms, fact->place) == fact->value;
}

/* Simplification is not canonical, so a join could trade one fact for another for ever. */
static void insist_on_progress(joining *job, const bindings *old) {
  if (same_facts(&job->kept, old) || defined_bits(&job->kept) < defined_bits(old))
    return;
  size_t kept = 0;
  VECTOR_EACH (fact, &job->kept)
    if (has_fact(old, &job->owner->terms, fact))
      job->kept.items[kept++] = *fact;
  job->kept.count = kept;
}

bool context_join(engine *owner, const template_pair *pair, context *self, context *other,
                  bool is_revisit) {
  const bool has_weaker_marks = parking_align(owner, self, other);
  if (same_facts(&self->facts, &other->facts))
    return join_constraints(owner, self, self->constraint, other->constraint) || has_weaker_marks;
  joining job = {.owner = owner, .sides = {self, other}};
  join_facts(&job, pair, is_revisit);
  insist_on_progress(&job, &self->facts);
  span_list control = {0};
  context_control_bits(owner, &job.kept, pair, &control);
  const term own = with_lost_facts(&job, 0, &control), others = with_lost_facts(&job, 1, &control);
  const bool changed =
      join_constraints(owner, self, own, others) | !same_facts(&self->facts, &job.kept);
  VECTOR_FREE(&self->facts);
  self->facts = job.kept;
  VECTOR_FREE(&control);
  VECTOR_FREE(&job.lost[0]);
  VECTOR_FREE(&job.lost[1]);
  VECTOR_FREE(&job.parted);
  VECTOR_FREE(&job.partly_parted);
  VECTOR_FREE(&job.balanced);
  interner_free(&job.histories);
  return changed || has_weaker_marks;
}

#include "core/symbolic/passes/balances.h"

/* The search is cubic, and a loop has few counters. */
enum { MOST_COUNTERS = 8, WIDEST_COUNTER = 32 };

typedef struct {
  const parted_bits *bits;
  bool is_defined, is_used;
} counter;

typedef struct {
  term_store *terms;
  counter counters[MOST_COUNTERS];
  size_t count;
} search;

/* The target less some other counters, in each context, and what was taken from it. */
typedef struct {
  term rest[2], taken;
} leftover;

static leftover take(term_store *terms, leftover from, const parted_bits *other, bool adds) {
  for (unsigned i = 0; i < 2; i++)
    from.rest[i] = term_binary(terms, adds ? EXPR_SUB : EXPR_ADD, from.rest[i], other->values[i]);
  from.taken = term_binary(terms, adds ? EXPR_ADD : EXPR_SUB, from.taken, other->itself);
  return from;
}

/* A term that is the same in both contexts mentions only representatives of both. */
static term balance(search *job, leftover so_far, size_t first, unsigned more) {
  if (more == 0)
    return so_far.rest[0] == so_far.rest[1]
               ? term_binary(job->terms, EXPR_ADD, so_far.rest[0], so_far.taken)
               : NO_TERM;
  for (size_t i = first; i < job->count; i++) {
    counter *other = &job->counters[i];
    for (unsigned adds = 0; adds < 2 && !other->is_defined; adds++) {
      const term value = balance(job, take(job->terms, so_far, other->bits, adds), i + 1, more - 1);
      if (value != NO_TERM) {
        other->is_used = true;
        return value;
      }
    }
  }
  return NO_TERM;
}

static bool can_be_defined(term_store *terms, const parted_bits *bits, const bindings *found) {
  return term_is(terms, bits->itself, EXPR_VARIABLE) && bits->values[0] != bits->itself &&
         bindings_read(found, terms, term_span(terms, bits->itself)) == bits->itself;
}

static void define_counters(search *job, uint32_t width, bindings *found) {
  for (size_t i = 0; i < job->count; i++) {
    counter *target = &job->counters[i];
    const parted_bits *bits = target->bits;
    if (target->is_used || !can_be_defined(job->terms, bits, found))
      continue;
    const leftover whole = {{bits->values[0], bits->values[1]}, term_zeros(job->terms, width)};
    target->is_defined = true;
    term value = balance(job, whole, 0, 1);
    if (value == NO_TERM)
      value = balance(job, whole, 0, 2);
    target->is_defined = value != NO_TERM;
    if (target->is_defined)
      bindings_insert(found, (binding){term_span(job->terms, bits->itself), value});
  }
}

static bool is_counter(const term_store *terms, const parted_bits *bits) {
  return !term_is(terms, bits->values[0], EXPR_ITE) && !term_is(terms, bits->values[1], EXPR_ITE);
}

void balances_find(term_store *terms, const parted_list *parted, bindings *found) {
  for (uint32_t width = 2; width <= WIDEST_COUNTER; width++) {
    search job = {.terms = terms};
    size_t total = 0;
    VECTOR_EACH (bits, parted)
      if (term_width(terms, bits->itself) == width && is_counter(terms, bits) &&
          total++ < MOST_COUNTERS)
        job.counters[job.count++] = (counter){.bits = bits};
    if (total <= MOST_COUNTERS)
      define_counters(&job, width, found);
  }
}

#include "core/symbolic/terms/valuation.h"

#include <xxhash.h>

typedef struct {
  uint32_t source, word;
} address;

static uint64_t load(const valuation *values, address where) {
  const uint32_t known = interner_find(&values->addresses, &where, sizeof where);
  if (known != NO_INDEX)
    return values->words.items[known];
  return values->seed ? XXH3_64bits_withSeed(&where, sizeof where, values->seed) : 0;
}

static void store(valuation *values, address where, uint64_t word) {
  const uint32_t number = interner_add(&values->addresses, &where, sizeof where);
  if (number == values->words.count)
    VECTOR_PUSH(&values->words, word);
  values->words.items[number] = word;
}

static uint32_t room_in_word(span bits) {
  return TERM_WORD_BITS - bits.offset % TERM_WORD_BITS;
}

static span leading(span bits, uint32_t width) {
  return (span){bits.source, bits.offset, width};
}

static span without_leading(span bits, uint32_t width) {
  return (span){bits.source, bits.offset + width, bits.width - width};
}

uint64_t valuation_get_word(const valuation *values, span bits) {
  const uint32_t room = room_in_word(bits);
  if (bits.width > room)
    return valuation_get_word(values, leading(bits, room)) << (bits.width - room) |
           valuation_get_word(values, without_leading(bits, room));
  const address where = {bits.source, bits.offset / TERM_WORD_BITS};
  return load(values, where) >> (room - bits.width) & word_mask(bits.width);
}

void valuation_set_word(valuation *values, span bits, uint64_t word) {
  const uint32_t room = room_in_word(bits);
  if (bits.width > room) {
    valuation_set_word(values, leading(bits, room), word >> (bits.width - room));
    valuation_set_word(values, without_leading(bits, room), word);
    return;
  }
  const address where = {bits.source, bits.offset / TERM_WORD_BITS};
  const uint64_t mask = word_mask(bits.width) << (room - bits.width);
  store(values, where, (load(values, where) & ~mask) | (word << (room - bits.width) & mask));
}

term valuation_get(const valuation *values, term_store *terms, span bits) {
  term result = NO_TERM;
  while (bits.width) {
    const uint32_t width = bits.width < TERM_WORD_BITS ? bits.width : TERM_WORD_BITS;
    const uint64_t word = valuation_get_word(values, leading(bits, width));
    result = term_concat(terms, result, term_word(terms, width, word));
    bits = without_leading(bits, width);
  }
  return result;
}

void valuation_set(valuation *values, const term_store *terms, span bits, term constant) {
  term_list words = {0};
  term_append_parts(terms, constant, &words);
  VECTOR_EACH (word, &words) {
    const uint32_t width = term_width(terms, *word);
    valuation_set_word(values, leading(bits, width), term_word_value(terms, *word));
    bits = without_leading(bits, width);
  }
  VECTOR_FREE(&words);
}

typedef struct {
  const valuation *values;
  term_store *terms;
} evaluation;

static term value_of_leaf(void *context, term leaf) {
  const evaluation *job = context;
  return valuation_get(job->values, job->terms, term_span(job->terms, leaf));
}

term valuation_evaluate(const valuation *values, term_store *terms, term_map *scratch, term root) {
  term_map_clear(scratch);
  return term_rewrite(terms, scratch, root, value_of_leaf, &(evaluation){values, terms});
}

void valuation_free(valuation *values) {
  interner_free(&values->addresses);
  VECTOR_FREE(&values->words);
  values->seed = 0;
}

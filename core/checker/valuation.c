#include "core/checker/valuation.h"

#include <assert.h>
#include <string.h>

/* A solver pays for the whole of each symbol that a formula mentions, so they are kept narrow. */
enum { SYMBOL_BITS = 64, MOST_SYMBOLS_IN_A_READ = 64 };

static uint64_t end_of(place where) {
  return where.address + where.width;
}

static uint64_t least(uint64_t one, uint64_t other) {
  return one < other ? one : other;
}

static size_t first_ending_after(const valuation *bits, uint64_t address) {
  size_t low = 0, high = bits->segments.count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (end_of(bits->segments.items[middle].where) > address)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static uint64_t start_of_segment(const valuation *bits, size_t at) {
  return at < bits->segments.count ? bits->segments.items[at].where.address : UINT64_MAX;
}

bool valuation_is_untouched(const valuation *bits, place where) {
  return start_of_segment(bits, first_ending_after(bits, where.address)) >= end_of(where);
}

void valuation_define(valuation *bits, place where, expr value) {
  assert(valuation_is_untouched(bits, where) &&
         expr_width(&bits->made->pool, value) == where.width);
  const size_t at = first_ending_after(bits, where.address);
  VECTOR_RESERVE(&bits->segments, bits->segments.count + 1);
  segment *slot = &bits->segments.items[at];
  memmove(slot + 1, slot, (bits->segments.count++ - at) * sizeof *slot);
  *slot = (segment){where, value};
}

expr valuation_read(valuation *bits, place where) {
  const uint32_t widest = SYMBOL_BITS * (1 + where.width / SYMBOL_BITS / MOST_SYMBOLS_IN_A_READ);
  expr value = NO_EXPR;
  size_t at = first_ending_after(bits, where.address);
  for (uint64_t next = where.address; next < end_of(where); at++) {
    if (start_of_segment(bits, at) > next) {
      const uint64_t gap = least(start_of_segment(bits, at), end_of(where)) - next;
      const expr_node symbol = {.op = EXPR_VARIABLE,
                                .width = (uint32_t)least(gap, widest),
                                .index = bits->symbol_count++};
      valuation_define(bits, (place){next, symbol.width}, formula_make(bits->made, symbol));
    }
    const segment found = bits->segments.items[at];
    const uint64_t end = least(end_of(found.where), end_of(where));
    const expr part = formula_slice(bits->made, found.value, (uint32_t)(end_of(found.where) - end),
                                    (uint32_t)(end - next));
    value = formula_concat(bits->made, value, part);
    next = end;
  }
  return value;
}

void valuation_clear(valuation *bits) {
  VECTOR_FREE(&bits->segments);
  bits->symbol_count = 0;
}

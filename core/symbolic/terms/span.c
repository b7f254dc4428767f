#include "core/symbolic/terms/span.h"

int span_compare(const void *first, const void *second) {
  const span *a = first, *b = second;
  if (a->source != b->source)
    return a->source < b->source ? -1 : 1;
  return (a->offset > b->offset) - (a->offset < b->offset);
}

void spans_append(span_list *list, const span_list *more) {
  VECTOR_EACH (bits, more)
    VECTOR_PUSH(list, *bits);
}

void spans_normalise(span_list *list) {
  spans_sort(list->items, list->count, sizeof *list->items);
  size_t kept = 0;
  VECTOR_EACH (next, list) {
    span *last = kept ? &list->items[kept - 1] : NULL;
    if (!last || last->source != next->source || span_end(*last) < next->offset)
      list->items[kept++] = *next;
    else if (span_end(*next) > span_end(*last))
      last->width = span_end(*next) - last->offset;
  }
  list->count = kept;
}

/* The first span that ends after the start of `bits`, in the same source; or NULL. */
static const span *first_reaching(const span_list *set, span bits) {
  size_t low = 0, high = set->count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (span_ends_before(set->items[middle], bits.source, bits.offset))
      low = middle + 1;
    else
      high = middle;
  }
  return low < set->count && set->items[low].source == bits.source ? &set->items[low] : NULL;
}

bool spans_cover(const span_list *set, span bits) {
  const span *found = first_reaching(set, bits);
  return found && found->offset <= bits.offset && span_end(bits) <= span_end(*found);
}

bool spans_overlap(const span_list *set, span bits) {
  const span *found = first_reaching(set, bits);
  return found && found->offset < span_end(bits);
}

/* Runs of bits, and sets of them. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_SPAN_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_SPAN_H

#include "core/base/vector.h"

#include <stdbool.h>

/* Variables and unknowns take the low source numbers (see layout.h). These come last. */
#define SOURCE_WINDOW (UINT32_MAX - 3)
#define SOURCE_LOCAL (UINT32_MAX - 2)  /* Packet bits not read yet: existentially quantified. */
#define SOURCE_RESULT (UINT32_MAX - 1) /* Computed values, while an image is taken. */

typedef struct {
  uint32_t source, offset, width;
} span;

/* A set once normalised: sorted, with no two spans that touch. */
typedef VECTOR(span) span_list;

static inline uint32_t span_end(span bits) {
  return bits.offset + bits.width;
}

static inline bool span_ends_before(span bits, uint32_t source, uint32_t offset) {
  return bits.source < source || (bits.source == source && span_end(bits) <= offset);
}

int span_compare(const void *first, const void *second); /* For qsort. */

/* Sorts items that start with a span. The engine's lists are a few sorted runs, or nearly that in
 * reverse, and for those this is linear. */
void spans_sort(void *items, size_t count, size_t size);

void spans_append(span_list *list, const span_list *more);
void spans_normalise(span_list *list);
bool spans_cover(const span_list *set, span bits);
bool spans_overlap(const span_list *set, span bits);

#endif

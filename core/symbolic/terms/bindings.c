#include "core/symbolic/terms/bindings.h"

#include <string.h>

static size_t first_not_before(const bindings *map, span wanted) {
  size_t low = 0, high = map->count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (span_ends_before(map->items[middle].place, wanted.source, wanted.offset))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

binding bindings_first_piece(const bindings *map, term_store *terms, span wanted) {
  const size_t at = first_not_before(map, wanted);
  if (at == map->count ||
      span_ends_before(wanted, map->items[at].place.source, map->items[at].place.offset))
    return (binding){wanted, NO_TERM};
  const binding found = map->items[at];
  if (found.place.offset > wanted.offset) {
    wanted.width = found.place.offset - wanted.offset;
    return (binding){wanted, NO_TERM};
  }
  if (span_end(found.place) < span_end(wanted))
    wanted.width = span_end(found.place) - wanted.offset;
  return (binding){
      wanted, term_slice(terms, found.value, wanted.offset - found.place.offset, wanted.width)};
}

static term read_pieces(const bindings *map, term_store *terms, span wanted, bool must_be_bound) {
  term result = NO_TERM;
  while (wanted.width) {
    const binding piece = bindings_first_piece(map, terms, wanted);
    if (piece.value == NO_TERM && must_be_bound)
      return NO_TERM;
    result = term_concat(terms, result,
                         piece.value == NO_TERM ? term_leaf(terms, piece.place) : piece.value);
    wanted.offset += piece.place.width;
    wanted.width -= piece.place.width;
  }
  return result;
}

term bindings_read(const bindings *map, term_store *terms, span wanted) {
  return read_pieces(map, terms, wanted, false);
}

term bindings_read_bound(const bindings *map, term_store *terms, span wanted) {
  return read_pieces(map, terms, wanted, true);
}

typedef struct {
  const bindings *map;
  term_store *terms;
} application;

static term bound_leaf(void *context, term leaf) {
  const application *job = context;
  return bindings_read(job->map, job->terms, term_span(job->terms, leaf));
}

term bindings_apply(const bindings *map, term_store *terms, term_map *memo, term root) {
  return term_rewrite(terms, memo, root, bound_leaf, &(application){map, terms});
}

void bindings_apply_to_values(const bindings *map, term_store *terms, term_map *memo,
                              bindings *target) {
  if (!map->count)
    return;
  term_map_clear(memo);
  VECTOR_EACH (held, target)
    held->value = bindings_apply(map, terms, memo, held->value);
}

void bindings_insert(bindings *map, binding added) {
  const size_t at = first_not_before(map, added.place);
  VECTOR_PUSH(map, added);
  memmove(map->items + at + 1, map->items + at, (map->count - 1 - at) * sizeof added);
  map->items[at] = added;
}

void bindings_normalise(bindings *map, term_store *terms) {
  spans_sort(map->items, map->count, sizeof *map->items);
  size_t kept = 0;
  VECTOR_EACH (next, map) {
    binding *last = kept ? &map->items[kept - 1] : NULL;
    if (last && last->place.source == next->place.source &&
        span_end(last->place) == next->place.offset &&
        last->place.width + next->place.width <= EXPR_MAX_WIDTH) {
      last->place.width += next->place.width;
      last->value = term_concat(terms, last->value, next->value);
    } else {
      map->items[kept++] = *next;
    }
  }
  map->count = kept;
}

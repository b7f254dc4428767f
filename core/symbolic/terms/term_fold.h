/* Bottom-up computation over terms, memoised and without recursion. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_FOLD_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_FOLD_H

#include "core/symbolic/terms/term.h"

#define TERM_UNVISITED (UINT32_MAX - 1)

typedef struct {
  uint32_t round, value;
} term_map_slot;

/* From terms to numbers, cleared in constant time. A zeroed map is empty. */
typedef struct {
  VECTOR(term_map_slot) slots;
  uint32_t round;
  term_list stack;
} term_map;

static inline uint32_t term_map_get(const term_map *map, term key) {
  if (key >= map->slots.count || map->slots.items[key].round != map->round + 1)
    return TERM_UNVISITED;
  return map->slots.items[key].value;
}

void term_map_set(term_map *map, term key, uint32_t value);
void term_map_clear(term_map *map);
void term_map_free(term_map *map);

typedef struct {
  /* The term's value, or TERM_UNVISITED to have it computed from its operands. May be NULL. */
  uint32_t (*before)(void *context, term t);
  uint32_t (*after)(void *context, term t, const uint32_t operand_values[3]);
  void *context;
} term_visitor;

/* The value of `root`. Values already in `memo` stand. */
uint32_t term_fold(const term_store *terms, term_map *memo, term root, const term_visitor *visit);

/* Replaces each leaf. If `replace` gives NO_TERM for some leaf, so does the whole. `memo` must
 * hold results of the same replacement only. */
typedef term (*leaf_replacer)(void *context, term leaf);
term term_rewrite(term_store *terms, term_map *memo, term root, leaf_replacer replace,
                  void *context);

/* Appends the leaves below `root` that are not in `seen` yet. */
void term_append_leaves(const term_store *terms, term_map *seen, term root, span_list *leaves);

#endif

/* Reduced ordered binary decision diagrams, with a budget on every operation.
 *
 * Packaged BDD libraries keep global state or need a dense set of variables declared in advance.
 * The engine needs one store for each thread, over a sparse 64-bit order, that gives up quickly. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_BDD_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_BDD_H

#include "core/base/vector.h"

#include <stdbool.h>

typedef uint32_t bdd;
enum { BDD_FALSE, BDD_TRUE };
/* The budget ran out. Operations on it give it again. */
#define BDD_OVERFLOW UINT32_MAX

typedef struct {
  uint64_t level; /* Smaller is nearer the root. */
  bdd low, high;
} bdd_node;

typedef struct {
  VECTOR(bdd_node) nodes;
  bdd *table;
  struct bdd_result *results;
  size_t table_size;
  index_list places; /* Scratch for bdd_list. */
  uint32_t steps_left, depth;
} bdd_store;

void bdd_store_init(bdd_store *store);
void bdd_store_free(bdd_store *store);

/* The budget for the operations that follow. */
static inline void bdd_allow(bdd_store *store, uint32_t steps) {
  store->steps_left = steps;
}

static inline bool bdd_is_constant(bdd f) {
  return f <= BDD_TRUE;
}

static inline bdd_node bdd_at(const bdd_store *store, bdd f) {
  return store->nodes.items[f];
}

/* Both children must lie below `level`. Costs no budget. */
bdd bdd_branch(bdd_store *store, uint64_t level, bdd low, bdd high);
bdd bdd_ite(bdd_store *store, bdd condition, bdd then, bdd otherwise);
/* A diagram, usually smaller, that agrees with `f` wherever `care` holds. */
bdd bdd_restrict(bdd_store *store, bdd f, bdd care);

static inline bdd bdd_variable(bdd_store *store, uint64_t level) {
  return bdd_branch(store, level, BDD_FALSE, BDD_TRUE);
}
static inline bdd bdd_not(bdd_store *store, bdd f) {
  return bdd_ite(store, f, BDD_FALSE, BDD_TRUE);
}
static inline bdd bdd_and(bdd_store *store, bdd f, bdd g) {
  return bdd_ite(store, f, g, BDD_FALSE);
}
static inline bdd bdd_or(bdd_store *store, bdd f, bdd g) {
  return bdd_ite(store, f, BDD_TRUE, g);
}
static inline bdd bdd_xor(bdd_store *store, bdd f, bdd g) {
  return bdd_ite(store, f, bdd_not(store, g), g);
}

/* A diagram's nodes, children first, with `low` and `high` as places in this list. Places 0 and 1
 * are the constants, and unless the diagram is constant its root is last. */
typedef VECTOR(bdd_node) bdd_listing;
void bdd_list(bdd_store *store, bdd f, bdd_listing *listing); /* Fills the empty listing. */

size_t bdd_size(bdd_store *store, bdd f);

/* How many variables the diagrams depend on together; BDD_MANY_VARIABLES for that many or more. */
enum { BDD_MANY_VARIABLES = 16 };
uint32_t bdd_count_variables(bdd_store *store, const bdd *roots, size_t count);

/* Substitutes for all variables at once. `replace` gives a variable's replacement, or BDD_OVERFLOW
 * to quantify it existentially; it is called before the budget of `steps` starts. */
typedef bdd (*bdd_replacer)(void *context, uint64_t level);
bdd bdd_substitute(bdd_store *store, bdd f, bdd_replacer replace, void *context, uint32_t steps);

#endif

#include "core/symbolic/logic/bdd.h"

#include <assert.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* MAX_DEPTH bounds the stack: a deeper operation overflows like one that is too long. */
enum { FIRST_TABLE_SIZE = 2048, MAX_DEPTH = 4000, SLOTS_PER_RESULT = 2 };
#define CONSTANT_LEVEL UINT64_MAX
#define RESTRICT_TAG (UINT32_MAX - 1)

struct bdd_result {
  bdd operands[3], value;
};

static size_t free_or_equal_slot(const bdd_store *store, const bdd_node *node) {
  const size_t mask = store->table_size - 1;
  size_t slot = XXH3_64bits(node, sizeof *node) & mask;
  for (; store->table[slot]; slot = (slot + 1) & mask) {
    const bdd_node *known = &store->nodes.items[store->table[slot]];
    if (known->level == node->level && known->low == node->low && known->high == node->high)
      break;
  }
  return slot;
}

static void grow_tables(bdd_store *store, size_t size) {
  free(store->table);
  free(store->results);
  store->table = memory_zeroed(size, sizeof *store->table);
  store->results = memory_zeroed(size / SLOTS_PER_RESULT, sizeof *store->results);
  store->table_size = size;
  for (bdd f = BDD_TRUE + 1; f < store->nodes.count; f++)
    store->table[free_or_equal_slot(store, &store->nodes.items[f])] = f;
}

void bdd_store_init(bdd_store *store) {
  *store = (bdd_store){0};
  VECTOR_PUSH(&store->nodes, (bdd_node){CONSTANT_LEVEL, BDD_FALSE, BDD_FALSE});
  VECTOR_PUSH(&store->nodes, (bdd_node){CONSTANT_LEVEL, BDD_TRUE, BDD_TRUE});
  grow_tables(store, FIRST_TABLE_SIZE);
}

void bdd_store_free(bdd_store *store) {
  VECTOR_FREE(&store->nodes);
  VECTOR_FREE(&store->places);
  free(store->table);
  free(store->results);
  *store = (bdd_store){0};
}

bdd bdd_branch(bdd_store *store, uint64_t level, bdd low, bdd high) {
  if (low == BDD_OVERFLOW || high == BDD_OVERFLOW)
    return BDD_OVERFLOW;
  if (low == high)
    return low;
  assert(level < bdd_at(store, low).level && level < bdd_at(store, high).level);
  const bdd_node node = {level, low, high};
  const size_t slot = free_or_equal_slot(store, &node);
  if (store->table[slot])
    return store->table[slot];
  if (store->nodes.count >= INT32_MAX)
    memory_exhausted();
  const bdd made = store->table[slot] = (bdd)store->nodes.count;
  VECTOR_PUSH(&store->nodes, node);
  if (2 * store->nodes.count > store->table_size)
    grow_tables(store, 2 * store->table_size);
  return made;
}

static struct bdd_result *result_slot(const bdd_store *store, const bdd operands[3]) {
  const size_t mask = store->table_size / SLOTS_PER_RESULT - 1;
  return &store->results[XXH3_64bits(operands, 3 * sizeof *operands) & mask];
}

static bdd cofactor(const bdd_store *store, bdd f, uint64_t level, bool value) {
  const bdd_node *node = &store->nodes.items[f];
  return node->level != level ? f : value ? node->high : node->low;
}

static bdd split_ite(bdd_store *store, const bdd operands[3]) {
  uint64_t level = CONSTANT_LEVEL;
  for (unsigned i = 0; i < 3; i++)
    if (bdd_at(store, operands[i]).level < level)
      level = bdd_at(store, operands[i]).level;
  bdd children[2];
  for (unsigned value = 0; value < 2; value++)
    children[value] = bdd_ite(store, cofactor(store, operands[0], level, value),
                              cofactor(store, operands[1], level, value),
                              cofactor(store, operands[2], level, value));
  return bdd_branch(store, level, children[0], children[1]);
}

static bdd split_restrict(bdd_store *store, const bdd operands[3]) {
  const bdd f = operands[0], care = operands[1];
  const bdd_node top = bdd_at(store, f), care_top = bdd_at(store, care);
  if (care_top.level < top.level)
    return bdd_restrict(store, f, bdd_or(store, care_top.low, care_top.high));
  const bdd care_low = cofactor(store, care, top.level, false);
  const bdd care_high = cofactor(store, care, top.level, true);
  if (care_low == BDD_FALSE)
    return bdd_restrict(store, top.high, care_high);
  const bdd low = bdd_restrict(store, top.low, care_low);
  if (care_high == BDD_FALSE)
    return low;
  return bdd_branch(store, top.level, low, bdd_restrict(store, top.high, care_high));
}

static bdd compute(bdd_store *store, bdd f, bdd g, bdd h) {
  const bdd operands[3] = {f, g, h};
  const struct bdd_result *known = result_slot(store, operands);
  if (known->operands[0] == f && known->operands[1] == g && known->operands[2] == h)
    return known->value;
  if (store->steps_left == 0 || store->depth == MAX_DEPTH) {
    store->steps_left = 0;
    return BDD_OVERFLOW;
  }
  store->steps_left--;
  store->depth++;
  const bdd value =
      h == RESTRICT_TAG ? split_restrict(store, operands) : split_ite(store, operands);
  store->depth--;
  if (value != BDD_OVERFLOW)
    *result_slot(store, operands) = (struct bdd_result){{f, g, h}, value};
  return value;
}

bdd bdd_ite(bdd_store *store, bdd condition, bdd then, bdd otherwise) {
  if (condition == BDD_OVERFLOW || then == BDD_OVERFLOW || otherwise == BDD_OVERFLOW)
    return BDD_OVERFLOW;
  if (bdd_is_constant(condition))
    return condition == BDD_TRUE ? then : otherwise;
  then = then == condition ? BDD_TRUE : then;
  otherwise = otherwise == condition ? BDD_FALSE : otherwise;
  if (then == otherwise)
    return then;
  if (then == BDD_TRUE && otherwise == BDD_FALSE)
    return condition;
  return compute(store, condition, then, otherwise);
}

bdd bdd_restrict(bdd_store *store, bdd f, bdd care) {
  if (f == BDD_OVERFLOW || care == BDD_OVERFLOW)
    return BDD_OVERFLOW;
  if (care == BDD_FALSE)
    return BDD_FALSE;
  if (care == BDD_TRUE || bdd_is_constant(f))
    return f;
  return f == care ? BDD_TRUE : compute(store, f, care, RESTRICT_TAG);
}

static uint32_t *cleared_places(bdd_store *store) {
  while (store->places.count < store->nodes.count)
    VECTOR_PUSH(&store->places, NO_INDEX);
  return store->places.items;
}

static void clear_places(bdd_store *store, index_list *used) {
  VECTOR_EACH (node, used)
    store->places.items[*node] = NO_INDEX;
  VECTOR_FREE(used);
}

void bdd_list(bdd_store *store, bdd f, bdd_listing *listing) {
  uint32_t *places = cleared_places(store);
  VECTOR_START_ROOMY(listing);
  for (bdd constant = BDD_FALSE; constant <= BDD_TRUE; constant++) {
    places[constant] = constant;
    VECTOR_PUSH(listing, bdd_at(store, constant));
  }
  index_list path = {0}, listed = {0};
  VECTOR_START_ROOMY(&path);
  VECTOR_START_ROOMY(&listed);
  if (!bdd_is_constant(f))
    VECTOR_PUSH(&path, f);
  while (path.count) {
    const bdd_node node = bdd_at(store, VECTOR_LAST(&path));
    if (places[node.low] == NO_INDEX) {
      VECTOR_PUSH(&path, node.low);
    } else if (places[node.high] == NO_INDEX) {
      VECTOR_PUSH(&path, node.high);
    } else {
      VECTOR_PUSH(&listed, VECTOR_POP(&path));
      places[VECTOR_LAST(&listed)] = (uint32_t)listing->count;
      VECTOR_PUSH(listing, (bdd_node){node.level, places[node.low], places[node.high]});
    }
  }
  VECTOR_FREE(&path);
  clear_places(store, &listed);
}

size_t bdd_size(bdd_store *store, bdd f) {
  bdd_listing listing = {0};
  bdd_list(store, f, &listing);
  const size_t size = listing.count;
  VECTOR_FREE(&listing);
  return size;
}

static void meet_node(bdd_store *store, bdd f, index_list *met) {
  if (bdd_is_constant(f) || store->places.items[f] != NO_INDEX)
    return;
  store->places.items[f] = 0;
  VECTOR_PUSH(met, f);
}

uint32_t bdd_count_variables(bdd_store *store, const bdd *roots, size_t count) {
  cleared_places(store);
  index_list met = {0};
  for (size_t i = 0; i < count; i++)
    meet_node(store, roots[i], &met);
  uint64_t levels[BDD_MANY_VARIABLES];
  uint32_t found = 0;
  for (size_t next = 0; next < met.count && found < BDD_MANY_VARIABLES; next++) {
    const bdd_node node = bdd_at(store, met.items[next]);
    levels[found] = node.level;
    uint32_t first = 0;
    while (levels[first] != node.level)
      first++;
    found += first == found;
    meet_node(store, node.low, &met);
    meet_node(store, node.high, &met);
  }
  clear_places(store, &met);
  return found;
}

bdd bdd_substitute(bdd_store *store, bdd f, bdd_replacer replace, void *context, uint32_t steps) {
  if (bdd_is_constant(f) || f == BDD_OVERFLOW)
    return f;
  bdd_listing listing = {0};
  bdd_list(store, f, &listing);
  bdd *images = memory_zeroed(listing.count, sizeof *images);
  images[BDD_TRUE] = BDD_TRUE;
  for (size_t i = BDD_TRUE + 1; i < listing.count; i++)
    images[i] = replace(context, listing.items[i].level);
  bdd_allow(store, steps);
  for (size_t i = BDD_TRUE + 1; i < listing.count; i++) {
    const bdd low = images[listing.items[i].low], high = images[listing.items[i].high];
    images[i] =
        images[i] == BDD_OVERFLOW ? bdd_or(store, low, high) : bdd_ite(store, images[i], high, low);
  }
  const bdd result = images[listing.count - 1];
  free(images);
  VECTOR_FREE(&listing);
  return result;
}

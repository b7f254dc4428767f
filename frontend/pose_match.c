#include "frontend/pose_match.h"

#include "core/base/interner.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
  interner keys;
  index_list values;
} name_map;

typedef struct {
  match_list *items;
  name_map parameters[2]; /* From a P4 parameter's name to its position. */
  bool by_position;
} matcher;

const char *pose_path_after_root(const char *name) {
  return name + strcspn(name, ".[");
}

/* The first value given for a key stays. */
static void map_put(name_map *map, const char *key, size_t length, uint32_t value) {
  if (interner_add(&map->keys, key, length) == map->values.count)
    VECTOR_PUSH(&map->values, value);
}

static uint32_t map_get(const name_map *map, const char *key, size_t length) {
  const uint32_t number = interner_find(&map->keys, key, length);
  return number < map->values.count ? map->values.items[number] : NO_INDEX;
}

static void map_free(name_map *map) {
  interner_free(&map->keys);
  VECTOR_FREE(&map->values);
}

static char *key_of(const matcher *match, side which, const char *name) {
  const char *path = pose_path_after_root(name);
  const uint32_t parameter = map_get(&match->parameters[which], name, (size_t)(path - name));
  if (!match->by_position || parameter == NO_INDEX)
    return string_copy(name);
  return string_format("#%" PRIu32 "%s", parameter, path);
}

static void offer_partner(const matcher *match, const name_map *others, side which, uint32_t place,
                          const char *name) {
  char *key = key_of(match, which, name);
  const uint32_t found = map_get(others, key, strlen(key));
  free(key);
  match_item *item = &match->items[which].items[place];
  if (found == NO_INDEX || item->partner != NO_INDEX)
    return;
  match_item *other = &match->items[!which].items[found];
  if (other->partner == NO_INDEX) {
    item->partner = found;
    other->partner = place;
  }
}

/* Looks up one side's names, or its aliases, among the other side's names. */
static void match_round(const matcher *match, side which, bool by_alias) {
  const side opposite = which == LEFT ? RIGHT : LEFT;
  name_map others = {0};
  for (uint32_t place = 0; place < match->items[opposite].count; place++) {
    const match_item *other = &match->items[opposite].items[place];
    if (other->partner != NO_INDEX)
      continue;
    char *key = key_of(match, opposite, other->name);
    map_put(&others, key, strlen(key), place);
    free(key);
  }
  for (uint32_t place = 0; others.values.count && place < match->items[which].count; place++) {
    const match_item *item = &match->items[which].items[place];
    if (!by_alias)
      offer_partner(match, &others, which, place, item->name);
    else if (item->aliases)
      VECTOR_EACH (alias, item->aliases)
        offer_partner(match, &others, which, place, *alias);
  }
  map_free(&others);
}

static void match_rounds(const matcher *match) {
  match_round(match, LEFT, false);
  EACH_SIDE (which)
    match_round(match, which, true);
}

void pose_match(const problem *task, match_list items[2]) {
  matcher match = {.items = items};
  EACH_SIDE (which)
    VECTOR_EACH (item, &items[which])
      item->partner = NO_INDEX;
  if (task->parsers[LEFT].format == FORMAT_P4 && task->parsers[RIGHT].format == FORMAT_P4) {
    EACH_SIDE (which)
      VECTOR_EACH (named, &task->parsers[which].fields)
        map_put(&match.parameters[which], named->name,
                (size_t)(pose_path_after_root(named->name) - named->name), named->parameter);
    match.by_position = true;
    match_rounds(&match);
    match.by_position = false;
  }
  match_rounds(&match);
  EACH_SIDE (which)
    map_free(&match.parameters[which]);
}

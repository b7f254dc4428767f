#include "core/base/interner.h"

#include <xxhash.h>

#define HASH_FUNCTION(key, size, hash) ((hash) = (unsigned)XXH3_64bits(key, size))
#define uthash_fatal(message) memory_exhausted()
#include <uthash.h>

struct interned_key {
  UT_hash_handle hh;
  uint32_t number;
  char text[];
};

uint32_t interner_find(const interner *set, const void *key, size_t size) {
  const struct interned_key *found;
  HASH_FIND(hh, set->table, size ? key : "", size, found);
  return found ? found->number : NO_INDEX;
}

uint32_t interner_add(interner *set, const void *key, size_t size) {
  const uint32_t known = interner_find(set, key, size);
  if (known != NO_INDEX)
    return known;
  if (size > UINT32_MAX || set->keys.count >= NO_INDEX)
    memory_exhausted();
  struct interned_key *added = arena_zeroed(&set->storage, 1, sizeof *added + size + 1);
  added->number = (uint32_t)set->keys.count;
  if (size)
    memcpy(added->text, key, size);
  HASH_ADD_KEYPTR(hh, set->table, added->text, size, added);
  VECTOR_PUSH(&set->keys, added);
  return added->number;
}

uint32_t interner_add_string(interner *set, const char *key) {
  return interner_add(set, key, strlen(key));
}

uint32_t interner_find_string(const interner *set, const char *key) {
  return interner_find(set, key, strlen(key));
}

byte_view interner_key(const interner *set, uint32_t number) {
  const struct interned_key *key = set->keys.items[number];
  return (byte_view){key->hh.key, key->hh.keylen};
}

const char *interner_string(const interner *set, uint32_t number) {
  return set->keys.items[number]->text;
}

void interner_free(interner *set) {
  HASH_CLEAR(hh, set->table);
  VECTOR_FREE(&set->keys);
  arena_free(&set->storage);
}

/* Numbers distinct byte strings 0, 1, 2, ... in order of first appearance. With a parallel vector
 * it serves as a map. A zeroed interner is empty. */
#ifndef LEAPWISE_CORE_BASE_INTERNER_H
#define LEAPWISE_CORE_BASE_INTERNER_H

#include "core/base/vector.h"

typedef struct {
  const uint8_t *data;
  size_t size;
} byte_view;

typedef struct {
  VECTOR(struct interned_key *) keys; /* keys.count is the number of distinct keys. */
  struct interned_key *table;
  arena storage;
} interner;

/* The key's number; a new key is copied and gets the number keys.count had before the call. */
uint32_t interner_add(interner *set, const void *key, size_t size);
uint32_t interner_find(const interner *set, const void *key, size_t size); /* Or NO_INDEX. */
uint32_t interner_add_string(interner *set, const char *key);
uint32_t interner_find_string(const interner *set, const char *key);
/* Borrowed until interner_free, and followed by a NUL. */
byte_view interner_key(const interner *set, uint32_t number);
const char *interner_string(const interner *set, uint32_t number);
void interner_free(interner *set);

#endif

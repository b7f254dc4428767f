/* Typed growable arrays. A zeroed vector is empty; growing one moves its items. The macros
 * evaluate their vector argument more than once. */
#ifndef LEAPWISE_CORE_BASE_VECTOR_H
#define LEAPWISE_CORE_BASE_VECTOR_H

#include "core/base/memory.h"

#include <stdint.h>

#define VECTOR(type)                                                                               \
  struct {                                                                                         \
    __typeof__(type) *items;                                                                       \
    size_t count, capacity;                                                                        \
  }

#define VECTOR_RESERVE(vector, wanted)                                                             \
  do {                                                                                             \
    if ((wanted) > (vector)->capacity || !(vector)->items) {                                       \
      (vector)->capacity = vector_grown_capacity((vector)->capacity, (wanted));                    \
      (vector)->items =                                                                            \
          memory_resize((vector)->items, (vector)->capacity, sizeof *(vector)->items);             \
    }                                                                                              \
  } while (0)

/* For a short-lived vector on a hot path, where doubling up from one item costs more than the
 * work. The block stays small enough for the allocator's per-thread cache. */
#define VECTOR_START_ROOMY(vector) VECTOR_RESERVE(vector, 1024 / sizeof *(vector)->items)

/* The item is computed first, so computing it may itself grow the vector. */
#define VECTOR_PUSH(vector, ...)                                                                   \
  do {                                                                                             \
    __typeof__(*(vector)->items) pushed_item = __VA_ARGS__;                                        \
    VECTOR_RESERVE(vector, (vector)->count + 1);                                                   \
    (vector)->items[(vector)->count++] = pushed_item;                                              \
  } while (0)

#define VECTOR_POP(vector) ((vector)->items[--(vector)->count])
#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])

/* Declares `item` as a pointer to each item in turn. The body must not grow the vector. */
#define VECTOR_EACH(item, vector)                                                                  \
  for (__typeof__(*(vector)->items) *(item) = (vector)->items;                                     \
       (item) && (item) < (vector)->items + (vector)->count; (item)++)

#define VECTOR_SORT(vector, compare)                                                               \
  do {                                                                                             \
    if ((vector)->count > 1)                                                                       \
      qsort((vector)->items, (vector)->count, sizeof *(vector)->items, compare);                   \
  } while (0)

#define VECTOR_FREE(vector)                                                                        \
  do {                                                                                             \
    free((vector)->items);                                                                         \
    (vector)->items = NULL;                                                                        \
    (vector)->count = (vector)->capacity = 0;                                                      \
  } while (0)

static inline size_t vector_grown_capacity(size_t capacity, size_t wanted) {
  return wanted > 2 * capacity ? wanted : 2 * capacity;
}

#define NO_INDEX UINT32_MAX

typedef VECTOR(uint32_t) index_list;
typedef VECTOR(const char *) name_list; /* Borrows its strings. */
typedef VECTOR(uint8_t) bytes;

void bytes_append(bytes *buffer, const void *data, size_t size);
int index_compare(const void *first, const void *second); /* For sorting an index_list. */

#endif

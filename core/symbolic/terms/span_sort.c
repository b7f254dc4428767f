/* A natural merge sort. Items are moved as words, since each is a few 32-bit fields. */
#include "core/symbolic/terms/span.h"

#include <string.h>

typedef struct {
  size_t count, words; /* Items, and words in each. */
} shape;

static uint64_t key_at(const uint32_t *items, shape list, size_t place) {
  return (uint64_t)items[place * list.words] << 32 | items[place * list.words + 1];
}

static size_t end_of_run(const uint32_t *items, shape list, size_t start) {
  size_t end = start < list.count ? start + 1 : start;
  while (end < list.count && key_at(items, list, end - 1) <= key_at(items, list, end))
    end++;
  return end;
}

static void copy_item(uint32_t *to, size_t to_place, const uint32_t *from, size_t from_place,
                      shape list) {
  for (size_t i = 0; i < list.words; i++)
    to[to_place * list.words + i] = from[from_place * list.words + i];
}

static void merge_neighbouring_runs(const uint32_t *from, uint32_t *to, shape list) {
  for (size_t out = 0; out < list.count;) {
    const size_t middle = end_of_run(from, list, out), end = end_of_run(from, list, middle);
    for (size_t low = out, high = middle; out < end; out++) {
      const bool takes_low =
          high == end || (low < middle && key_at(from, list, low) <= key_at(from, list, high));
      copy_item(to, out, from, takes_low ? low++ : high++, list);
    }
  }
}

static bool mostly_descends(const uint32_t *items, shape list) {
  size_t descents = 0;
  for (size_t place = 1; place < list.count; place++)
    descents += key_at(items, list, place - 1) > key_at(items, list, place);
  return 2 * descents > list.count;
}

void spans_sort(void *items, size_t count, size_t size) {
  const shape list = {count, size / sizeof(uint32_t)};
  if (end_of_run(items, list, 0) == count)
    return;
  uint32_t *spare = memory_resize(NULL, count, size), *from = items, *to = spare;
  if (mostly_descends(items, list)) {
    for (size_t place = 0; place < count; place++)
      copy_item(spare, place, items, count - 1 - place, list);
    from = spare;
    to = items;
  }
  while (end_of_run(from, list, 0) < count) {
    merge_neighbouring_runs(from, to, list);
    uint32_t *const merged = to;
    to = from;
    from = merged;
  }
  if (from != items)
    memcpy(items, from, count * size);
  free(spare);
}

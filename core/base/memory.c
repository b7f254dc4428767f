#include "core/base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_BLOCK_BYTES = 1024, LARGEST_BLOCK_BYTES = 256 * 1024 };

struct arena_block {
  struct arena_block *older;
  size_t used, capacity; /* In units of max_align_t. */
  max_align_t units[];
};

static void (*exhaustion_handler)(void);

void memory_on_exhaustion(void (*handler)(void)) {
  exhaustion_handler = handler;
}

void memory_exhausted(void) {
  if (exhaustion_handler)
    exhaustion_handler();
  abort();
}

static void *checked(void *block) {
  if (!block)
    memory_exhausted();
  return block;
}

static size_t total_bytes(size_t count, size_t size) {
  size_t total;
  if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
    memory_exhausted();
  return total ? total : 1;
}

void *memory_zeroed(size_t count, size_t size) {
  return checked(calloc(1, total_bytes(count, size)));
}

void *memory_resize(void *block, size_t count, size_t size) {
  return checked(realloc(block, total_bytes(count, size)));
}

void *memory_copy(const void *block, size_t size) {
  void *copy = memory_resize(NULL, size, 1);
  return size ? memcpy(copy, block, size) : copy;
}

char *string_copy(const char *text) {
  return string_copy_prefix(text, strlen(text));
}

char *string_copy_prefix(const char *text, size_t length) {
  char *copy = memory_zeroed(length + 1, 1);
  return length ? memcpy(copy, text, length) : copy;
}

char *string_vformat(const char *format, va_list arguments) {
  char *text;
  if (vasprintf(&text, format, arguments) < 0)
    memory_exhausted();
  return text;
}

char *string_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = string_vformat(format, arguments);
  va_end(arguments);
  return text;
}

void *arena_zeroed(arena *region, size_t count, size_t size) {
  const size_t unit = sizeof(max_align_t);
  const size_t units = (total_bytes(count, size) + unit - 1) / unit;
  struct arena_block *block = region->newest;
  if (!block || block->capacity - block->used < units) {
    size_t capacity = block ? 2 * block->capacity : FIRST_BLOCK_BYTES / unit;
    if (capacity > LARGEST_BLOCK_BYTES / unit)
      capacity = LARGEST_BLOCK_BYTES / unit;
    if (capacity < units)
      capacity = units;
    block = memory_zeroed(1, sizeof *block + capacity * unit);
    block->older = region->newest;
    block->capacity = capacity;
    region->newest = block;
  }
  block->used += units;
  return &block->units[block->used - units];
}

char *arena_copy_prefix(arena *region, const char *text, size_t length) {
  char *copy = arena_zeroed(region, length + 1, 1);
  return length ? memcpy(copy, text, length) : copy;
}

char *arena_format(arena *region, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = string_vformat(format, arguments);
  va_end(arguments);
  char *copy = arena_copy_prefix(region, text, strlen(text));
  free(text);
  return copy;
}

void arena_free(arena *region) {
  while (region->newest) {
    struct arena_block *older = region->newest->older;
    free(region->newest);
    region->newest = older;
  }
}

#include "core/base/vector.h"

#include <string.h>

void bytes_append(bytes *buffer, const void *data, size_t size) {
  if (!size)
    return;
  VECTOR_RESERVE(buffer, buffer->count + size);
  memcpy(buffer->items + buffer->count, data, size);
  buffer->count += size;
}

int index_compare(const void *first, const void *second) {
  const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
  return (a > b) - (a < b);
}

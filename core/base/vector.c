#include "core/base/vector.h"

#include <string.h>

void bytes_append(bytes *buffer, const void *data, size_t size) {
  if (!size)
    return;
  VECTOR_RESERVE(buffer, buffer->count + size);
  memcpy(buffer->items + buffer->count, data, size);
  buffer->count += size;
}

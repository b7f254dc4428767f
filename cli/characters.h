/* Users' names and paths are any bytes. This reads them as UTF-8 where they are. */
#ifndef LEAPWISE_CLI_CHARACTERS_H
#define LEAPWISE_CLI_CHARACTERS_H

#include "core/base/vector.h"

#include <stdbool.h>

typedef struct {
  uint32_t code; /* The byte itself where it starts no well-formed sequence. */
  unsigned length;
  bool is_valid;
} character;

character character_at(const char *text); /* Not at the terminating NUL. */

void text_append(bytes *text, const char *format, ...) PRINTF_LIKE(2, 3);
char *text_take(bytes *text); /* Leaves the buffer empty. The caller frees the string. */

#endif

/* UTF-8, and text that is built piece by piece. Users' names and paths may be any bytes. */
#ifndef LEAPWISE_CORE_BASE_CHARACTERS_H
#define LEAPWISE_CORE_BASE_CHARACTERS_H

#include "core/base/vector.h"

#include <stdbool.h>

typedef struct {
  uint32_t code; /* The byte itself where it starts no well-formed sequence. */
  unsigned length;
  bool is_valid;
} character;

character character_within(const uint8_t *text, size_t size); /* At least one byte. */
character character_at(const char *text);                     /* Not at the terminating NUL. */
bool code_is_character(uint32_t code);

static inline bool continues_character(char byte) {
  return ((unsigned char)byte & 0xC0) == 0x80;
}

void text_append_character(bytes *text, uint32_t code);
void text_append(bytes *text, const char *format, ...) PRINTF_LIKE(2, 3);
char *text_take(bytes *text); /* Leaves the buffer empty. The caller frees the string. */

#endif

#include "cli/characters.h"

#include <string.h>

character character_at(const char *text) {
  static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint8_t first = (uint8_t)text[0];
  const character stray = {first, 1, first < 0x80};
  if (first < 0xC0 || first >= 0xF8)
    return stray;
  const unsigned length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
  uint32_t code = first & 0x7FU >> length;
  for (unsigned i = 1; i < length; i++) {
    if ((text[i] & 0xC0) != 0x80)
      return stray;
    code = code << 6 | ((uint8_t)text[i] & 0x3FU);
  }
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < least_code[length] || code > 0x10FFFF || is_surrogate)
    return stray;
  return (character){code, length, true};
}

void text_append(bytes *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *piece = string_vformat(format, arguments);
  va_end(arguments);
  bytes_append(text, piece, strlen(piece));
  free(piece);
}

char *text_take(bytes *text) {
  VECTOR_PUSH(text, '\0');
  char *taken = (char *)text->items;
  *text = (bytes){0};
  return taken;
}

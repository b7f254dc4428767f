#include "core/base/characters.h"

#include <string.h>

enum { LONGEST_SEQUENCE = 4 };

bool code_is_character(uint32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

character character_within(const uint8_t *text, size_t size) {
  static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint8_t first = text[0];
  const character stray = {first, 1, first < 0x80};
  if (first < 0xC0 || first >= 0xF8)
    return stray;
  const unsigned length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
  uint32_t code = first & 0x7FU >> length;
  for (unsigned i = 1; i < length; i++) {
    if (i == size || (text[i] & 0xC0) != 0x80)
      return stray;
    code = code << 6 | (text[i] & 0x3FU);
  }
  if (code < least_code[length] || !code_is_character(code))
    return stray;
  return (character){code, length, true};
}

/* No sequence runs past a NUL. */
character character_at(const char *text) {
  return character_within((const uint8_t *)text, LONGEST_SEQUENCE);
}

void text_append_character(bytes *text, uint32_t code) {
  static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  VECTOR_PUSH(text, (uint8_t)(lead[more] | code >> 6 * more));
  while (more-- > 0)
    VECTOR_PUSH(text, (uint8_t)(0x80 | (code >> 6 * more & 0x3F)));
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

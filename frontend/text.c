#include "frontend/text.h"

#include "core/base/characters.h"
#include "core/base/file.h"

#include <string.h>

enum {
  BYTE_ORDER_MARK = 0xFEFF,
  REPLACEMENT_CHARACTER = 0xFFFD,
  DOS_END_OF_FILE = 0x1A,
  HIGH_SURROGATES = 0xD800,
  LOW_SURROGATES = 0xDC00,
  SURROGATES_END = 0xE000,
  SNIFFED_BYTES = 4096
};

typedef struct {
  const uint8_t *at, *end;
  size_t unit; /* Bytes in a code unit: 1, 2 or 4. */
  bool big_endian;
} decoder;

static uint32_t unit_at(const decoder *in, const uint8_t *at) {
  uint32_t value = 0;
  for (size_t i = 0; i < in->unit; i++)
    value = value << 8 | at[in->big_endian ? i : in->unit - 1 - i];
  return value;
}

/* Without a mark, wide text shows itself by being mostly ASCII when read that way. */
static bool suits(const decoder *in) {
  const size_t size = (size_t)(in->end - in->at);
  if (size < in->unit)
    return false;
  if (unit_at(in, in->at) == BYTE_ORDER_MARK)
    return true;
  size_t units = 0, ascii = 0;
  for (size_t offset = 0; offset + in->unit <= size && offset < SNIFFED_BYTES; offset += in->unit) {
    const uint32_t value = unit_at(in, in->at + offset);
    units++;
    ascii += value > 0 && value < 0x80;
  }
  return 2 * ascii > units;
}

static decoder choose_decoder(const uint8_t *data, size_t size) {
  const uint8_t *end = data + size;
  const decoder wide[] = {
      {data, end, 4, false}, {data, end, 4, true}, {data, end, 2, false}, {data, end, 2, true}};
  for (size_t i = 0; i < COUNT_OF(wide); i++)
    if (suits(&wide[i]))
      return wide[i];
  return (decoder){data, end, 1, false};
}

static uint32_t next_narrow(decoder *in) {
  const character next = character_within(in->at, (size_t)(in->end - in->at));
  in->at += next.length;
  return next.code;
}

static uint32_t next_wide(decoder *in) {
  const uint32_t code = unit_at(in, in->at);
  in->at += in->unit;
  if (in->unit == 2 && code >= HIGH_SURROGATES && code < LOW_SURROGATES && in->at < in->end) {
    const uint32_t low = unit_at(in, in->at);
    if (low >= LOW_SURROGATES && low < SURROGATES_END) {
      in->at += in->unit;
      return 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    }
  }
  return code_is_character(code) ? code : REPLACEMENT_CHARACTER;
}

static bool decode(decoder *in, position where, bytes *out, diagnostics *log) {
  for (uint32_t previous = 0, code; in->at < in->end; previous = code) {
    code = in->unit == 1 ? next_narrow(in) : next_wide(in);
    if (code == 0)
      return diagnostics_fail(log, where, "this is not a text file: it holds a NUL character");
    if (code == BYTE_ORDER_MARK || (code == '\n' && previous == '\r') ||
        (code == DOS_END_OF_FILE && in->at == in->end))
      continue;
    const bool ends_line = code == '\n' || code == '\r';
    text_append_character(out, ends_line ? '\n' : code);
    where.line += ends_line;
    where.column = ends_line ? 1 : where.column + 1;
  }
  return true;
}

char *text_decode(const char *path, const uint8_t *data, size_t size, diagnostics *log) {
  if (!size)
    return string_copy("");
  decoder in = choose_decoder(data, size);
  if (size % in.unit) {
    diagnostics_set_error(log, (position){path, 0, 0},
                          "the file is in UTF-%zu but ends inside a character", 8 * in.unit);
    return NULL;
  }
  bytes out = {0};
  VECTOR_RESERVE(&out, size / in.unit + 1);
  if (!decode(&in, (position){path, 1, 1}, &out, log)) {
    VECTOR_FREE(&out);
    return NULL;
  }
  return text_take(&out);
}

char *text_read(const char *path, diagnostics *log) {
  bytes contents = {0};
  if (!file_read(path, TEXT_MAX_FILE_BYTES, &contents, log))
    return NULL;
  char *text = text_decode(path, contents.items, contents.count, log);
  VECTOR_FREE(&contents);
  return text;
}

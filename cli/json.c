#include "cli/json.h"

#include "cli/packet_text.h"
#include "cli/printer.h"
#include "core/base/characters.h"

json_t *json_text(const char *text) {
  bytes encoded = {0};
  while (*text) {
    const character next = character_at(text);
    text_append_character(&encoded, next.code);
    text += next.length;
  }
  char *valid = text_take(&encoded);
  json_t *value = json_string_nocheck(valid);
  free(valid);
  return value;
}

json_t *json_count(uint64_t count) {
  return json_integer(count > INT64_MAX ? INT64_MAX : (json_int_t)count);
}

static json_t *json_diagnostic(const diagnostic *entry) {
  char *message = diagnostic_describe(entry);
  json_t *object = json_pack("{s:o}", "message", json_text(message));
  free(message);
  if (entry->file)
    json_object_set_new(object, "file", json_text(entry->file));
  if (entry->line)
    json_object_set_new(object, "line", json_count(entry->line));
  if (entry->column)
    json_object_set_new(object, "column", json_count(entry->column));
  return object;
}

json_t *json_failure(const diagnostic *error) {
  json_t *object = json_pack("{s:s}", "verdict", "error");
  json_object_update_new(object, json_diagnostic(error));
  return object;
}

static void json_put(json_t *object, const char *name, json_t *value) {
  json_t *key = json_text(name);
  json_object_set_new(object, json_string_value(key), value);
  json_decref(key);
}

void json_put_value(json_t *object, const char *name, mpz_srcptr value, uint32_t width) {
  char *text = value_hex(value, width);
  json_put(object, name, json_string(text));
  free(text);
}

/* ASCII only, so that no character in a name reaches a terminal or splits a reader's line. */
void json_print_line(FILE *stream, const json_t *value) {
  json_dumpf(value, stream, JSON_ENSURE_ASCII | JSON_REAL_PRECISION(6));
  fputc('\n', stream);
  fflush(stream);
}

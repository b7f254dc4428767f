/* A program with nothing but plain includes is joined here; any other goes through cpp. */
#include "frontend/p4/preprocess/preprocess.h"

#include "frontend/p4/bounds.h"
#include "frontend/p4/p4.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
  const p4_file_set *set;
  bool *was_included;
  bytes *text;
  diagnostics *log;
} joining;

void p4_append_text(bytes *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *piece = string_vformat(format, arguments);
  va_end(arguments);
  bytes_append(text, piece, strlen(piece));
  free(piece);
}

void p4_append_line_marker(bytes *text, uint32_t line, const char *path) {
  p4_append_text(text, "\n# %" PRIu32 " \"", line);
  for (const char *at = path; *at; at++) {
    if (*at == '"' || *at == '\\' || *at == '\n')
      VECTOR_PUSH(text, '\\');
    VECTOR_PUSH(text, (uint8_t)(*at == '\n' ? 'n' : *at));
  }
  bytes_append(text, "\"\n", 2);
}

static bool join_file(joining *self, uint32_t number, unsigned depth) {
  const p4_file *file = &self->set->files.items[number];
  if (file->is_built_in && self->was_included[number])
    return true;
  self->was_included[number] = true;
  p4_append_line_marker(self->text, 1, file->path);
  size_t copied = 0;
  VECTOR_EACH (wanted, &file->includes) {
    if (wanted->file == NO_INDEX)
      return diagnostics_fail(self->log, wanted->where, "%s", wanted->failure);
    if (depth >= P4_MAX_INCLUDE_DEPTH)
      return diagnostics_fail(self->log, wanted->where, "includes are nested more than %d deep",
                              P4_MAX_INCLUDE_DEPTH);
    if (self->text->count > P4_MAX_TEXT_BYTES)
      return diagnostics_fail(self->log, wanted->where, "the program expands to more than %d MiB",
                              P4_MAX_TEXT_BYTES >> 20);
    bytes_append(self->text, file->text + copied, wanted->start - copied);
    copied = wanted->end;
    if (!join_file(self, wanted->file, depth + 1))
      return false;
    p4_append_line_marker(self->text, wanted->where.line, file->path);
  }
  bytes_append(self->text, file->text + copied, strlen(file->text + copied));
  return true;
}

static bool join_files(const p4_file_set *set, bytes *text, diagnostics *log) {
  joining self = {set, memory_zeroed(set->files.count, sizeof(bool)), text, log};
  const bool joined = join_file(&self, 0, 0);
  free(self.was_included);
  return joined;
}

static bool expand_files(const p4_file_set *set, const load_options *options, bytes *text,
                         diagnostics *log) {
  bytes output = {0};
  const bool expanded = p4_run_cpp(set, options, &output, log);
  bytes_append(&output, "\n", 2);
  if (expanded)
    p4_restore_positions(set, (const char *)output.items, text);
  VECTOR_FREE(&output);
  return expanded;
}

char *p4_preprocess(const char *path, const char *text, const load_options *options,
                    diagnostics *log) {
  p4_file_set set = {0};
  bytes result = {0};
  const bool done =
      p4_gather_files(path, text, options, &set, log) &&
      (set.needs_cpp ? expand_files(&set, options, &result, log) : join_files(&set, &result, log));
  p4_file_set_free(&set);
  VECTOR_PUSH(&result, 0);
  if (!done)
    VECTOR_FREE(&result);
  return (char *)result.items;
}

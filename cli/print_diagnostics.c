/* Errors and warnings as a compiler prints them. */
#include "cli/printer.h"
#include "core/base/characters.h"
#include "frontend/text.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { CONTEXT_CHARACTERS = 100, MAX_WARNINGS_QUOTED = 20 };

static char *describe_position(const diagnostic *entry) {
  bytes text = {0};
  if (entry->file) {
    text_append(&text, "%s:", entry->file);
    if (entry->line)
      text_append(&text, "%" PRIu32 ":", entry->line);
    if (entry->line && entry->column)
      text_append(&text, "%" PRIu32 ":", entry->column);
    text_append(&text, " ");
  }
  return text_take(&text);
}

char *diagnostic_describe(const diagnostic *entry) {
  char *where = describe_position(entry), *text = string_format("%s%s", where, entry->message);
  free(where);
  return text;
}

bool diagnostic_is_new(const diagnostic *entry, interner *seen) {
  char *text = diagnostic_describe(entry);
  const size_t known = seen->keys.count;
  const bool is_new = interner_add_string(seen, text) == known;
  free(text);
  return is_new;
}

/* NULL if there is none. A pipe is not read again, since that could wait for ever. */
static char *read_source_line(const diagnostic *entry) {
  if (entry->source_line)
    return string_copy(entry->source_line);
  struct stat status;
  if (!entry->file || !entry->line || stat(entry->file, &status) != 0 || !S_ISREG(status.st_mode))
    return NULL;
  diagnostics ignored = {0};
  char *text = text_read(entry->file, &ignored);
  diagnostics_free(&ignored);
  const char *start = text;
  for (uint32_t line = 1; start && line < entry->line; line++) {
    start = strchr(start, '\n');
    start = start ? start + 1 : NULL;
  }
  char *line = start ? string_copy_prefix(start, strcspn(start, "\n")) : NULL;
  free(text);
  return line;
}

static const char *skip_characters(const char *text, size_t count) {
  for (; count && *text; count--)
    text += character_at(text).length;
  return text;
}

/* Shows the part of a long line that surrounds the column. A tab is one column wide. */
static void print_quotation(const printer *out, const diagnostic *entry, char *line, style look) {
  for (char *tab = strchr(line, '\t'); tab; tab = strchr(tab, '\t'))
    *tab = ' ';
  const size_t before = entry->column ? entry->column - 1 : 0;
  const size_t hidden = before > CONTEXT_CHARACTERS ? before - CONTEXT_CHARACTERS / 2 : 0;
  const char *start = skip_characters(line, hidden);
  const char *mark = skip_characters(start, before - hidden);
  const char *end = skip_characters(mark, CONTEXT_CHARACTERS);
  char *lead = string_format("%s%.*s", hidden ? "..." : "", (int)(mark - start), start);
  print_line(out, "    %s%.*s%s", lead, (int)(end - mark), mark, *end ? "..." : "");
  if (entry->column) {
    print_styled(out, look, "    %*s^", (int)printed_width(lead), "");
    print_newline(out);
  }
  free(lead);
}

static void print_entry(const printer *out, const diagnostic *entry, bool is_error, bool quotes) {
  const style look = is_error ? STYLE_BAD : STYLE_WARY;
  char *where = describe_position(entry);
  print_styled(out, STYLE_STRONG, "%s", *where ? where : "leapwise: ");
  print_styled(out, look, is_error ? "error:" : "warning:");
  print_line(out, " %s", entry->message);
  free(where);
  char *line = quotes ? read_source_line(entry) : NULL;
  if (line)
    print_quotation(out, entry, line, look);
  free(line);
}

void print_diagnostics(const printer *out, const diagnostics *log) {
  interner seen = {0};
  VECTOR_EACH (warning, &log->warnings)
    if (diagnostic_is_new(warning, &seen))
      print_entry(out, warning, false, seen.keys.count <= MAX_WARNINGS_QUOTED);
  interner_free(&seen);
  if (log->error.message)
    print_entry(out, &log->error, true, true);
  fflush(out->stream);
}

#include "frontend/delimited.h"

#include "core/base/characters.h"

#include <string.h>

static const char no_break_space[] = "\xc2\xa0";

static void advance_to(delimited_reader *in, const char *target) {
  for (; in->next < target; in->next++) {
    if (*in->next == '\n')
      in->where = (position){in->where.file, in->where.line + 1, 1};
    else if (!continues_character(*in->next))
      in->where.column++;
  }
}

static size_t blank_bytes(const char *start, const char *end) {
  if (start < end && strchr(" \t\n", *start))
    return 1;
  return end - start >= 2 && memcmp(start, no_break_space, 2) == 0 ? 2 : 0;
}

static char *copy_trimmed(arena *into, const char *start, const char *end) {
  while (blank_bytes(start, end))
    start += blank_bytes(start, end);
  const char *last = start;
  for (const char *at = start; at < end;) {
    const size_t blank = blank_bytes(at, end);
    at += blank ? blank : 1;
    if (!blank)
      last = at;
  }
  return arena_copy_prefix(into, start, (size_t)(last - start));
}

static const char *end_of_plain_cell(const char *start, char delimiter) {
  return start + strcspn(start, (const char[]){delimiter, '\n', '\0'});
}

/* NULL unless the cell at `start` is wholly quoted. */
static const char *closing_quote(const char *start, char delimiter) {
  if (*start != '"')
    return NULL;
  const char *quote = strchr(start + 1, '"');
  while (quote && quote[1] == '"')
    quote = strchr(quote + 2, '"');
  if (!quote)
    return NULL;
  const char after = quote[1 + strspn(quote + 1, " ")];
  return after == delimiter || after == '\n' || after == '\0' ? quote : NULL;
}

static char *undouble_quotes(char *text) {
  char *kept = text;
  for (const char *at = text; *at; at += *at == '"' ? 2 : 1)
    *kept++ = *at;
  *kept = '\0';
  return text;
}

static table_cell read_cell(delimited_reader *in, arena *into) {
  advance_to(in, in->next + strspn(in->next, " "));
  const char *start = in->next, *quote = closing_quote(start, in->delimiter);
  const char *end = end_of_plain_cell(quote ? quote : start, in->delimiter);
  const table_cell cell = {quote ? undouble_quotes(copy_trimmed(into, start + 1, quote))
                                 : copy_trimmed(into, start, end),
                           in->where};
  advance_to(in, end);
  return cell;
}

bool delimited_next(delimited_reader *in, arena *into, table_record *record) {
  record->count = 0;
  if (!*in->next)
    return false;
  char after;
  do {
    VECTOR_PUSH(record, read_cell(in, into));
    after = *in->next;
    advance_to(in, in->next + (after != '\0'));
  } while (after == in->delimiter);
  return true;
}

#include "frontend/scanner.h"

#include "core/base/characters.h"
#include "core/base/suggest.h"

#include <inttypes.h>
#include <string.h>

/* Longest first. */
static const char *const operators[] = {"==>", "==", "!=", "<=", ">=", "<<",
                                        ">>",  "&&", "||", "++", "=>", ":="};
static const char no_break_space[] = "\xC2\xA0";

static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static bool is_word_character(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static bool starts_with(const char *text, const char *prefix) {
  return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static void pass(scanner *in, size_t length) {
  for (const char *end = in->rest + length; in->rest < end; in->rest++) {
    if (*in->rest == '\n') {
      in->rest_where.line++;
      in->rest_where.column = 1;
    } else if (!continues_character(*in->rest)) {
      in->rest_where.column++;
    }
  }
}

/* Of the space or comment that starts here. A comment that never ends is left as a symbol. */
static size_t blank_length(const char *text) {
  if (*text == ' ' || (*text >= '\t' && *text <= '\r'))
    return 1;
  if (*text == '#' || starts_with(text, "//"))
    return strcspn(text, "\n");
  if (starts_with(text, "/*")) {
    const char *end = strstr(text + 2, "*/");
    return end ? (size_t)(end + 2 - text) : 0;
  }
  return starts_with(text, no_break_space) ? strlen(no_break_space) : 0;
}

static size_t symbol_length(const char *text) {
  for (size_t i = 0; i < COUNT_OF(operators); i++)
    if (starts_with(text, operators[i]))
      return strlen(operators[i]);
  size_t length = starts_with(text, "/*") ? 2 : 1;
  while (continues_character(text[length]))
    length++;
  return length;
}

static void scan(scanner *in) {
  for (size_t blank; (blank = blank_length(in->rest)) > 0;)
    pass(in, blank);
  lexeme next = {LEXEME_END, in->rest, 0, in->rest_where};
  if (is_word_character(*next.text)) {
    next.kind = is_digit(*next.text) ? LEXEME_NUMBER : LEXEME_NAME;
    const bool dashes = in->dashes_in_names && next.kind == LEXEME_NAME;
    while (is_word_character(next.text[next.length]) || (dashes && next.text[next.length] == '-'))
      next.length++;
  } else if (*next.text) {
    next.kind = LEXEME_SYMBOL;
    next.length = symbol_length(next.text);
  }
  pass(in, next.length);
  in->current = next;
}

scanner scanner_open(const char *file, const char *text, bool dashes_in_names, diagnostics *log) {
  scanner in = {.previous_end = text,
                .rest = text,
                .rest_where = {file, 1, 1},
                .dashes_in_names = dashes_in_names,
                .log = log};
  scan(&in);
  return in;
}

bool lexeme_is(const lexeme *word, const char *text) {
  return starts_with(word->text, text) && word->length == strlen(text);
}

lexeme scanner_take(scanner *in) {
  const lexeme taken = in->current;
  in->previous_end = taken.text + taken.length;
  scan(in);
  return taken;
}

bool scanner_at(const scanner *in, const char *text) {
  return lexeme_is(&in->current, text);
}

bool scanner_second_is(const scanner *in, const char *text) {
  scanner ahead = *in;
  scan(&ahead);
  return scanner_at(&ahead, text);
}

bool scanner_skip(scanner *in, const char *text) {
  const bool is_there = scanner_at(in, text);
  if (is_there)
    scanner_take(in);
  return is_there;
}

void scanner_report_expected(const scanner *in, const char *what) {
  const lexeme *found = &in->current;
  if (found->kind == LEXEME_END)
    diagnostics_set_error(in->log, found->where, "expected %s, but the text ends", what);
  else if (scanner_at(in, "/*"))
    diagnostics_set_error(in->log, found->where, "this comment is never closed");
  else
    diagnostics_set_error(in->log, found->where, "expected %s, found '%.*s'", what,
                          LEXEME_SHOWN(*found));
}

bool scanner_expect(scanner *in, const char *text) {
  if (scanner_skip(in, text))
    return true;
  char *quoted = string_format("'%s'", text);
  scanner_report_expected(in, quoted);
  free(quoted);
  return false;
}

bool scanner_name(scanner *in, const char *what, lexeme *name) {
  if (in->current.kind != LEXEME_NAME)
    return scanner_expected(in, what);
  *name = scanner_take(in);
  return true;
}

bool scanner_decimal(scanner *in, const char *what, uint32_t largest, uint32_t *value) {
  const lexeme *number = &in->current;
  if (number->kind != LEXEME_NUMBER || strspn(number->text, "0123456789") != number->length)
    return scanner_expected(in, what);
  uint64_t sum = 0;
  for (size_t i = 0; i < number->length && sum <= largest; i++)
    sum = 10 * sum + (uint64_t)(number->text[i] - '0');
  if (sum > largest)
    return diagnostics_fail(in->log, number->where, "%.*s is too large: %s is at most %" PRIu32,
                            LEXEME_SHOWN(*number), what, largest);
  *value = (uint32_t)sum;
  scanner_take(in);
  return true;
}

bool scanner_descend(scanner *in) {
  return ++in->nesting <= SCANNER_MAX_NESTING ||
         diagnostics_fail(in->log, in->current.where, "nested more than %d levels deep",
                          SCANNER_MAX_NESTING);
}

void scanner_ascend(scanner *in) {
  in->nesting--;
}

uint32_t lexeme_resolve(const lexeme *name, const interner *known, const char *kind,
                        const char *advice, diagnostics *log) {
  const uint32_t number = interner_find(known, name->text, name->length);
  if (number != NO_INDEX)
    return number;
  name_list names = {0};
  for (uint32_t i = 0; i < known->keys.count; i++)
    VECTOR_PUSH(&names, interner_string(known, i));
  char *typed = string_copy_prefix(name->text, name->length);
  const char *nearest = suggest_nearest(typed, names.items, names.count);
  if (nearest)
    diagnostics_set_error(log, name->where, "unknown %s '%s'; did you mean '%s'?", kind, typed,
                          nearest);
  else
    diagnostics_set_error(log, name->where, "unknown %s '%.*s'%s", kind, LEXEME_SHOWN(*name),
                          advice);
  free(typed);
  VECTOR_FREE(&names);
  return NO_INDEX;
}

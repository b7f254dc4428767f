#include "frontend/p4/syntax/lexer.h"

#include "core/base/characters.h"
#include "frontend/p4/bounds.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  const char *at;
  position where;
  arena *strings;
  diagnostics *log;
} lexer;

bool p4_token_is(const p4_token *token, const char *text) {
  return token->length && *token->text == *text && !strncmp(token->text, text, token->length) &&
         !text[token->length];
}

bool p4_token_among(const p4_token *token, const char *choices) {
  while (*choices) {
    const size_t length = strcspn(choices, " ");
    if (length == token->length && !memcmp(token->text, choices, length))
      return true;
    choices += length + (choices[length] == ' ');
  }
  return false;
}

static void advance(lexer *self, size_t length) {
  for (const char *end = self->at + length; self->at < end; self->at++) {
    self->where.column += !continues_character(*self->at);
    if (*self->at == '\n')
      self->where = (position){self->where.file, self->where.line + 1, 1};
  }
}

static const char *marked_path(const lexer *self, const char *quoted) {
  bytes path = {0};
  for (const char *at = quoted; *at && *at != '"' && *at != '\n'; at++) {
    const bool is_escaped = *at == '\\' && at[1];
    at += is_escaped;
    VECTOR_PUSH(&path, (uint8_t)(is_escaped && *at == 'n' ? '\n' : *at));
  }
  VECTOR_PUSH(&path, 0);
  const char *name = (const char *)path.items;
  name =
      strcmp(name, self->where.file) ? arena_format(self->strings, "%s", name) : self->where.file;
  VECTOR_FREE(&path);
  return name;
}

/* Skips a line marker or a #pragma. */
static bool skip_directive(lexer *self) {
  const char *word = self->at + 1 + strspn(self->at + 1, " ");
  if (self->where.column == 1 && isdigit((unsigned char)*word)) {
    char *rest;
    const uint32_t line = (uint32_t)strtoul(word, &rest, 10);
    if (strncmp(rest, " \"", 2) != 0)
      return false;
    self->where = (position){marked_path(self, rest + 2), line - 1, 1};
  } else if (strncmp(word, "pragma", strlen("pragma")) != 0) {
    return false;
  }
  self->at += strcspn(self->at, "\n");
  return true;
}

static size_t word_length(const char *text) {
  size_t length = 0;
  while (isalnum((unsigned char)text[length]) || text[length] == '_')
    length++;
  return length;
}

static size_t string_length(const char *text) {
  size_t length = 1;
  for (; text[length] && text[length] != '"'; length++)
    length += text[length] == '\\' && text[length + 1];
  return text[length] ? length + 1 : 0;
}

static size_t sign_length(const char *text) {
  static const char *const long_signs[] = {"|+|=", "|-|=", "|+|", "|-|", "&&&", "<<=", "...", "..",
                                           "&&",   "||",   "==",  "!=",  "<=",  "<<",  "++",  "+=",
                                           "-=",   "*=",   "/=",  "%=",  "&=",  "|=",  "^=",  "+:"};
  for (size_t i = 0; i < COUNT_OF(long_signs); i++)
    if (*text == *long_signs[i] && !strncmp(text, long_signs[i], strlen(long_signs[i])))
      return strlen(long_signs[i]);
  size_t length = 1;
  while (continues_character(text[length]))
    length++;
  return length;
}

/* Any other character is a sign too: annotations and skipped code may hold anything. */
static bool read_token(lexer *self, p4_token *token) {
  size_t length = word_length(self->at);
  p4_token_kind kind = isdigit((unsigned char)*self->at) ? P4_TOKEN_NUMBER : P4_TOKEN_WORD;
  if (!length) {
    kind = *self->at == '"' ? P4_TOKEN_STRING : P4_TOKEN_SIGN;
    length = kind == P4_TOKEN_STRING ? string_length(self->at) : sign_length(self->at);
  }
  if (!length)
    return diagnostics_fail(self->log, self->where, "this string never ends");
  *token = (p4_token){kind, (uint32_t)length, self->at, self->where};
  advance(self, length);
  return true;
}

bool p4_lex(const char *path, const char *text, arena *strings, p4_token_list *tokens,
            diagnostics *log) {
  lexer self = {text, {path, 1, 1}, strings, log};
  position end = self.where;
  while (*self.at) {
    if (isspace((unsigned char)*self.at)) {
      advance(&self, 1);
    } else if (*self.at != '#' || !skip_directive(&self)) {
      p4_token token;
      if (tokens->count >= P4_MAX_TOKENS)
        return diagnostics_fail(log, self.where, "the program has more than %d tokens",
                                P4_MAX_TOKENS);
      if (!read_token(&self, &token))
        return false;
      VECTOR_PUSH(tokens, token);
      end = self.where;
    }
  }
  VECTOR_PUSH(tokens, (p4_token){P4_TOKEN_END, 0, "", end});
  return true;
}

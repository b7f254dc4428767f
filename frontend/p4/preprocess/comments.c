/* Blanks what is not P4 and not for cpp, one space for each character, so that columns stay. */
#include "frontend/p4/preprocess/preprocess.h"

#include "core/base/characters.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  const char *at;
  position where;
  bool line_is_blank, in_directive;
  bytes out;
} blanker;

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void pass(blanker *self, bool keep) {
  const bool starts_character = !continues_character(*self->at);
  const uint8_t byte = (uint8_t)*self->at++;
  self->where.column += starts_character;
  if (byte == '\n') {
    self->where.line++;
    self->where.column = 1;
  }
  if (keep || byte == '\n')
    VECTOR_PUSH(&self->out, byte);
  else if (starts_character)
    VECTOR_PUSH(&self->out, ' ');
}

/* A directive goes on after a line end inside a comment. */
static void blank(blanker *self) {
  if (*self->at == '\n' && self->in_directive)
    VECTOR_PUSH(&self->out, '\\');
  pass(self, false);
}

static void blank_rest_of_line(blanker *self) {
  while (*self->at && *self->at != '\n') {
    if (starts_with(self->at, "\\\n"))
      blank(self);
    blank(self);
  }
}

static bool blank_block_comment(blanker *self, diagnostics *log) {
  const char *end = strstr(self->at + 2, "*/");
  if (!end)
    return diagnostics_fail(log, self->where, "this comment never ends");
  while (self->at < end + 2)
    blank(self);
  return true;
}

/* P4's strings may span lines; a directive's may not. */
static void pass_string(blanker *self) {
  pass(self, true);
  while (*self->at && *self->at != '"' && !(self->in_directive && *self->at == '\n')) {
    if (*self->at == '\\' && self->at[1])
      pass(self, true);
    pass(self, true);
  }
  if (*self->at == '"')
    pass(self, true);
}

static bool at_line_marker(const blanker *self) {
  if (!self->line_is_blank || *self->at != '#')
    return false;
  const char *word = self->at + 1 + strspn(self->at + 1, " \t");
  return isdigit((unsigned char)*word) || starts_with(word, "line ");
}

static void pass_code(blanker *self) {
  const char next = *self->at;
  self->in_directive |= next == '#' && self->line_is_blank;
  self->line_is_blank = next == '\n' || (self->line_is_blank && isspace((unsigned char)next));
  self->in_directive &= next != '\n';
  if (next == '\\' && self->at[1] == '\n')
    pass(self, true);
  if (next == '"')
    pass_string(self);
  else
    pass(self, true);
}

char *p4_blank_comments(const char *path, const char *text, diagnostics *log) {
  blanker self = {.at = text, .where = {path, 1, 1}, .line_is_blank = true};
  while (*self.at) {
    if (*self.at == '/' && self.at[1] == '*') {
      if (!blank_block_comment(&self, log)) {
        VECTOR_FREE(&self.out);
        return NULL;
      }
    } else if ((*self.at == '/' && self.at[1] == '/') || at_line_marker(&self)) {
      blank_rest_of_line(&self);
    } else {
      pass_code(&self);
    }
  }
  bytes_append(&self.out, "\n", 2);
  return (char *)self.out.items;
}

/* cpp keeps each token's line but not its column. The words that an output line shares with the
 * start and the end of the user's line go back to their columns; those between come from macros.
 * Only white space changes, and only between words, so the tokens stay cpp's. */
#include "frontend/p4/preprocess/preprocess.h"

#include "core/base/characters.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  const char *text;
  size_t length, column;
} word;

typedef VECTOR(word) word_list;

typedef struct {
  const p4_file_set *set;
  const p4_file *file; /* NULL for a file that cpp found by itself. */
  char *path;
  uint32_t line;
  word_list written, expanded;
  bytes *text;
} restoring;

static bool is_name_character(char next) {
  return isalnum((unsigned char)next) || next == '_' || (unsigned char)next >= 0x80;
}

static bool is_operator_character(char next) {
  return next && strchr("+-*/%&|^~!<>=.:#?@", next);
}

/* A name, a number, a string, a whole run of operator characters, or one other character. */
static const char *word_end(const char *at) {
  if (*at == '"') {
    for (at++; *at != '"' && *at != '\n'; at++)
      at += *at == '\\' && at[1] != '\n';
    return at + (*at == '"');
  }
  bool (*const belongs)(char) = is_name_character(*at) ? is_name_character : is_operator_character;
  const char *end = at;
  while (belongs(*end))
    end++;
  return end == at ? at + 1 : end;
}

static size_t characters_in(const char *text, size_t length) {
  size_t count = 0;
  for (size_t i = 0; i < length; i++)
    count += !continues_character(text[i]);
  return count;
}

static void split_line(const char *line, word_list *words) {
  words->count = 0;
  for (size_t column = 0; line && *line != '\n';) {
    const size_t length = (size_t)(word_end(line) - line);
    if (!isspace((unsigned char)*line))
      VECTOR_PUSH(words, (word){line, length, column});
    column += characters_in(line, length);
    line += length;
  }
}

static bool same_word(const word *first, const word *second) {
  return first->length == second->length && !memcmp(first->text, second->text, first->length);
}

/* Moves to `column`, or as near as still keeps this word apart from the one before it. */
static size_t put_word(const restoring *self, size_t place, size_t at, size_t column) {
  const word *next = &self->expanded.items[place];
  const bool was_apart = place && at && next[-1].text + next[-1].length != next->text;
  for (const size_t start = at; at < column || (at == start && was_apart); at++)
    VECTOR_PUSH(self->text, ' ');
  bytes_append(self->text, next->text, next->length);
  return at + characters_in(next->text, next->length);
}

static void restore_line(restoring *self, const char *line) {
  const p4_file *file = self->file;
  const bool is_known = file && self->line && self->line <= file->line_starts.count;
  split_line(is_known ? file->text + file->line_starts.items[self->line - 1] : line,
             &self->written);
  split_line(line, &self->expanded);
  const word *written = self->written.items, *expanded = self->expanded.items;
  const size_t old_count = self->written.count, count = self->expanded.count;
  const size_t most = old_count < count ? old_count : count;
  size_t head = 0, tail = 0, at = 0;
  while (head < most && same_word(&written[head], &expanded[head]))
    head++;
  while (head + tail < most &&
         same_word(&written[old_count - 1 - tail], &expanded[count - 1 - tail]))
    tail++;
  for (size_t place = 0; place < count - tail; place++)
    at = put_word(self, place, at, place <= head && place < old_count ? written[place].column : 0);
  if (tail && at) {
    p4_append_line_marker(self->text, self->line, self->path);
    at = 0;
  }
  for (; tail; tail--)
    at = put_word(self, count - tail, at, written[old_count - tail].column);
  VECTOR_PUSH(self->text, '\n');
  self->line++;
}

const p4_file *p4_file_by_cpp_name(const p4_file_set *set, const char *name, size_t length) {
  char *end;
  const size_t number = strtoul(name, &end, 10);
  const bool is_ours = length && end == name + length && number < set->files.count;
  return is_ours ? &set->files.items[number] : NULL;
}

static bool follow_marker(restoring *self, const char *line) {
  if (line[0] != '#' || line[1] != ' ' || !isdigit((unsigned char)line[2]))
    return false;
  char *name;
  const uint32_t number = (uint32_t)strtoul(line + 2, &name, 10);
  if (strncmp(name, " \"", 2) != 0)
    return false;
  const size_t length = strcspn(name + 2, "\"\n");
  self->line = number;
  self->file = p4_file_by_cpp_name(self->set, name + 2, length);
  free(self->path);
  self->path = self->file ? string_copy(self->file->path) : string_copy_prefix(name + 2, length);
  p4_append_line_marker(self->text, self->line, self->path);
  return true;
}

void p4_restore_positions(const p4_file_set *set, const char *output, bytes *text) {
  restoring self = {.set = set, .path = string_copy(set->files.items[0].path), .text = text};
  for (const char *line = output; *line; line = strchr(line, '\n') + 1)
    if (!follow_marker(&self, line))
      restore_line(&self, line);
  free(self.path);
  VECTOR_FREE(&self.written);
  VECTOR_FREE(&self.expanded);
}

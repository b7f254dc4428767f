/* Starting cpp costs more than most proofs, so the directives of ordinary include files are carried
 * out here: includes, guards, comparisons of numbers, and macros that stand for plain text.
 * Anything else, and any mistake, makes this give up, and cpp then has the last word. */
#include "core/base/characters.h"
#include "frontend/p4/bounds.h"
#include "frontend/p4/preprocess/preprocess.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  const char *text;
  size_t length;
} span;

typedef struct {
  bool is_defined;
  span body;
} macro;

typedef struct {
  bool is_live, was_taken, had_else;
} conditional;

typedef VECTOR(conditional) conditional_stack;

typedef struct {
  const p4_file_set *set;
  interner names;
  VECTOR(macro) macros;

  size_t scanned;
  unsigned depth;
  bytes *output;
  diagnostics *log;
} expansion;

static bool is_word_character(char next) {
  return isalnum((unsigned char)next) || next == '_';
}

static const char *skip_blanks(const char *at) {
  return at + strspn(at, " \t\f\v");
}

/* Moves past the word and the blanks after it. */
static span take_word(const char **at) {
  span word = {*at, 0};
  while (is_word_character(word.text[word.length]))
    word.length++;
  *at = skip_blanks(word.text + word.length);
  return word;
}

static bool is(span word, const char *text) {
  return word.length == strlen(text) && !memcmp(word.text, text, word.length);
}

static bool is_special_to_cpp(span word) {
  static const char *const prefixes[] = {"__STDC", "__ASSEMBLER", "__FILE",    "__LINE",
                                         "__DATE", "__TIME",      "__COUNTER", "__INCLUDE_LEVEL",
                                         "__has_", "__BASE_FILE", "__VA_",     "_Pragma"};
  for (size_t i = 0; *word.text == '_' && i < COUNT_OF(prefixes); i++)
    if (!strncmp(word.text, prefixes[i], strlen(prefixes[i])))
      return true;
  return false;
}

static bool is_plain_name(span word) {
  return word.length && !isdigit((unsigned char)*word.text) && !is_special_to_cpp(word) &&
         !is(word, "defined") && word.text[word.length] != '$' &&
         (unsigned char)word.text[word.length] < 0x80;
}

static const macro *find_macro(const expansion *self, span name) {
  const uint32_t number = interner_find(&self->names, name.text, name.length);
  return number < self->macros.count && self->macros.items[number].is_defined
             ? &self->macros.items[number]
             : NULL;
}

static bool define(expansion *self, const char *at, bool is_defined) {
  const span name = take_word(&at);
  const uint32_t number = interner_add(&self->names, name.text, name.length);
  const macro made = {is_defined, {at, strcspn(at, "\n")}};
  if (number == self->macros.count)
    VECTOR_PUSH(&self->macros, made);
  self->macros.items[number] = made;
  return is_plain_name(name) && name.text[name.length] != '(' && !memchr(at, '#', made.body.length);
}

static bool take_number(const expansion *self, const char **at, unsigned long *number) {
  enum { MOST_DIGITS = 9 };
  span word = take_word(at);
  const macro *known = find_macro(self, word);
  *number = 0;
  if (!known && is_plain_name(word))
    return true;
  const char *rest = known ? known->body.text : "\n";
  word = known ? take_word(&rest) : word;
  *number = strtoul(word.text, NULL, 10);
  return *rest == '\n' && word.length && word.length <= MOST_DIGITS &&
         strspn(word.text, "0123456789") == word.length && (*word.text != '0' || word.length == 1);
}

/* A number, or two with one comparison between them. */
static bool decide(const expansion *self, const char *at, bool *holds) {
  unsigned long left, right = 0;
  if (!take_number(self, &at, &left))
    return false;
  const span sign = {at, strspn(at, "<>=!")};
  at = skip_blanks(at + sign.length);
  if ((sign.length && !take_number(self, &at, &right)) || *at != '\n')
    return false;
  const struct {
    const char *sign;
    bool holds;
  } answers[] = {{"", left != 0},      {"==", left == right}, {"!=", left != right},
                 {"<", left < right},  {">", left > right},   {"<=", left <= right},
                 {">=", left >= right}};
  for (size_t i = 0; i < COUNT_OF(answers); i++)
    if (is(sign, answers[i].sign)) {
      *holds = answers[i].holds;
      return true;
    }
  return false;
}

static bool is_live(const conditional_stack *open) {
  return !open->count || VECTOR_LAST(open).is_live;
}

static bool open_conditional(const expansion *self, span word, const char *at,
                             conditional_stack *open) {
  const bool outer_is_live = is_live(open);
  bool holds = false, understood = true;
  if (outer_is_live && is(word, "if")) {
    understood = decide(self, at, &holds);
  } else if (outer_is_live) {
    const span name = take_word(&at);
    understood = is_plain_name(name);
    holds = (find_macro(self, name) != NULL) == is(word, "ifdef");
  }
  VECTOR_PUSH(open, (conditional){holds, holds || !outer_is_live, false});
  return understood;
}

static bool continue_conditional(const expansion *self, span word, const char *at,
                                 conditional_stack *open) {
  if (!open->count || (VECTOR_LAST(open).had_else && !is(word, "endif")))
    return false;
  conditional *top = &VECTOR_LAST(open);
  top->is_live = !top->was_taken;
  top->had_else = is(word, "else");
  open->count -= is(word, "endif");
  if (is(word, "elif") && top->is_live && !decide(self, at, &top->is_live))
    return false;
  top->was_taken |= top->is_live;
  return true;
}

static bool obey(expansion *self, const char *at, conditional_stack *open) {
  const span word = take_word(&at);
  if (is(word, "if") || is(word, "ifdef") || is(word, "ifndef"))
    return open_conditional(self, word, at, open);
  if (is(word, "elif") || is(word, "else") || is(word, "endif"))
    return continue_conditional(self, word, at, open);
  if (!is_live(open))
    return strncmp(word.text, "elif", strlen("elif")) != 0;
  return (is(word, "define") || is(word, "undef")) && define(self, at, is(word, "define"));
}

/* cpp reads "1..N" and "0xe+N" as one number, and expands nothing between quotes. */
static bool stands_alone(span line, span word) {
  const char after = word.text[word.length];
  return (word.text == line.text ||
          (!strchr(".+-$", word.text[-1]) && (unsigned char)word.text[-1] < 0x80)) &&
         after != '$' && (unsigned char)after < 0x80 && !memchr(line.text, '"', line.length) &&
         !memchr(line.text, '\'', line.length);
}

static bool copy_text(expansion *self, span line, bool is_body) {
  const char *copied = line.text, *end = line.text + line.length;
  for (const char *at = line.text; at < end;) {
    const span word = take_word(&at);
    at += at == word.text;
    const macro *known = word.length ? find_macro(self, word) : NULL;
    if (is_special_to_cpp(word))
      return false;
    if (!known)
      continue;
    self->scanned += line.length + known->body.length;
    bytes_append(self->output, copied, (size_t)(word.text - copied));
    VECTOR_PUSH(self->output, ' ');
    if (is_body || self->scanned > P4_MAX_TEXT_BYTES || !stands_alone(line, word) ||
        !copy_text(self, known->body, true))
      return false;
    VECTOR_PUSH(self->output, ' ');
    copied = word.text + word.length;
  }
  bytes_append(self->output, copied, (size_t)(end - copied));
  return true;
}

static bool expand_file(expansion *self, uint32_t number);

static bool include(expansion *self, uint32_t from, const p4_include *wanted) {
  if (wanted->file == NO_INDEX)
    return diagnostics_fail(self->log, wanted->where, "%s", wanted->failure);
  if (self->depth >= P4_MAX_INCLUDE_DEPTH)
    return diagnostics_fail(self->log, wanted->where, "includes are nested more than %d deep",
                            P4_MAX_INCLUDE_DEPTH);
  if (self->output->count > P4_MAX_TEXT_BYTES)
    return diagnostics_fail(self->log, wanted->where, "the program expands to more than %d MiB",
                            P4_MAX_TEXT_BYTES >> 20);
  self->depth++;
  const bool expanded = expand_file(self, wanted->file);
  self->depth--;
  text_append(self->output, "# %u \"%u\"\n", wanted->where.line, from);
  return expanded;
}

static bool expand_lines(expansion *self, const char *text, const p4_file *file, uint32_t number) {
  conditional_stack open = {0};
  size_t next_include = 0;
  bool understood = true;
  for (span line = {text, 0}; understood && *line.text; line.text += line.length + 1) {
    line.length = strcspn(line.text, "\n");
    self->scanned += line.length / 8;
    const char *first = skip_blanks(line.text);
    const p4_include *wanted =
        file && next_include < file->includes.count ? &file->includes.items[next_include] : NULL;
    const bool includes = wanted && text + wanted->start == line.text;
    next_include += includes;
    if (includes)
      understood = !is_live(&open) || include(self, number, wanted);
    else if (*first == '#')
      understood = obey(self, skip_blanks(first + 1), &open);
    else if (is_live(&open))
      understood = copy_text(self, line, false);
    VECTOR_PUSH(self->output, '\n');
  }
  understood = understood && !open.count && self->scanned <= P4_MAX_TEXT_BYTES;
  VECTOR_FREE(&open);
  return understood;
}

static bool expand_file(expansion *self, uint32_t number) {
  const p4_file *file = &self->set->files.items[number];

  text_append(self->output, "# 1 \"%u\"\n", number);
  return !strstr(file->text, "\\\n") && !strstr(file->text, "\\ ") &&
         expand_lines(self, file->text, file, number);
}

bool p4_expand_without_cpp(const p4_file_set *set, bytes *output, diagnostics *log) {
  expansion self = {.set = set,

                    .output = output,
                    .log = log};
  const bool expanded = !strchr(set->definitions, '\\') &&
                        expand_lines(&self, set->definitions, NULL, 0) && expand_file(&self, 0);
  interner_free(&self.names);
  VECTOR_FREE(&self.macros);

  return expanded;
}

/* Finds each word's row in the table. option_values.c reads the values. */
#include "cli/options.h"

#include "cli/option_values.h"
#include "core/base/characters.h"
#include "core/base/suggest.h"

#include <string.h>

typedef struct {
  options *parsed;
  const option_origin *origin;
  const char *const *words;
  size_t count, next;
  diagnostics *log;
} word_reader;

/* Takes the message. The error points at the word that was read last. */
static bool fail(const word_reader *in, char *message) {
  if (in->origin->where.file) {
    diagnostics_set_error(in->log, in->origin->where, "%s", message);
  } else if (!in->log->error.message) {
    bytes line = {0};
    uint32_t column = 1;
    for (size_t i = 0; i < in->count; i++) {
      for (const char *at = in->words[i]; i + 1 < in->next && *at; at++)
        column += !continues_character(*at);
      column += i + 1 < in->next;
      bytes_append(&line, in->words[i], strlen(in->words[i]));
      VECTOR_PUSH(&line, i + 1 < in->count ? ' ' : '\0');
    }
    diagnostics_set_error(in->log, (position){"arguments", 1, column}, "%s", message);
    in->log->error.source_line = (char *)line.items;
  }
  free(message);
  return false;
}

static bool is_spelled(const char *name, const char *word, size_t length) {
  return name && strlen(name) == length && memcmp(name, word, length) == 0;
}

static const option_row *find_row(const char *word, size_t length, unsigned scopes) {
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++)
    if ((row->scopes & scopes) &&
        (is_spelled(row->name, word, length) || is_spelled(row->short_name, word, length)))
      return row;
  return NULL;
}

/* `flag` may be a slip, a name with one dash, or the start of a name. */
static const char *nearest_flag(const char *flag, option_scope scope) {
  const char *bare = flag + strspn(flag, "-");
  name_list known = {0};
  const char *completion = NULL;
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++)
    if (row->name && (row->scopes & scope)) {
      VECTOR_PUSH(&known, row->name + 2);
      if (!completion && strlen(bare) > 1 && strncmp(row->name + 2, bare, strlen(bare)) == 0)
        completion = row->name + 2;
    }
  const char *nearest = completion ? completion : suggest_nearest(bare, known.items, known.count);
  VECTOR_FREE(&known);
  return nearest;
}

static bool fail_unknown(const word_reader *in, const char *word, size_t length) {
  const option_scope scope = in->origin->scope;
  if (find_row(word, length, ~0U))
    return fail(in, string_format("%.*s does not apply to %s", (int)length, word,
                                  scope == SCOPE_ROW ? "one row of a manifest" : "this command"));
  char *flag = string_copy_prefix(word, strcspn(word, "="));
  const char *nearest = nearest_flag(flag, scope);
  fail(in, nearest ? string_format("unknown flag '%s'; did you mean --%s?", flag, nearest)
                   : string_format("unknown flag '%s'", flag));
  free(flag);
  return false;
}

static const char *keep_value(const word_reader *in, const option_row *row, const char *value) {
  const char *directory = in->origin->directory;
  const bool is_path = row->kind == VALUE_FILE || row->kind == VALUE_FOLDERS;
  if (is_path && directory && *directory && *value != '/')
    return arena_format(&in->parsed->storage, "%s/%s", directory, value);
  return arena_format(&in->parsed->storage, "%s", value);
}

static bool apply(const word_reader *in, const option_row *row, const char *given) {
  options *parsed = in->parsed;
  const char *value = given ? keep_value(in, row, given) : "";
  char *complaint = option_store(parsed, row, value);
  if (complaint)
    return fail(in, complaint);
  if (row->scopes & SCOPE_ROW)
    VECTOR_PUSH(&parsed->case_words, arena_format(&parsed->storage, "%s%s%s", option_name(row),
                                                  given && row->name ? "=" : "", value));
  return true;
}

/* A value follows "--name=" or "-X" directly, or is the next word. */
static bool read_flag(word_reader *in, const char *word) {
  const bool is_long = word[1] == '-';
  const size_t length = is_long ? strcspn(word, "=") : 2;
  const option_row *row = find_row(word, length, in->origin->scope);
  const char *value = word[length] ? word + length + is_long : NULL;
  if (!row || (!is_long && value && row->kind == VALUE_NONE))
    return fail_unknown(in, word, is_long || !value ? length : strlen(word));
  if (row->kind == VALUE_NONE)
    return value ? fail(in, string_format("%s takes no value", row->name)) : apply(in, row, NULL);
  if (!value && in->next < in->count && strncmp(in->words[in->next], "--", 2) != 0)
    value = in->words[in->next++];
  if (!value || (!*value && row->group != GROUP_PACKET))
    return fail(in, string_format("%.*s needs a value: %s", (int)length, word, row->placeholder));
  return apply(in, row, value);
}

static bool read_operand(const word_reader *in, const char *word) {
  if (in->origin->scope == SCOPE_ROW)
    return fail(in, string_format("'%s' is not a flag; quote a value that has spaces", word));
  VECTOR_PUSH(&in->parsed->operands, arena_format(&in->parsed->storage, "%s", word));
  return true;
}

bool options_parse(options *parsed, const option_origin *origin, const char *const *words,
                   size_t count, diagnostics *log) {
  word_reader in = {parsed, origin, words, count, 0, log};
  bool all_good = true, flags_ended = false;
  while (in.next < count) {
    const char *word = words[in.next++];
    if (flags_ended || word[0] != '-' || !word[1])
      all_good &= read_operand(&in, word);
    else if (strcmp(word, "--") == 0)
      flags_ended = true;
    else
      all_good &= read_flag(&in, word);
  }
  return all_good;
}

void options_free(options *parsed) {
  for (size_t i = 0; i < option_row_count; i++)
    option_release(parsed, &option_rows[i]);
  VECTOR_FREE(&parsed->operands);
  VECTOR_FREE(&parsed->case_words);
  arena_free(&parsed->storage);
  *parsed = (options){0};
}

read_options options_for_reading(const options *parsed, side which) {
  const char *own = parsed->side_parser_names[which];
  return (read_options){.parser_name = own ? own : parsed->parser_name,
                        .done_state = parsed->done_state};
}

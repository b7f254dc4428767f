#include "cli/sweep/row_case.h"

#include <stdio.h>
#include <string.h>

bool row_case_flags(const manifest *cases, uint32_t row, const options *sweep_flags, options *flags,
                    diagnostics *log) {
  const manifest_row *given = &cases->rows.items[row];
  if (given->fault)
    return diagnostics_fail(log, given->fault_at, "%s", given->fault);
  const name_list *common = &sweep_flags->case_words;
  const option_origin in_row = {SCOPE_ROW, cases->folder, given->options_at};
  return options_parse(flags, &(option_origin){.scope = SCOPE_ROW}, common->items, common->count,
                       log) &&
         options_parse(flags, &in_row, given->options.items, given->options.count, log);
}

static bool starts_with_flag(const char *word, const char *name) {
  const size_t length = strlen(name);
  return strncmp(word, name, length) == 0 && (word[length] == '=' || !word[length]);
}

/* -I and -D have no long name, and are left out: their effect is in the files' text. */
static bool bears_on_verdict(const char *word) {
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++)
    if (row->name && (row->scopes & SCOPE_ROW) && starts_with_flag(word, row->name))
      return row->group != GROUP_ENGINE || row->offset == offsetof(options, certify);
  return false;
}

static case_digest in_hex(digest value) {
  case_digest result;
  for (size_t i = 0; i < sizeof value.bytes; i++)
    snprintf(result.text + 2 * i, 3, "%02x", value.bytes[i]);
  return result;
}

case_digest row_case_digest(const options *flags, const loaded_file *const files[2]) {
  bytes meaning = {0};
  EACH_SIDE (which) {
    VECTOR_PUSH(&meaning, (uint8_t)files[which]->input.format);
    bytes_append(&meaning, &files[which]->content, sizeof(digest));
  }
  VECTOR_EACH (word, &flags->case_words)
    if (bears_on_verdict(*word))
      bytes_append(&meaning, *word, strlen(*word) + 1);
  const digest result = digest_of(meaning.items, meaning.count);
  VECTOR_FREE(&meaning);
  return in_hex(result);
}

case_digest row_case_error_digest(const char *message) {
  return in_hex(digest_of(message, strlen(message)));
}

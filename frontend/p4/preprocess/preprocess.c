/* From a file to preprocessed text with the user's own positions. */
#include "frontend/p4/preprocess/preprocess.h"

#include "core/base/characters.h"
#include "frontend/p4/p4.h"

#include <inttypes.h>
#include <string.h>

void p4_append_line_marker(bytes *text, uint32_t line, const char *path) {
  text_append(text, "\n# %" PRIu32 " \"", line);
  for (const char *at = path; *at; at++) {
    if (*at == '"' || *at == '\\' || *at == '\n')
      VECTOR_PUSH(text, '\\');
    VECTOR_PUSH(text, (uint8_t)(*at == '\n' ? 'n' : *at));
  }
  bytes_append(text, "\"\n", 2);
}

static bool expand_files(const p4_file_set *set, const load_options *options, bytes *text,
                         diagnostics *log) {
  bytes output = {0};
  bool expanded = p4_expand_without_cpp(set, &output, log);
  if (!expanded && !log->error.message) {
    output.count = 0;
    expanded = p4_run_cpp(set, options, &output, log);
  }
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
      p4_gather_files(path, text, options, &set, log) && expand_files(&set, options, &result, log);
  p4_file_set_free(&set);
  VECTOR_PUSH(&result, 0);
  if (!done)
    VECTOR_FREE(&result);
  return (char *)result.items;
}

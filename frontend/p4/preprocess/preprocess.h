/* The steps of preprocessing. This code finds and decodes every included file itself, so that the
 * system's cpp sees only UTF-8 and none of the user's paths or definitions as arguments. */
#ifndef LEAPWISE_FRONTEND_P4_PREPROCESS_PREPROCESS_H
#define LEAPWISE_FRONTEND_P4_PREPROCESS_PREPROCESS_H

#include "core/base/interner.h"
#include "frontend/frontend.h"

typedef struct {
  size_t start, end; /* The directive in the file's text, without its last line end. */
  position where;
  const char *name;
  bool is_quoted;
  uint32_t file; /* NO_INDEX if it cannot be read, which is an error only if cpp gets there. */
  const char *failure;
} p4_include;

typedef struct {
  const char *path;
  char *text; /* Comments are blanked; every token keeps its line and column. */
  bool is_built_in;
  VECTOR(p4_include) includes;
  index_list line_starts;
} p4_file;

/* A program's files; the first is the one that the user named. A zeroed set is empty. */
typedef struct {
  VECTOR(p4_file) files;
  const char *definitions; /* The -D flags, as lines of #define. */
  bool has_computed_include;
  interner identities;
  arena strings;
} p4_file_set;

bool p4_gather_files(const char *path, const char *text, const load_options *options,
                     p4_file_set *set, diagnostics *log);
void p4_file_set_free(p4_file_set *set);

/* Returns the text of <core.p4> and the like, which the caller frees, or NULL for another name. */
char *p4_built_in_include(const char *name);

/* Returns a copy, which the caller frees, with spaces for comments and
 * line markers; or NULL with an error. */
char *p4_blank_comments(const char *path, const char *text, diagnostics *log);

/* Appends cpp's output, in which file number N goes by the name "N". */
bool p4_run_cpp(const p4_file_set *set, const load_options *options, bytes *output,
                diagnostics *log);
/* Appends the same tokens on the same lines, or gives up. Only a sure error is logged. */
bool p4_expand_without_cpp(const p4_file_set *set, bytes *output, diagnostics *log);

/* Appends `output` with the files' real names, and with tokens back in their columns. */
void p4_restore_positions(const p4_file_set *set, const char *output, bytes *text);
/* The file that cpp calls `name`, or NULL. */
const p4_file *p4_file_by_cpp_name(const p4_file_set *set, const char *name, size_t length);

void p4_append_line_marker(bytes *text, uint32_t line, const char *path);

#endif

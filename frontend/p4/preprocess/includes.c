/* Finds, decodes and lists every file that a program may include. */
#include "core/base/characters.h"
#include "frontend/p4/bounds.h"
#include "frontend/p4/preprocess/preprocess.h"
#include "frontend/text.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
  p4_file_set *set;
  const load_options *options;
  size_t total_bytes;
  diagnostics *log;
} gathering;

/* Notes the directive whose '#' is at `hash`, if it includes a file by a literal name. */
static void note_directive(p4_file_set *set, p4_file *file, const char *line, const char *hash) {
  const char *word = hash + 1 + strspn(hash + 1, " \t");
  if (strncmp(word, "include", strlen("include")) != 0)
    return;
  const char *open = word + strlen("include");
  open += strspn(open, " \t");
  const bool is_quoted = *open == '"', is_literal = is_quoted || *open == '<';
  const size_t length = is_literal ? strcspn(open + 1, is_quoted ? "\"\n" : ">\n") : 0;
  if (!length || open[1 + length] == '\n') {
    set->has_computed_include = true;
    return;
  }
  const position where = {file->path, (uint32_t)file->line_starts.count,
                          (uint32_t)(open - line) + 1};
  VECTOR_PUSH(&file->includes,
              (p4_include){.start = (size_t)(line - file->text),
                           .end = (size_t)(strchr(open, '\n') - file->text),
                           .where = where,
                           .name = arena_copy_prefix(&set->strings, open + 1, length),
                           .is_quoted = is_quoted});
}

static void scan_lines(p4_file_set *set, p4_file *file) {
  for (const char *line = file->text; *line; line = strchr(line, '\n') + 1) {
    VECTOR_PUSH(&file->line_starts, (uint32_t)(line - file->text));
    const char *first = line + strspn(line, " \t\f\v");
    if (*first == '#')
      note_directive(set, file, line, first);
  }
}

static bool add_file(gathering *self, const char *identity, const char *path, const char *text,
                     diagnostics *log) {
  p4_file_set *set = self->set;
  self->total_bytes += strlen(text);
  if (self->total_bytes > P4_MAX_TEXT_BYTES || set->files.count >= P4_MAX_FILES)
    return diagnostics_fail(self->log, (position){path, 0, 0},
                            "the program is too large: the limits are %d files and %d MiB",
                            P4_MAX_FILES, P4_MAX_TEXT_BYTES >> 20);
  p4_file file = {.path = arena_format(&set->strings, "%s", path),
                  .text = p4_blank_comments(path, text, log),
                  .is_built_in = identity[0] == '<'};
  if (!file.text)
    return false;
  scan_lines(set, &file);
  interner_add_string(&set->identities, identity);
  VECTOR_PUSH(&set->files, file);
  return true;
}

/* The same for every path to one file. NULL if there is no regular file there. */
static const char *identity_of(p4_file_set *set, const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return NULL;
  return arena_format(&set->strings, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

static const char *find_on_disk(const gathering *self, const p4_file *from,
                                const p4_include *wanted) {
  p4_file_set *set = self->set;
  if (wanted->name[0] == '/')
    return identity_of(set, wanted->name) ? wanted->name : NULL;
  if (wanted->is_quoted && !from->is_built_in) {
    const char *slash = strrchr(from->path, '/');
    const int length = slash ? (int)(slash + 1 - from->path) : 0;
    const char *path = arena_format(&set->strings, "%.*s%s", length, from->path, wanted->name);
    if (identity_of(set, path))
      return path;
  }
  VECTOR_EACH (directory, &self->options->include_directories) {
    const char *path =
        arena_format(&set->strings, "%s/%s", **directory ? *directory : ".", wanted->name);
    if (identity_of(set, path))
      return path;
  }
  return NULL;
}

static void resolve(gathering *self, const p4_file *from, p4_include *wanted) {
  p4_file_set *set = self->set;
  const char *path = find_on_disk(self, from, wanted);
  const char *identity = path ? identity_of(set, path) : NULL;
  const bool is_on_disk = identity != NULL;
  if (!is_on_disk)
    path = identity = arena_format(&set->strings, "<%s>", wanted->name);
  wanted->file = interner_find_string(&set->identities, identity);
  if (wanted->file != NO_INDEX)
    return;
  diagnostics trouble = {0};
  char *text = is_on_disk ? text_read(path, &trouble) : p4_built_in_include(wanted->name);
  if (text && add_file(self, identity, path, text, &trouble))
    wanted->file = (uint32_t)set->files.count - 1;
  else if (trouble.error.message)
    wanted->failure =
        arena_format(&set->strings, "cannot include '%s': %s", wanted->name, trouble.error.message);
  else
    wanted->failure = arena_format(
        &set->strings, "cannot find the include file '%s'; name its folder with -I", wanted->name);
  free(text);
  diagnostics_free(&trouble);
}

static bool append_definition(const char *definition, bytes *text, diagnostics *log) {
  const size_t name_length = strcspn(definition, "="), length = strlen(definition);
  size_t word = 0;
  while (isalnum((unsigned char)definition[word]) || definition[word] == '_')
    word++;
  if (!word || isdigit((unsigned char)*definition) ||
      (word != name_length && definition[word] != '(') || strpbrk(definition, "\n\r"))
    return diagnostics_fail(log, NO_POSITION, "-D needs NAME or NAME=VALUE on one line, not '%s'",
                            definition);
  char *value =
      p4_blank_comments("-D", name_length < length ? definition + name_length + 1 : "1", log);
  if (value) /* The extra line end stops a final backslash from joining lines. */
    text_append(text, "#define %.*s %s\n", (int)name_length, definition, value);
  const bool appended = value != NULL;
  free(value);
  return appended;
}

static bool gather_definitions(const gathering *self) {
  bytes text = {0};
  bool gathered = true;
  VECTOR_EACH (definition, &self->options->definitions)
    gathered = gathered && append_definition(*definition, &text, self->log);
  self->set->definitions =
      arena_copy_prefix(&self->set->strings, (const char *)text.items, text.count);
  VECTOR_FREE(&text);
  return gathered;
}

bool p4_gather_files(const char *path, const char *text, const load_options *options,
                     p4_file_set *set, diagnostics *log) {
  gathering self = {set, options, 0, log};
  const char *identity = identity_of(set, path);
  if (!gather_definitions(&self) || !add_file(&self, identity ? identity : "main", path, text, log))
    return false;
  for (size_t i = 0; i < set->files.count; i++) {
    const p4_file from = set->files.items[i]; /* A copy, since resolving grows the list. */
    VECTOR_EACH (wanted, &from.includes) {
      resolve(&self, &from, wanted);
      if (self.total_bytes > P4_MAX_TEXT_BYTES || log->error.message)
        return false;
    }
  }
  return true;
}

void p4_file_set_free(p4_file_set *set) {
  VECTOR_EACH (file, &set->files) {
    free(file->text);
    VECTOR_FREE(&file->includes);
    VECTOR_FREE(&file->line_starts);
  }
  VECTOR_FREE(&set->files);
  interner_free(&set->identities);
  arena_free(&set->strings);
}

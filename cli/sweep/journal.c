#include "cli/sweep/journal.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char *key_of(const char *name, const char *case_digest) {
  return string_format("%s %s", case_digest ? case_digest : "", name);
}

static bool fail_system(const journal *self, const char *action, diagnostics *log) {
  return diagnostics_fail(log, (position){self->path, 0, 0}, "cannot %s: %s", action,
                          strerror(errno));
}

static void remember(journal *self, char *key, row_result result) {
  const uint32_t number = interner_add_string(&self->keys, key);
  free(key);
  if (number == self->results.count)
    VECTOR_PUSH(&self->results, (row_result){0});
  row_result_free(&self->results.items[number]);
  self->results.items[number] = result;
}

static bool take_object(journal *self, const json_t *object, position where, diagnostics *log) {
  if (json_integer_value(json_object_get(object, "format")) > JOURNAL_FORMAT)
    return diagnostics_fail(log, where, "these results were written by a later release");
  const char *name = json_string_value(json_object_get(object, "name"));
  row_result result = row_result_from_json(object);
  const bool is_result = result.is_known;
  /* One with no name is the error of a sweep that could not start, as --json prints it. */
  if (is_result && name)
    remember(self, key_of(name, json_string_value(json_object_get(object, "digest"))), result);
  else
    row_result_free(&result);
  return is_result || diagnostics_fail(log, where, "this line is not the result of a sweep's row");
}

static bool take_line(journal *self, const char *line, size_t length, position where,
                      diagnostics *log) {
  if (strspn(line, " \t\r\n") == length)
    return true;
  json_t *object = json_loadb(line, length, 0, NULL);
  const bool is_torn = line[length - 1] != '\n';
  bool is_good;
  /* A machine that crashes can leave zeros where the last data should be. */
  if (!object && is_torn && (line[0] == '{' || (line[0] == '\0' && where.line > 1)))
    is_good = ftruncate(fileno(self->file), ftello(self->file) - (off_t)length) == 0 ||
              fail_system(self, "drop its unfinished last line", log);
  else
    is_good =
        take_object(self, object, where, log) &&
        (!is_torn || write(fileno(self->file), "\n", 1) == 1 || fail_system(self, "write", log));
  json_decref(object);
  return is_good;
}

static bool read_lines(journal *self, diagnostics *log) {
  char *line = NULL;
  size_t capacity = 0;
  position where = {self->path, 1, 1};
  bool is_good = true;
  for (ssize_t length; is_good && (length = getline(&line, &capacity, self->file)) > 0;
       where.line++)
    is_good = take_line(self, line, (size_t)length, where, log);
  free(line);
  return is_good && (!ferror(self->file) || fail_system(self, "read", log));
}

bool journal_open(journal *self, const char *path, FILE *json_output, diagnostics *log) {
  *self = (journal){.path = path, .file = fopen(path, "a+e")};
  struct stat own, output;
  if (!self->file || fstat(fileno(self->file), &own) != 0)
    return fail_system(self, "open", log);
  self->is_json_output = json_output && fstat(fileno(json_output), &output) == 0 &&
                         own.st_dev == output.st_dev && own.st_ino == output.st_ino;
  return !S_ISREG(own.st_mode) || (read_lines(self, log) && fseek(self->file, 0, SEEK_END) == 0);
}

static uint32_t find_number(const journal *self, const json_t *name, const char *case_digest) {
  char *key = key_of(json_string_value(name), case_digest);
  const uint32_t number = interner_find_string(&self->keys, key);
  free(key);
  return number;
}

row_result journal_find(const journal *self, const char *name, const char *case_digest) {
  json_t *as_recorded = json_text(name);
  uint32_t number = find_number(self, as_recorded, case_digest);
  if (number == NO_INDEX)
    number = find_number(self, as_recorded, NULL);
  json_decref(as_recorded);
  if (number == NO_INDEX || self->results.items[number].outcome == VERDICT_UNDECIDED)
    return (row_result){0};
  row_result copy = self->results.items[number];
  copy.is_resumed = true;
  copy.summary = string_copy(copy.summary);
  copy.packet = copy.packet ? string_copy(copy.packet) : NULL;
  return copy;
}

bool journal_record(journal *self, const json_t *line, diagnostics *log) {
  if (!self->file || self->is_json_output)
    return true;
  json_print_line(self->file, line);
  return !ferror(self->file) || fail_system(self, "write", log);
}

void journal_close(journal *self) {
  if (self->file)
    fclose(self->file); /* Every line was flushed and checked as it was written. */
  VECTOR_EACH (result, &self->results)
    row_result_free(result);
  VECTOR_FREE(&self->results);
  interner_free(&self->keys);
}

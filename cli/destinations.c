#include "cli/destinations.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>

static bool is_same_file(const char *first, const char *second) {
  struct stat one, other;
  if (stat(first, &one) != 0 || stat(second, &other) != 0)
    return strcmp(first, second) == 0;
  return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/* 0, or the errno value that writing would give. */
static int find_obstacle(const char *file) {
  struct stat status;
  if (stat(file, &status) == 0)
    return S_ISDIR(status.st_mode) ? EISDIR : 0;
  if (errno != ENOENT)
    return errno;
  char *copy = string_copy(file);
  const int obstacle = stat(dirname(copy), &status) == 0 ? 0 : errno;
  free(copy);
  return obstacle;
}

static bool check_file(const char *flag, const char *file, const name_list *taken,
                       diagnostics *log) {
  const position where = {file, 0, 0};
  VECTOR_EACH (other, taken)
    if (is_same_file(file, *other))
      return diagnostics_fail(log, where, "%s would overwrite a file that this command uses", flag);
  const int obstacle = find_obstacle(file);
  return !obstacle ||
         diagnostics_fail(log, where, "cannot write the file of %s: %s", flag, strerror(obstacle));
}

bool destinations_check(const options *flags, option_scope scope, diagnostics *log) {
  name_list taken = {0};
  VECTOR_EACH (operand, &flags->operands)
    VECTOR_PUSH(&taken, *operand);
  bool all_good = true;
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++) {
    if (row->kind != VALUE_FILE || row->group == GROUP_PACKET || !(row->scopes & scope))
      continue;
    const char *file;
    memcpy(&file, (const char *)flags + row->offset, sizeof file);
    if (file) {
      all_good &= check_file(row->name, file, &taken, log);
      VECTOR_PUSH(&taken, file);
    }
  }
  VECTOR_FREE(&taken);
  return all_good;
}

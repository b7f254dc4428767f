/* Errors and warnings about users' input. Library code collects them; only cli/ prints them. */
#ifndef LEAPWISE_CORE_BASE_DIAGNOSTIC_H
#define LEAPWISE_CORE_BASE_DIAGNOSTIC_H

#include "core/base/vector.h"

#include <stdbool.h>

/* Lines and columns count from 1, columns in characters; 0 means unknown. `file` is borrowed and
 * may be NULL. */
typedef struct {
  const char *file;
  uint32_t line, column;
} position;

#define NO_POSITION ((position){NULL, 0, 0})

typedef struct {
  char *file; /* NULL if the message is about no file. */
  uint32_t line, column;
  char *message;
  char *source_line; /* Set only where `file` is not readable, as for a formula in a flag. */
} diagnostic;

/* Owns its strings. A zeroed value is empty. */
typedef struct {
  diagnostic error; /* The first one; its message is NULL if there was none. */
  VECTOR(diagnostic) warnings;
} diagnostics;

void diagnostics_set_error(diagnostics *log, position where, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Always false, so that a caller can return it. */
#define diagnostics_fail(...) (diagnostics_set_error(__VA_ARGS__), false)
void diagnostics_warn(diagnostics *log, position where, const char *format, ...) PRINTF_LIKE(3, 4);
void diagnostics_free(diagnostics *log);

#endif

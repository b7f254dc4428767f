#include "core/base/diagnostic.h"

static diagnostic diagnostic_at(position where, char *message) {
  return (diagnostic){.file = where.file ? string_copy(where.file) : NULL,
                      .line = where.line,
                      .column = where.column,
                      .message = message};
}

static void diagnostic_free(diagnostic *entry) {
  free(entry->file);
  free(entry->message);
  free(entry->source_line);
  *entry = (diagnostic){0};
}

void diagnostics_set_error(diagnostics *log, position where, const char *format, ...) {
  if (log->error.message)
    return;
  va_list arguments;
  va_start(arguments, format);
  log->error = diagnostic_at(where, string_vformat(format, arguments));
  va_end(arguments);
}

void diagnostics_warn(diagnostics *log, position where, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  VECTOR_PUSH(&log->warnings, diagnostic_at(where, string_vformat(format, arguments)));
  va_end(arguments);
}

void diagnostics_free(diagnostics *log) {
  diagnostic_free(&log->error);
  VECTOR_EACH (warning, &log->warnings)
    diagnostic_free(warning);
  VECTOR_FREE(&log->warnings);
}

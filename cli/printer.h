/* Text for a terminal or a log. Everything printed is escaped, line ends included, so that no name
 * or path can act as a control sequence or forge a line. */
#ifndef LEAPWISE_CLI_PRINTER_H
#define LEAPWISE_CLI_PRINTER_H

#include "cli/options.h"
#include "core/base/interner.h"

#include <stdio.h>

typedef enum { STYLE_PLAIN, STYLE_STRONG, STYLE_FAINT, STYLE_GOOD, STYLE_BAD, STYLE_WARY } style;

typedef struct {
  FILE *stream;
  bool colour;
} printer;

printer printer_on(FILE *stream, colour_mode mode);
bool printer_is_terminal(const printer *out); /* One that can redraw a line. */

void print_styled(const printer *out, style look, const char *format, ...) PRINTF_LIKE(3, 4);
void print_text(const printer *out, const char *format, ...) PRINTF_LIKE(2, 3);
void print_line(const printer *out, const char *format, ...) PRINTF_LIKE(2, 3);
void print_newline(const printer *out);
/* A paragraph, broken at spaces. The cursor is at `column`; later lines start at `indent`. */
void print_wrapped(const printer *out, size_t column, size_t indent, const char *text);

/* The warnings and then the error, each with its position, source line and caret. */
void print_diagnostics(const printer *out, const diagnostics *log);
/* Adds it to `seen`. A file that stands on both sides gives each of its warnings twice. */
bool diagnostic_is_new(const diagnostic *entry, interner *seen);

/* The caller frees these. */
char *diagnostic_describe(const diagnostic *entry); /* "FILE:LINE:COLUMN: message" */
char *printable(const char *text);                  /* As it would be printed: valid UTF-8. */
char *size_describe(uint64_t byte_count);           /* "12.5 MiB" */

size_t printed_width(const char *text); /* In characters, once escaped. */

static inline const char *plural(uint64_t count) {
  return count == 1 ? "" : "s";
}

#endif

#include "cli/printer.h"

#include "core/base/characters.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { PAGE_WIDTH = 100 };

/* mpirun gives each rank a pseudo-terminal, even where its own output goes to a file. */
bool printer_is_terminal(const printer *out) {
  const char *kind = getenv("TERM");
  return isatty(fileno(out->stream)) && !(kind && strcmp(kind, "dumb") == 0) &&
         !getenv("OMPI_COMM_WORLD_SIZE");
}

printer printer_on(FILE *stream, colour_mode mode) {
  printer out = {stream, mode == COLOUR_ALWAYS};
  const char *refusal = getenv("NO_COLOR");
  if (mode == COLOUR_AUTO && !(refusal && *refusal))
    out.colour = printer_is_terminal(&out);
  return out;
}

/* Line separators, the marks that reorder text, and what XML forbids. */
static bool is_disruptive(uint32_t code) {
  return (code >= 0x80 && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

char *printable(const char *text) {
  bytes shown = {0};
  while (*text) {
    const character next = character_at(text);
    if (next.code == '\n' || next.code == '\t')
      text_append(&shown, next.code == '\n' ? "\\n" : "\\t");
    else if (!next.is_valid || next.code < ' ' || next.code == 0x7F)
      text_append(&shown, "\\x%02" PRIx32, next.code);
    else if (is_disruptive(next.code))
      text_append(&shown, "\\u%04" PRIx32, next.code);
    else
      bytes_append(&shown, text, next.length);
    text += next.length;
  }
  return text_take(&shown);
}

size_t printed_width(const char *text) {
  char *shown = printable(text);
  size_t width = 0;
  for (const char *at = shown; *at; at += character_at(at).length)
    width++;
  free(shown);
  return width;
}

PRINTF_LIKE(3, 0)
static void print_formatted(const printer *out, style look, const char *format, va_list arguments) {
  static const char *const codes[] = {[STYLE_STRONG] = "1",
                                      [STYLE_FAINT] = "2",
                                      [STYLE_GOOD] = "1;32",
                                      [STYLE_BAD] = "1;31",
                                      [STYLE_WARY] = "1;33"};
  char *text = string_vformat(format, arguments), *shown = printable(text);
  if (out->colour && look != STYLE_PLAIN)
    fprintf(out->stream, "\033[%sm%s\033[0m", codes[look], shown);
  else
    fputs(shown, out->stream);
  free(text);
  free(shown);
}

void print_styled(const printer *out, style look, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_formatted(out, look, format, arguments);
  va_end(arguments);
}

void print_text(const printer *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_formatted(out, STYLE_PLAIN, format, arguments);
  va_end(arguments);
}

void print_line(const printer *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_formatted(out, STYLE_PLAIN, format, arguments);
  va_end(arguments);
  print_newline(out);
}

void print_newline(const printer *out) {
  fputc('\n', out->stream);
}

void print_wrapped(const printer *out, size_t column, size_t indent, const char *text) {
  for (bool is_first = true; *text; is_first = false) {
    const size_t length = strcspn(text, " ");
    char *word = string_copy_prefix(text, length);
    const size_t width = printed_width(word);
    if (!is_first && column + 1 + width > PAGE_WIDTH) {
      fprintf(out->stream, "\n%*s", (int)indent, "");
      column = indent;
    } else if (!is_first) {
      fputc(' ', out->stream);
      column++;
    }
    print_text(out, "%s", word);
    free(word);
    column += width;
    text += length + (text[length] == ' ');
  }
  print_newline(out);
}

char *size_describe(uint64_t byte_count) {
  static const char *const units[] = {"KiB", "MiB", "GiB", "TiB"};
  double amount = (double)byte_count / 1024;
  size_t unit = 0;
  for (; amount >= 1024 && unit + 1 < COUNT_OF(units); unit++)
    amount /= 1024;
  return string_format("%.1f %s", amount, units[unit]);
}

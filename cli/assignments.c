#include "cli/assignments.h"

#include "core/base/suggest.h"
#include "frontend/numeral.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static bool read_value(const char *text, mpz_ptr value) {
  if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0) {
    mpz_set_ui(value, *text == 't');
    return true;
  }
  const int base = strncasecmp(text, "0x", 2) == 0 ? 16 : strncasecmp(text, "0b", 2) == 0 ? 2 : 10;
  const char *digits = base == 10 ? text : text + 2;
  return numeral_read(digits, strlen(digits), base, value) > 0;
}

static bool is_named(const cell *fixed, const char *name) {
  VECTOR_EACH (alias, &fixed->aliases)
    if (strcmp(*alias, name) == 0)
      return true;
  return strcmp(fixed->name, name) == 0;
}

static bool fail_unknown(const automaton *parser, const char *name, diagnostics *log) {
  name_list known = {0};
  VECTOR_EACH (fixed, &parser->cells)
    VECTOR_PUSH(&known, fixed->name);
  const char *nearest = suggest_nearest(name, known.items, known.count);
  VECTOR_FREE(&known);
  return diagnostics_fail(log, NO_POSITION,
                          "--set: the parser has no input or uninitialised value '%s'%s%s%s", name,
                          nearest ? "; did you mean '" : "; show --verbose lists them",
                          nearest ? nearest : "", nearest ? "'?" : "");
}

static bool assign(const automaton *parser, const char *name, const char *text, value_list *cells,
                   diagnostics *log) {
  bool found = false;
  for (size_t i = 0; i < parser->cells.count; i++) {
    const cell *fixed = &parser->cells.items[i];
    if (!is_named(fixed, name))
      continue;
    found = true;
    if (!read_value(text, &cells->items[i]))
      return diagnostics_fail(log, NO_POSITION,
                              "--set %s: '%s' is not a value such as 17, 0x11, 0b10001 or true",
                              name, text);
    if (mpz_sizeinbase(&cells->items[i], 2) > fixed->width)
      return diagnostics_fail(log, NO_POSITION, "--set %s: %s does not fit a width of %" PRIu32,
                              name, text, fixed->width);
  }
  return found || fail_unknown(parser, name, log);
}

static char *copy_trimmed(const char *start, const char *end) {
  start += strspn(start, " ");
  while (end > start && end[-1] == ' ')
    end--;
  return string_copy_prefix(start, (size_t)(end - start));
}

bool assignments_apply(const automaton *parser, const name_list *assignments, value_list *cells,
                       diagnostics *log) {
  value_list_append_zeros(cells, parser->cells.count);
  VECTOR_EACH (assignment, assignments) {
    const char *equals = strrchr(*assignment, '=');
    if (!equals)
      return diagnostics_fail(log, NO_POSITION, "--set takes NAME=VALUE, not '%s'", *assignment);
    char *name = copy_trimmed(*assignment, equals);
    char *value = copy_trimmed(equals + 1, strchr(equals, '\0'));
    const bool assigned = assign(parser, name, value, cells, log);
    free(name);
    free(value);
    if (!assigned)
      return false;
  }
  return true;
}

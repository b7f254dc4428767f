/* Tells a file's format and hands it to that format's reader. */
#include "frontend/frontend.h"
#include "frontend/p4/p4.h"
#include "frontend/p4a/p4a.h"
#include "frontend/parsergen/parsergen.h"
#include "frontend/text.h"

#include <string.h>
#include <strings.h>

typedef struct {
  parser_format format;
  const char *extension; /* Or NULL. */
  bool (*recognises)(const char *text);
  /* Returns the text to keep, which the caller frees, or NULL with an error. May be NULL. */
  char *(*preprocess)(const char *path, const char *text, const load_options *options,
                      diagnostics *log);
  bool (*read)(const source *input, const read_options *options, automaton_list *parsers,
               diagnostics *log);
} format_row;

/* Content is tried in this order. */
static const format_row formats[] = {
    {FORMAT_P4A, ".p4a", p4a_recognises, NULL, p4a_read},
    {FORMAT_TCAM, ".tcam", table_recognises, NULL, table_read},
    {FORMAT_PARSE_GRAPH, NULL, graph_recognises, NULL, graph_read},
    {FORMAT_P4, ".p4", p4_recognises, p4_preprocess, p4_read},
};

static const format_row *format_of(const char *path, const char *text) {
  const char *extension = strrchr(path, '.');
  for (size_t i = 0; extension && i < COUNT_OF(formats); i++)
    if (formats[i].extension && strcasecmp(extension, formats[i].extension) == 0)
      return &formats[i];
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (formats[i].recognises(text))
      return &formats[i];
  return NULL;
}

static void refuse_format(const char *path, const char *text, diagnostics *log) {
  const bool is_blank = !text[strspn(text, " \t\n")];
  diagnostics_set_error(log, (position){path, 0, 0}, "%s",
                        is_blank ? "the file is empty"
                                 : "cannot tell the file's format: expected a P4-16 program (.p4), "
                                   "an automaton (.p4a), a parse graph or a TCAM table (.tcam)");
}

bool source_load(const char *path, const load_options *options, source *loaded, diagnostics *log) {
  char *text = text_read(path, log);
  if (!text)
    return false;
  const format_row *row = format_of(path, text);
  if (!row) {
    refuse_format(path, text, log);
    free(text);
    return false;
  }
  if (row->preprocess) {
    char *expanded = row->preprocess(path, text, options, log);
    free(text);
    text = expanded;
  }
  if (text)
    *loaded = (source){string_copy(path), row->format, text};
  return text != NULL;
}

void source_free(source *loaded) {
  free(loaded->path);
  free(loaded->text);
  *loaded = (source){0};
}

bool frontend_read(const source *input, const read_options *options, automaton_list *parsers,
                   diagnostics *log) {
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (formats[i].format == input->format)
      return formats[i].read(input, options, parsers, log);
  return diagnostics_fail(log, (position){input->path, 0, 0}, "unknown format");
}

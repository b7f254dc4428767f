/* Parsers drawn for Graphviz. */
#ifndef LEAPWISE_CLI_REPORT_DRAWING_H
#define LEAPWISE_CLI_REPORT_DRAWING_H

#include "core/model/interpreter.h"

typedef struct {
  const automaton *parser;
  const char *role; /* "left" or "right"; or NULL. */
  const trace *run; /* The path to mark, or NULL. */
} drawn_parser;

/* One graph with a box for each parser. `caption` may be NULL. Rejections with an error, which
 * nearly every state has, are drawn only on a marked path. The caller frees the text. */
char *drawing_of(const drawn_parser *parsers, size_t count, const char *caption);

#endif

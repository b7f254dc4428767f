/* The input and the output of the parser-gen compiler: parse graphs and TCAM tables. See
 * docs/parser-gen.md. Each reader appends one automaton. */
#ifndef LEAPWISE_FRONTEND_PARSERGEN_PARSERGEN_H
#define LEAPWISE_FRONTEND_PARSERGEN_PARSERGEN_H

#include "frontend/frontend.h"

/* Both formats expand as they are read. This bounds the transitions that they may expand to. */
enum { PARSERGEN_MAX_TRANSITIONS = 1 << 20 };

bool graph_recognises(const char *text);
bool graph_read(const source *input, const read_options *options, automaton_list *parsers,
                diagnostics *log);

bool table_recognises(const char *text);
bool table_read(const source *input, const read_options *options, automaton_list *parsers,
                diagnostics *log);

#endif

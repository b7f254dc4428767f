/* The .p4a format: P4 automata in the notation of the Leapfrog paper. See docs/p4a.md. */
#ifndef LEAPWISE_FRONTEND_P4A_P4A_H
#define LEAPWISE_FRONTEND_P4A_P4A_H

#include "frontend/frontend.h"

bool p4a_recognises(const char *text);
/* Appends one automaton. */
bool p4a_read(const source *input, const read_options *options, automaton_list *parsers,
              diagnostics *log);

#endif

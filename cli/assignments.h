/* run --set NAME=VALUE: inputs and uninitialised values, by the names that a witness gives. */
#ifndef LEAPWISE_CLI_ASSIGNMENTS_H
#define LEAPWISE_CLI_ASSIGNMENTS_H

#include "core/model/interpreter.h"

/* Fills the empty `cells` with a value for each of the parser's. Free it in either case. */
bool assignments_apply(const automaton *parser, const name_list *assignments, value_list *cells,
                       diagnostics *log);

#endif

/* A transition's condition, as a case of a select would be written. */
#ifndef LEAPWISE_CLI_REPORT_GUARD_TEXT_H
#define LEAPWISE_CLI_REPORT_GUARD_TEXT_H

#include "core/model/automaton.h"

/* Its label; else "0x0800" or "(0x5, _)"; else its line. Empty if the state has no other way. The
 * caller frees it. */
char *guard_describe(const automaton *parser, const state *at, const transition *way);

#endif

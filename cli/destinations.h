/* Finds out before a long run, not after it, that its results have nowhere to go. */
#ifndef LEAPWISE_CLI_DESTINATIONS_H
#define LEAPWISE_CLI_DESTINATIONS_H

#include "cli/options.h"

/* Fails if a file that the flags will write is one of the operands, is named twice, is a folder,
 * or lies in a folder that does not exist. */
bool destinations_check(const options *flags, option_scope scope, diagnostics *log);

#endif

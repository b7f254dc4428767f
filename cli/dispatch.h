/* From the command line to one command's exit status. */
#ifndef LEAPWISE_CLI_DISPATCH_H
#define LEAPWISE_CLI_DISPATCH_H

#include "cli/command.h"

/* `words` are the arguments after the program's name. */
exit_status dispatch(const char *const *words, size_t count, launch *job,
                     master_requests *requests);

#endif

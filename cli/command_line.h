/* From the command line to one command's exit status. */
#ifndef LEAPWISE_CLI_COMMAND_LINE_H
#define LEAPWISE_CLI_COMMAND_LINE_H

#include "cli/command.h"

/* `words` are the arguments after the program's name. */
exit_status command_line_run(const char *const *words, size_t count, launch *job,
                             master_requests *requests);

#endif

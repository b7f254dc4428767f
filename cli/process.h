/* What belongs to the whole process: signals, and running out of memory. Either ends a run as
 * undecided. This is the program's only global state. */
#ifndef LEAPWISE_CLI_PROCESS_H
#define LEAPWISE_CLI_PROCESS_H

#include "master/master.h"

/* Call first. Returns what SIGINT and SIGTERM (stop) and SIGUSR1 (checkpoint) set. */
master_requests *process_start(void);

/* Whether this process prints verdicts, and how. Until this is called it prints none. */
void process_report_verdicts(bool as_json);

/* How long a command has to act on a request to stop, before the process ends without it. It
 * starts at no time at all. A second SIGINT always ends it. */
#define PROCESS_WAITS_FOR_EVER UINT32_MAX
void process_set_grace(uint32_t seconds);

#endif

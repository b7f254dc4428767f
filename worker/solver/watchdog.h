/* A thread that stops a library call at a deadline, on request, or when memory has grown too far.
 * It repeats the alarm until the call ends, since an alarm just before a call starts is lost. */
#ifndef LEAPWISE_WORKER_SOLVER_WATCHDOG_H
#define LEAPWISE_WORKER_SOLVER_WATCHDOG_H

#include "worker/solver/query_limits.h"

typedef struct watchdog watchdog;

watchdog *watchdog_new(void); /* NULL if no thread can be made. */
void watchdog_free(watchdog *dog);

/* `alarm` is called, from the watchdog's thread, only between these two. `limits` is borrowed for
 * as long. watchdog_end returns why the alarm was raised, or NULL if it was not. */
void watchdog_begin(watchdog *dog, const query_limits *limits, void (*alarm)(void *context),
                    void *context);
const char *watchdog_end(watchdog *dog);

#endif

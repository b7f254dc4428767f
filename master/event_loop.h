/* The master's loop: send, receive, and in between watch the clock, memory and signals. */
#ifndef LEAPWISE_MASTER_EVENT_LOOP_H
#define LEAPWISE_MASTER_EVENT_LOOP_H

#include "master/run.h"

typedef bool (*pause_test)(const run *self, uint64_t task_mark);

/* Runs until the run ends, a new culprit appears, or no batch is out and either no work is left or
 * `wants_pause` holds. `wants_pause` may be NULL; it is given `task_mark`. */
void event_loop(run *self, pause_test wants_pause, uint64_t task_mark);

#endif

/* A worker answers the master's messages, one at a time. It knows nothing of the transport. */
#ifndef LEAPWISE_WORKER_WORKER_H
#define LEAPWISE_WORKER_WORKER_H

#include "core/base/vector.h"

typedef struct worker worker;

worker *worker_new(void); /* Cheap. The caller owns the result. */
void worker_free(worker *self);

/* Fills the empty `reply`. A malformed request gets a reply that says so. Every message of the
 * engine starts with a msgpack integer below 32; other users of a transport take higher ones. */
void worker_answer(worker *self, const bytes *request, bytes *reply);

/* From any thread: makes the worker_answer that is running now give up soon. */
void worker_interrupt(worker *self);

#endif

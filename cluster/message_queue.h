/* First-in, first-out messages. A zeroed queue is empty. Not thread-safe. */
#ifndef LEAPWISE_CLUSTER_MESSAGE_QUEUE_H
#define LEAPWISE_CLUSTER_MESSAGE_QUEUE_H

#include "core/base/vector.h"

#include <stdbool.h>

typedef struct {
  struct queued_message *first, *last;
} message_queue;

/* Takes the buffer of `body`, leaving it empty. A body over the size limit is queued as empty. */
void message_queue_put(message_queue *queue, uint32_t worker, bytes *body);
/* False if the queue is empty. Otherwise the caller owns `body`; `worker` may be NULL. */
bool message_queue_take(message_queue *queue, uint32_t *worker, bytes *body);
void message_queue_clear(message_queue *queue);

#endif

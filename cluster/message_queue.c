#include "cluster/message_queue.h"

#include "cluster/transport.h"

struct queued_message {
  struct queued_message *next;
  uint32_t worker;
  bytes body;
};

void message_queue_put(message_queue *queue, uint32_t worker, bytes *body) {
  if (body->count > TRANSPORT_MAX_MESSAGE_BYTES)
    VECTOR_FREE(body);
  struct queued_message *message = memory_zeroed(1, sizeof *message);
  message->worker = worker;
  message->body = *body;
  *body = (bytes){0};
  if (queue->first)
    queue->last->next = message;
  else
    queue->first = message;
  queue->last = message;
}

bool message_queue_take(message_queue *queue, uint32_t *worker, bytes *body) {
  struct queued_message *message = queue->first;
  if (!message)
    return false;
  queue->first = message->next;
  if (worker)
    *worker = message->worker;
  *body = message->body;
  free(message);
  return true;
}

void message_queue_clear(message_queue *queue) {
  bytes body;
  while (message_queue_take(queue, NULL, &body))
    VECTOR_FREE(&body);
}

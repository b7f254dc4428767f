/* A priority queue of numbered work: lowest level first, then lowest number. */
#ifndef LEAPWISE_MASTER_WORK_QUEUE_H
#define LEAPWISE_MASTER_WORK_QUEUE_H

#include "core/base/vector.h"

typedef struct {
  uint64_t level;
  uint32_t number;
} queued_work;

/* A binary heap, so items[0] is next. A zeroed one is empty; free it with VECTOR_FREE. */
typedef VECTOR(queued_work) work_queue;

void work_queue_put(work_queue *queue, queued_work work);
queued_work work_queue_take(work_queue *queue); /* It must not be empty. */

#endif

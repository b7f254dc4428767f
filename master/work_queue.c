#include "master/work_queue.h"

#include <stdbool.h>

static bool comes_before(queued_work first, queued_work second) {
  return first.level != second.level ? first.level < second.level : first.number < second.number;
}

void work_queue_put(work_queue *queue, queued_work work) {
  size_t hole = queue->count;
  VECTOR_PUSH(queue, work);
  for (; hole > 0 && comes_before(work, queue->items[(hole - 1) / 2]); hole = (hole - 1) / 2)
    queue->items[hole] = queue->items[(hole - 1) / 2];
  queue->items[hole] = work;
}

queued_work work_queue_take(work_queue *queue) {
  const queued_work first = queue->items[0], last = VECTOR_POP(queue);
  size_t hole = 0;
  for (size_t child = 1; child < queue->count; child = 2 * hole + 1) {
    if (child + 1 < queue->count && comes_before(queue->items[child + 1], queue->items[child]))
      child++;
    if (!comes_before(queue->items[child], last))
      break;
    queue->items[hole] = queue->items[child];
    hole = child;
  }
  queue->items[hole] = last;
  return first;
}

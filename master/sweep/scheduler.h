/* Deals the rows of a sweep to workers, whole. Rows that prove too large for one worker come last,
 * each with all the workers to itself. What a row is, only the caller knows. */
#ifndef LEAPWISE_MASTER_SWEEP_SCHEDULER_H
#define LEAPWISE_MASTER_SWEEP_SCHEDULER_H

#include "cluster/transport.h"
#include "core/base/interner.h"

typedef enum {
  ROW_NOT_READY, /* Ask again soon. */
  ROW_SETTLED,   /* It needs no worker. */
  ROW_FOR_ONE_WORKER,
  ROW_FOR_ALL_WORKERS
} row_plan;

/* Unless the sweep stops early, each row that needs workers ends in exactly one call of `finish`,
 * `abandon` or `run_split`. */
typedef struct {
  uint32_t row_count;
  double patience; /* Seconds of silence before a row is given to another worker; 0 for default. */
  void *context;
  /* Asked of each row in order. May set the row's time limit, in seconds. */
  row_plan (*plan)(void *context, uint32_t row, double *timeout);
  void (*encode)(void *context, uint32_t row,
                 bytes *request); /* To be answered by a sweep_reply. */
  void (*finish)(void *context, uint32_t row, uint32_t worker, byte_view result);
  void (*abandon)(void *context, uint32_t row, const char *reason);
  void (*run_split)(void *context, uint32_t row); /* May use the transport. */
  bool (*carry_on)(void *context);                /* Called at least ten times a second. */
} sweep_rows;

typedef enum { SWEEP_COMPLETE, SWEEP_STOPPED, SWEEP_LOST_ALL_WORKERS } sweep_end;

sweep_end sweep_schedule(const sweep_rows *rows, transport *workers);

#endif

/* The envelopes of the engine's messages. A request is a header, then the setup if it is the first
 * that this worker gets for the job, then its tasks. A reply is a header, then, if it succeeded, an
 * answer for each task. */
#ifndef LEAPWISE_PROTO_BATCH_H
#define LEAPWISE_PROTO_BATCH_H

#include "core/symbolic/engine_options.h"
#include "proto/wire.h"

typedef struct {
  uint64_t job;    /* Tells one run of a master from the next. */
  uint64_t number; /* Of the batch within the job. */
  uint32_t epoch;  /* When it changes, R has been thrown away. */
  uint32_t task_count;
  double seconds_left; /* 0 for no limit. */
  bool has_setup;
  bool spares_solver; /* Give up with BATCH_NEEDS_SOLVER, rather than ask it. */
} batch_header;

/* On the wire the problem follows. */
typedef struct {
  engine_options options;
  const char *solver_command;
  uint64_t memory;       /* For the worker's whole process; 0 for no limit. */
  uint32_t rank_workers; /* How many workers share that. */
} job_setup;

typedef enum {
  BATCH_DONE,
  BATCH_MALFORMED,
  BATCH_INTERRUPTED,
  BATCH_UNKNOWN,       /* The solver gave no definite answer. */
  BATCH_OUT_OF_MEMORY, /* Over the budget even with nothing cached. */
  BATCH_NEEDS_SOLVER,
  BATCH_STATUS_COUNT
} batch_status;

typedef struct {
  uint64_t job, number;
  batch_status status;
  const char *reason; /* Or NULL. */
  bool dropped_state; /* The worker holds no pair's R from before this reply. */
  uint64_t queries, solver_queries, solver_retries; /* In this batch. */
  uint64_t resident_bytes, peak_bytes;
  double cpu_seconds;
} reply_header;

void batch_header_encode(bytes *out, const batch_header *header);
void job_setup_encode(bytes *out, const job_setup *setup);
void reply_header_encode(bytes *out, const reply_header *header);

/* Check the reader afterwards. Strings go into the arena. */
batch_header batch_header_decode(wire_reader *in);
job_setup job_setup_decode(wire_reader *in, arena *strings);
reply_header reply_header_decode(wire_reader *in, arena *strings);

/* Whether the message is meant for another user of the transport. */
bool message_is_foreign(const bytes *message);

#endif

/* One run of the master. Private to master/, whose files each look after one part of it. */
#ifndef LEAPWISE_MASTER_RUN_H
#define LEAPWISE_MASTER_RUN_H

#include "master/master.h"
#include "master/relation.h"
#include "master/work_queue.h"
#include "proto/checkpoint_file.h"
#include "proto/tasks.h"

/* Checkpoints store the first three numbers. */
typedef enum {
  STAGE_START,
  STAGE_REACH,
  STAGE_REFINE,
  STAGE_TRIAL,  /* Refining an unfinished graph, in the hope of a witness. Proves nothing. */
  STAGE_VACUITY /* After a proof: is any packet accepted at all? */
} stage;

/* A task that a worker has. Its work goes back to the frontier unless its batch commits. */
typedef struct {
  uint32_t number;           /* Of the slot, the probe or the hunt. */
  size_t taken;              /* REACH: arrivals. REFINE: hazards that the pair then had. */
  uint32_t commits;          /* REFINE: that the slot then had. */
  bool loops;                /* REACH: whether an arrival came round a loop. */
  candidate_list candidates; /* REFINE. */
} lease;

typedef struct {
  uint64_t number, level;
  uint32_t lane; /* NO_INDEX unless its tasks are slots. */
  task_kind kind;
  VECTOR(lease) leases;
} batch;

/* Sums over recent batches. Work counts arrivals or candidates: pairs differ too much in those. */
typedef struct {
  double seconds, work;
} pace;

typedef struct {
  work_queue queue; /* Of slots. */
  size_t batches_out;
} lane_record;

enum { BATCHES_IN_FLIGHT = 2, MOST_LANES = 17 };

typedef struct {
  batch batches[BATCHES_IN_FLIGHT]; /* Oldest first. */
  uint32_t batch_count;
  uint32_t generation; /* Grows whenever it drops the pairs that it held. */
  bool has_setup, has_replied;
  bool is_silent; /* Its batches went to others, and it gets none until it speaks. */
  double waiting_since;
  index_list hand; /* The slots of a batch that is being dealt. */
  size_t work_in_hand;
} worker_record;

typedef struct {
  const problem *posed;
  const master_settings *settings;
  transport *workers;
  master_result *result;
  diagnostics *log;
  bool has_ended; /* With the result's outcome. */

  relation known;
  stage current;
  uint32_t culprit; /* A hazard that holds initially, or NO_INDEX. */

  /* The frontier. */
  index_list ranks[2];
  lane_record lanes[MOST_LANES];
  uint32_t lane_count;
  work_queue probe_queue;
  bool has_errand;   /* TASK_START, or TASK_WITNESS if there is a culprit. */
  bool may_differ;   /* The reach pass has found a final pair where the sides disagree. */
  bool needs_solver; /* A batch came back for want of it. */

  /* The crew. */
  worker_record *crew;
  uint32_t recruited; /* Only the workers below this number get work. */
  uint64_t job;
  uint32_t epoch;
  size_t batches_out;
  bytes encoded_problem;
  pace paces[TASK_KIND_COUNT];
  double patience;

  double started, deadline, next_tick, next_checkpoint; /* On the transport's clock. */
  checkpoint_identity identity;
  bool checkpoint_is_failing;
} run;

/* The first call wins. */
void run_end(run *self, verdict outcome);
void run_give_up(run *self, const char *format, ...) PRINTF_LIKE(2, 3);

void run_out_of_memory(run *self, int rank, uint64_t needed_bytes, uint64_t budget_bytes);

/* Zero until a batch of that kind has come back. */
static inline double run_seconds_each(const run *self, task_kind kind) {
  return self->paces[kind].work > 0 ? self->paces[kind].seconds / self->paces[kind].work : 0;
}

static inline double run_now(const run *self) {
  return self->workers->now(self->workers);
}

#endif

/* Decides one problem: keeps R and the frontier, and has workers do all the solving. */
#ifndef LEAPWISE_MASTER_MASTER_H
#define LEAPWISE_MASTER_MASTER_H

#include "cluster/transport.h"
#include "core/model/certificate.h"
#include "core/model/witness.h"
#include "core/symbolic/engine_options.h"

#include <stdatomic.h>

typedef enum { REACH_SEMANTIC, REACH_SYNTACTIC, REACH_NONE } reach_mode;

typedef struct {
  const char *pass; /* "reach", "refine" or "witness". */
  uint64_t template_pairs, conjuncts, frontier, solver_queries, resident_bytes;
  double seconds;
} master_progress;

/* Set from signal handlers or other threads. */
typedef struct {
  atomic_bool stop;       /* Write the checkpoint, if any, and end undecided. */
  atomic_bool checkpoint; /* Write it now and go on. The master clears this one. */
} master_requests;

/* Zero is the default of every setting. */
typedef struct {
  reach_mode reach;
  bool no_leaps;
  bool wants_certificate;
  uint32_t batch;          /* Tasks in a batch; 0 adapts. */
  double timeout;          /* Seconds; 0 for none. */
  double worker_patience;  /* Seconds of silence before a batch is given to another worker. */
  uint64_t memory;         /* Bytes for each process; 0 takes each worker site's budget. */
  uint64_t master_memory;  /* The master's own budget where `memory` is 0; 0 for none. */
  uint64_t task_limit;     /* End undecided, with `too_large`, after this many tasks; 0 never. */
  const char *checkpoint;  /* Resumed from if it exists. */
  double checkpoint_every; /* Seconds. */
  const char *solver_command;
  const engine_limits *limits;
  uint32_t tasks_before_hunt, goals_together; /* Like the limits, these are for tests to lower. */
  master_requests *requests;
  /* Called about ten times a second, from the first tenth of a second on. */
  void (*on_progress)(void *context, const master_progress *progress);
  void *progress_context;
} master_settings;

typedef enum { VERDICT_PROVED, VERDICT_REFUTED, VERDICT_UNDECIDED, VERDICT_ERROR } verdict;

typedef struct {
  int rank;
  const char *host; /* Borrowed from the transport. */
  uint64_t tasks, batches, solver_queries, peak_rss_bytes;
  double busy_seconds; /* CPU time. */
} worker_statistics;

/*  name               meaning */
#define MASTER_COUNTERS(X)                                                                         \
  X(template_pairs, "template pairs reached")                                                      \
  X(conjuncts, "contexts and conjuncts of R")                                                      \
  X(resumed_conjuncts, "of those, read from the checkpoint")                                       \
  X(tasks, "tasks committed")                                                                      \
  X(resumed_tasks, "of those, committed before the checkpoint")                                    \
  X(batches, "batches sent")                                                                       \
  X(queries, "satisfiability questions, however settled")                                          \
  X(solver_queries, "of those, put to the SMT solver")                                             \
  X(solver_retries, "solver queries tried again with another strategy")                            \
  X(speculative_tasks, "tasks sent while other batches were unanswered")                           \
  X(candidates, "contexts and conjuncts offered to pairs")                                         \
  X(repeated_candidates, "of those, for a pair that was visited too early")                        \
  X(hunts, "searches for a witness by random walks")                                               \
  X(redundant_conjuncts, "conjuncts that another batch had added first")                           \
  X(moved_pairs, "times a pair changed worker")                                                    \
  X(reissued_batches, "batches given to another worker")                                           \
  X(state_drops, "times a worker dropped its state to save memory")                                \
  X(checkpoints, "checkpoints written")                                                            \
  X(peak_rss_bytes, "peak memory of the master's process")

typedef struct {
#define AS_FIELD(name, meaning) uint64_t name;
  MASTER_COUNTERS(AS_FIELD)
#undef AS_FIELD
  bool resumed;
  double seconds, master_cpu_seconds;
  VECTOR(worker_statistics) workers;
} master_statistics;

typedef struct {
  verdict outcome;
  char *reason;         /* VERDICT_UNDECIDED: why. */
  bool too_large;       /* VERDICT_UNDECIDED because of `task_limit`. */
  bool out_of_memory;   /* VERDICT_UNDECIDED because a process is over its budget. */
  bool accepts_nothing; /* VERDICT_PROVED, and no packet is accepted by both, past the filters. */
  witness example;      /* VERDICT_REFUTED: has passed witness_confirm. */
  certificate proof;    /* VERDICT_PROVED, if one was wanted. */
  master_statistics statistics;
} master_result;

/* Fills `result`, which the caller frees. VERDICT_ERROR (assumptions that nothing satisfies, an
 * unusable checkpoint) leaves its message in `log`; warnings go there too. The workers must run
 * worker_answer, and the transport can serve another run afterwards. */
void master_run(const problem *task, const master_settings *settings, transport *workers,
                master_result *result, diagnostics *log);
void master_result_free(master_result *result);

#endif

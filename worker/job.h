/* A worker's hold on one problem, and the tasks that it can do on it. */
#ifndef LEAPWISE_WORKER_JOB_H
#define LEAPWISE_WORKER_JOB_H

#include "core/symbolic/passes/refine.h"
#include "proto/tasks.h"

/* A pair's context and its committed part of R, as the master sent them. */
typedef struct {
  context known;
  uint32_t hazard_count;
  index_list goals;        /* Sorted. */
  VECTOR(hazard_set) sets; /* Parallel to `goals`. */
} held_pair;

/* It stays put, like the engine in it. */
typedef struct {
  problem posed;
  engine symbolic;
  interner pair_numbers;
  VECTOR(held_pair) held; /* Parallel to `pair_numbers`. */
  arena packed;           /* What the latest answer's views point into. */
  const char *limit_met;  /* Set by a task that ran into one of the engine's limits. */
} worker_job;

/* Takes the problem, and borrows the oracle. */
void job_init(worker_job *job, problem posed, engine_options options, oracle *backend);
void job_free(worker_job *job);

void job_forget_pairs(worker_job *job);
void job_forget_all(worker_job *job); /* Keeps only what cannot be rebuilt. */
size_t job_cache_bytes(const worker_job *job);

/* Fills the zeroed answer, which lasts until the next task. False if the task is malformed. */
bool job_do(worker_job *job, const engine_task *work, task_answer *answer);

/* The kinds of job_do that have files of their own. */
bool job_reach(worker_job *job, const engine_task *work, task_answer *answer);
bool job_refine(worker_job *job, const engine_task *work, task_answer *answer);
bool job_witness(worker_job *job, const engine_task *work, task_answer *answer);

void held_pair_free(held_pair *held);

#endif

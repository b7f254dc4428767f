/* Batches in, replies out, within a memory budget. The solver outlives jobs, since a sweep gives a
 * worker many and a Z3 context is slow to make. */
#include "worker/worker.h"

#include "core/base/usage.h"
#include "proto/batch.h"
#include "proto/problem_codec.h"
#include "worker/job.h"
#include "worker/solver/open.h"

#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

/* Terms and diagrams are never collected. Dropping them all at this size is cheaper, and keeps the
 * tables near the processor's caches. */
enum { LARGEST_CACHE_BYTES = 48 << 20, BUDGET_SHARES_PER_CACHE = 4 };
#define SECONDS_BETWEEN_MEMORY_READINGS 0.02

struct worker {
  worker_job *job; /* NULL between jobs. */
  uint64_t job_number;
  uint32_t epoch;
  job_setup setup;
  arena setup_strings;
  oracle backend;
  pthread_mutex_t solver_lock; /* Held to replace or interrupt the solver. */
  atomic_bool interrupted;
  double memory_read_at;
  uint64_t resident_bytes, peak_bytes;
};

worker *worker_new(void) {
  worker *self = memory_zeroed(1, sizeof *self);
  pthread_mutex_init(&self->solver_lock, NULL);
  return self;
}

static void end_job(worker *self) {
  if (self->job)
    job_free(self->job);
  free(self->job);
  self->job = NULL;
}

static void replace_solver(worker *self, solver *fresh) {
  pthread_mutex_lock(&self->solver_lock);
  solver *old = self->backend.smt;
  self->backend.smt = fresh;
  pthread_mutex_unlock(&self->solver_lock);
  if (old)
    old->destroy(old);
}

void worker_free(worker *self) {
  if (!self)
    return;
  end_job(self);
  replace_solver(self, NULL);
  arena_free(&self->setup_strings);
  pthread_mutex_destroy(&self->solver_lock);
  free(self);
}

void worker_interrupt(worker *self) {
  atomic_store(&self->interrupted, true);
  pthread_mutex_lock(&self->solver_lock);
  if (self->backend.smt)
    self->backend.smt->interrupt(self->backend.smt);
  pthread_mutex_unlock(&self->solver_lock);
}

static uint64_t own_share(const job_setup *setup) {
  return setup->memory / setup->rank_workers;
}

static bool same_solver(const job_setup *first, const job_setup *second) {
  const char *a = first->solver_command, *b = second->solver_command;
  return own_share(first) == own_share(second) && (a && b ? strcmp(a, b) == 0 : a == b);
}

static void begin_job(worker *self, uint64_t number, wire_reader *in) {
  end_job(self);
  arena strings = {0};
  const job_setup setup = job_setup_decode(in, &strings);
  problem posed;
  if (in->failed || !wire_require(in, problem_decode(in, &posed))) {
    arena_free(&strings);
    return;
  }
  if (!self->backend.smt || !same_solver(&self->setup, &setup))
    replace_solver(self, solver_open(setup.solver_command, own_share(&setup)));
  if (setup.memory != self->setup.memory)
    self->memory_read_at = 0;
  arena_free(&self->setup_strings);
  self->setup_strings = strings;
  self->setup = setup;
  self->job_number = number;
  self->job = memory_zeroed(1, sizeof *self->job);
  job_init(self->job, posed, setup.options, &self->backend);
}

static bool is_over_budget(worker *self) {
  self->memory_read_at = usage_wall_seconds();
  self->resident_bytes = usage_resident_bytes();
  self->peak_bytes = usage_peak_resident_bytes();
  return self->setup.memory && self->resident_bytes > self->setup.memory;
}

static void stay_within_budget(worker *self, reply_header *outcome) {
  const uint64_t share = own_share(&self->setup) / BUDGET_SHARES_PER_CACHE;
  const size_t cached = job_cache_bytes(self->job);
  if (cached > LARGEST_CACHE_BYTES || (share && cached > share)) {
    job_forget_all(self->job);
    outcome->dropped_state = true;
  }
  if (usage_wall_seconds() - self->memory_read_at < SECONDS_BETWEEN_MEMORY_READINGS ||
      !is_over_budget(self))
    return;
  job_forget_all(self->job);
  self->backend.smt->shed(self->backend.smt);
  malloc_trim(0);
  outcome->dropped_state = true;
  if (is_over_budget(self)) {
    outcome->status = BATCH_OUT_OF_MEMORY;
    self->memory_read_at = 0;
  }
}

static void do_next_task(worker *self, wire_reader *in, bytes *answers, reply_header *outcome) {
  engine_task work = {0};
  task_answer answer = {0};
  task_decode(in, &self->job->posed, &work);
  if (in->failed || !job_do(self->job, &work, &answer)) {
    outcome->status = BATCH_MALFORMED;
  } else if (self->backend.failure && self->backend.is_spared) {
    outcome->status = BATCH_NEEDS_SOLVER;
  } else if (self->backend.failure || self->job->limit_met) {
    outcome->status = atomic_load(&self->interrupted) ? BATCH_INTERRUPTED : BATCH_UNKNOWN;
    outcome->reason = self->job->limit_met;
    if (self->backend.failure)
      outcome->reason = arena_format(&self->job->packed, "the solver gave no definite answer: %s",
                                     self->backend.failure);
  } else {
    answer_encode(answers, work.kind, &answer);
    stay_within_budget(self, outcome);
  }
  answer_free(&answer);
  task_free(&work);
}

static void do_batch(worker *self, const batch_header *header, wire_reader *in, bytes *answers,
                     reply_header *outcome) {
  if (header->epoch != self->epoch)
    job_forget_pairs(self->job);
  self->epoch = header->epoch;
  solver *smt = self->backend.smt;
  const double deadline =
      header->seconds_left > 0 ? usage_wall_seconds() + header->seconds_left : 0;
  const uint64_t retries_before = smt->retries;
  self->backend.deadline = deadline;
  self->backend.is_spared = header->spares_solver;
  self->backend.queries = self->backend.solver_queries = 0;
  self->backend.failure = NULL;
  for (uint32_t i = 0; i < header->task_count && outcome->status == BATCH_DONE; i++) {
    if (atomic_load(&self->interrupted) || (deadline > 0 && usage_wall_seconds() > deadline))
      outcome->status = BATCH_INTERRUPTED;
    else
      do_next_task(self, in, answers, outcome);
  }
  if (outcome->status == BATCH_DONE && !wire_finished(in))
    outcome->status = BATCH_MALFORMED;
  outcome->queries = self->backend.queries;
  outcome->solver_queries = self->backend.solver_queries;
  outcome->solver_retries = smt->retries - retries_before;
}

void worker_answer(worker *self, const bytes *request, bytes *reply) {
  atomic_store(&self->interrupted, false);
  const double started = usage_thread_cpu_seconds();
  wire_reader in = wire_read(request->items, request->count);
  const batch_header header = batch_header_decode(&in);
  if (header.has_setup && !in.failed)
    begin_job(self, header.job, &in);
  reply_header outcome = {.job = header.job, .number = header.number};
  bytes answers = {0};
  if (in.failed || !self->job || self->job_number != header.job)
    outcome.status = BATCH_MALFORMED;
  else
    do_batch(self, &header, &in, &answers, &outcome);
  outcome.resident_bytes = self->resident_bytes;
  outcome.peak_bytes = self->peak_bytes;
  outcome.cpu_seconds = usage_thread_cpu_seconds() - started;
  reply_header_encode(reply, &outcome);
  if (outcome.status == BATCH_DONE)
    bytes_append(reply, answers.items, answers.count);
  VECTOR_FREE(&answers);
}

#include "master/crew.h"

#include "master/hunts.h"
#include "master/lease.h"
#include "proto/batch.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define DEFAULT_PATIENCE_SECONDS 120.0
#define PACE_DECAY 0.9

void crew_init(run *self) {
  /* One transport serves run after run, and late replies must not pass for new ones. */
  static atomic_uint_fast64_t jobs_started;
  self->job = atomic_fetch_add(&jobs_started, 1) + 1;
  self->crew = memory_zeroed(self->workers->worker_count, sizeof *self->crew);
  self->patience = self->settings->worker_patience > 0 ? self->settings->worker_patience
                                                       : DEFAULT_PATIENCE_SECONDS;
  problem_encode(&self->encoded_problem, self->posed);
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++) {
    const worker_site site = self->workers->site(self->workers, worker);
    VECTOR_PUSH(&self->result->statistics.workers,
                (worker_statistics){.rank = site.rank, .host = site.host});
  }
}

void crew_free(run *self) {
  crew_recall(self);
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++)
    VECTOR_FREE(&self->crew[worker].hand);
  free(self->crew);
  VECTOR_FREE(&self->encoded_problem);
}

static uint64_t memory_budget(const run *self, worker_site site) {
  return self->settings->memory ? self->settings->memory : site.memory_budget;
}

static void put_setup(const run *self, uint32_t worker, bytes *out) {
  const master_settings *settings = self->settings;
  const worker_site site = self->workers->site(self->workers, worker);
  const engine_options options = {settings->reach == REACH_SEMANTIC, !settings->no_leaps,
                                  settings->limits ? *settings->limits : DEFAULT_ENGINE_LIMITS};
  job_setup_encode(out, &(job_setup){options, settings->solver_command, memory_budget(self, site),
                                     site.rank_workers ? site.rank_workers : 1});
  bytes_append(out, self->encoded_problem.items, self->encoded_problem.count);
}

void crew_send(run *self, uint32_t worker, task_kind kind, const index_list *numbers,
               uint64_t level) {
  worker_record *member = &self->crew[worker];
  const double now = run_now(self);
  batch sent = {.number = ++self->result->statistics.batches, .level = level, .kind = kind};
  sent.lane = task_is_for_pair(kind) ? slot_lane(&self->known, numbers->items[0]) : NO_INDEX;
  if (sent.lane != NO_INDEX)
    self->lanes[sent.lane].batches_out++;
  const batch_header header = {.job = self->job,
                               .number = sent.number,
                               .epoch = self->epoch,
                               .task_count = (uint32_t)numbers->count,
                               .seconds_left =
                                   isfinite(self->deadline) ? fmax(self->deadline - now, 1e-6) : 0,
                               .has_setup = !member->has_setup,
                               .spares_solver = kind != TASK_WITNESS && hunt_precedes_solver(self)};
  bytes request = {0};
  batch_header_encode(&request, &header);
  if (header.has_setup) {
    put_setup(self, worker, &request);
    member->has_setup = true;
    member->generation++;
  }
  VECTOR_EACH (number, numbers)
    VECTOR_PUSH(&sent.leases, lease_take(self, kind, *number, worker, &request));
  if (!member->batch_count)
    member->waiting_since = now;
  member->batches[member->batch_count++] = sent;
  self->batches_out++;
  self->workers->send(self->workers, worker, &request);
}

static batch take_oldest(run *self, worker_record *member) {
  const batch oldest = member->batches[0];
  memmove(member->batches, member->batches + 1, --member->batch_count * sizeof oldest);
  self->batches_out--;
  if (oldest.lane != NO_INDEX)
    self->lanes[oldest.lane].batches_out--;
  return oldest;
}

static void give_back(run *self, batch *taken) {
  VECTOR_EACH (held, &taken->leases)
    lease_give_back(self, taken->kind, held);
  VECTOR_FREE(&taken->leases);
}

static void take_back_all(run *self, worker_record *member) {
  while (member->batch_count) {
    batch taken = take_oldest(self, member);
    give_back(self, &taken);
  }
  /* The request that carried the setup may never be looked at. */
  member->has_setup = member->has_replied;
}

void crew_recall(run *self) {
  bool any_busy = false;
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++) {
    any_busy |= self->crew[worker].batch_count || self->crew[worker].is_silent;
    take_back_all(self, &self->crew[worker]);
  }
  if (any_busy)
    self->workers->cancel(self->workers);
}

/* The query may just be hard, so each time the next worker gets twice as long. */
void crew_check_silence(run *self) {
  const double overdue = run_now(self) - self->patience;
  uint32_t responsive = 0, suspect = NO_INDEX;
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++)
    responsive += !self->crew[worker].is_silent;
  for (uint32_t worker = 0; worker < self->workers->worker_count && responsive > 1; worker++) {
    worker_record *member = &self->crew[worker];
    if (!member->batch_count || member->waiting_since > overdue)
      continue;
    self->result->statistics.reissued_batches += member->batch_count;
    take_back_all(self, member);
    member->is_silent = true;
    responsive--;
    suspect = worker;
  }
  if (suspect != NO_INDEX)
    self->patience *= 2;
}

static void record_costs(run *self, uint32_t worker, const reply_header *header) {
  master_statistics *totals = &self->result->statistics;
  worker_statistics *own = &totals->workers.items[worker];
  totals->queries += header->queries;
  totals->solver_queries += header->solver_queries;
  totals->solver_retries += header->solver_retries;
  totals->state_drops += header->dropped_state;
  own->batches++;
  own->solver_queries += header->solver_queries;
  own->busy_seconds += header->cpu_seconds;
  own->peak_rss_bytes = header->peak_bytes;
  self->crew[worker].generation += header->dropped_state;
}

static void learn_speed(run *self, const batch *done, double seconds) {
  pace *recent = &self->paces[done->kind];
  *recent = (pace){PACE_DECAY * recent->seconds + seconds, PACE_DECAY * recent->work};
  VECTOR_EACH (held, &done->leases)
    recent->work += (double)(done->kind == TASK_REFINE ? held->candidates.count : held->taken);
}

/* False, with nothing committed, if any answer is malformed. */
static bool commit(run *self, batch *done, wire_reader *in) {
  const size_t count = done->leases.count;
  task_answer *answers = memory_zeroed(count, sizeof *answers);
  for (size_t i = 0; i < count; i++) {
    answer_decode(in, self->posed, done->kind, &answers[i]);
    wire_require(in, !in->failed && lease_fits(done->kind, &done->leases.items[i], &answers[i]));
  }
  const bool well_formed = wire_finished(in);
  for (size_t i = 0; i < count; i++) {
    if (well_formed)
      lease_commit(self, done->kind, &done->leases.items[i], &answers[i]);
    answer_free(&answers[i]);
  }
  if (well_formed)
    VECTOR_FREE(&done->leases);
  free(answers);
  return well_formed;
}

static void refuse_reply(run *self, uint32_t worker) {
  run_give_up(self, "rank %d sent a reply that is malformed or too large",
              self->workers->site(self->workers, worker).rank);
}

static void settle_batch(run *self, uint32_t worker, const reply_header *header, wire_reader *in) {
  batch done = take_oldest(self, &self->crew[worker]);
  const worker_site site = self->workers->site(self->workers, worker);
  switch (header->status) {
  case BATCH_DONE:
    learn_speed(self, &done, header->cpu_seconds);
    self->result->statistics.workers.items[worker].tasks += done.leases.count;
    if (!commit(self, &done, in))
      refuse_reply(self, worker);
    break;
  case BATCH_UNKNOWN:
    if (run_now(self) < self->deadline)
      run_give_up(self, "%s", header->reason ? header->reason : "no reason given");
    break;
  case BATCH_OUT_OF_MEMORY:
    run_out_of_memory(self, site.rank, header->resident_bytes, memory_budget(self, site));
    break;
  case BATCH_NEEDS_SOLVER: self->needs_solver = true; break;
  case BATCH_MALFORMED: run_give_up(self, "rank %d refused a batch as malformed", site.rank); break;
  default: break;
  }
  give_back(self, &done);
}

static void handle_reply(run *self, uint32_t worker, const bytes *reply) {
  worker_record *member = &self->crew[worker];
  member->is_silent = false;
  member->waiting_since = run_now(self);
  if (message_is_foreign(reply))
    return;
  arena strings = {0};
  wire_reader in = wire_read(reply->items, reply->count);
  const reply_header header = reply_header_decode(&in, &strings);
  /* Jobs count from 1. A worker that could not read a request's header knows of none. */
  if (in.failed || header.job == 0) {
    refuse_reply(self, worker);
  } else if (header.job == self->job) {
    member->has_replied |= header.status != BATCH_MALFORMED;
    record_costs(self, worker, &header);
    if (member->batch_count && member->batches[0].number == header.number)
      settle_batch(self, worker, &header, &in);
  }
  arena_free(&strings);
}

void crew_receive(run *self, double seconds) {
  uint32_t worker;
  bytes reply;
  if (!self->workers->receive(self->workers, seconds, &worker, &reply))
    return;
  handle_reply(self, worker, &reply);
  VECTOR_FREE(&reply);
}

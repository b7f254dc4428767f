#include "tests/fuzz/targets/recording.h"

#include "proto/wire.h"

#include <assert.h>

const problem *scenario_problem(const fuzz_bench *bench, uint32_t scenario) {
  return &bench->problems[scenario % FUZZ_PROBLEMS];
}

master_settings scenario_settings(uint32_t scenario) {
  return (master_settings){.reach = scenario < FUZZ_PROBLEMS ? REACH_SEMANTIC : REACH_SYNTACTIC,
                           .batch = 4,
                           .task_limit = FUZZ_TASK_LIMIT,
                           .wants_certificate = true};
}

byte_view reply_after_its_name(const bytes *reply) {
  wire_reader in = wire_read(reply->items, reply->count);
  for (unsigned kind_job_and_number = 0; kind_job_and_number < 3; kind_job_and_number++)
    wire_get_uint(&in);
  return (byte_view){in.data + in.offset, in.size - in.offset};
}

static void keep(seed_list *messages, const bytes *message) {
  VECTOR_PUSH(messages, (bytes){0});
  bytes_append(&VECTOR_LAST(messages), message->items, message->count);
}

static void answer(void *opened, const bytes *request, bytes *reply) {
  recording *self = opened;
  worker_answer(self->real, request, reply);
  if (self->forgery.data && self->replies.count == self->forged_at) {
    reply->count -= reply_after_its_name(reply).size;
    bytes_append(reply, self->forgery.data, self->forgery.size);
  }
  keep(&self->requests, request);
  keep(&self->replies, reply);
}

static void *borrow(void *self) {
  return self;
}

static void do_nothing(void *self) {
  (void)self;
}

void recording_run(recording *self, const fuzz_bench *bench, uint32_t scenario,
                   const master_settings *settings) {
  self->real = worker_new();
  transport *crew = transport_inline(&(service){borrow, answer, do_nothing, do_nothing, self});
  diagnostics log = {0};
  master_run(scenario_problem(bench, scenario), settings, crew, &self->result, &log);
  assert(self->result.outcome != VERDICT_REFUTED || scenario % FUZZ_PROBLEMS == FUZZ_PROBLEMS - 1);
  fuzz_conclude(self->result.outcome != VERDICT_ERROR, &log);
  crew->close(crew);
  worker_free(self->real);
}

void recording_free(recording *self) {
  seed_list_free(&self->requests);
  seed_list_free(&self->replies);
  master_result_free(&self->result);
}

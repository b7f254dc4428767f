#include "cli/sweep/service.h"

#include "cli/engine_service.h"
#include "cli/report.h"
#include "proto/sweep_codec.h"

#include <string.h>

typedef struct {
  void *engine;
  transport *to_engine;
  master_requests requests;
} case_worker;

static void *borrow(void *engine) {
  return engine;
}

static void give_back(void *engine) {
  (void)engine;
}

static void *open_worker(void *unused) {
  (void)unused;
  case_worker *self = memory_zeroed(1, sizeof *self);
  self->engine = engine_service.open(engine_service.context);
  self->to_engine = transport_inline(
      &(service){borrow, engine_service.answer, engine_service.interrupt, give_back, self->engine});
  return self;
}

static void adapt_to_one_worker(case_worker *self, const sweep_request *request, options *flags) {
  flags->jobs = 1;
  flags->engine.checkpoint = NULL;
  flags->engine.task_limit = request->task_limit;
  flags->engine.requests = &self->requests;
  if (!flags->engine.memory)
    flags->engine.memory = request->memory_budget;
}

static void run_shipped(case_worker *self, const sweep_request *request, const options *flags,
                        case_result *result) {
  source inputs[2];
  EACH_SIDE (which) {
    const shipped_file *file = &request->files[which];
    inputs[which] = (source){string_copy(file->path), file->format, string_copy(file->text)};
  }
  case_run(inputs, flags, self->to_engine, result);
  EACH_SIDE (which)
    source_free(&inputs[which]);
}

/* Split, a row has its process to itself, or the memory of several. */
static bool should_be_split(const case_result *result, const options *flags) {
  return result->too_large || (flags->engine.task_limit && result->out_of_memory);
}

static void encode_result(uint32_t row, const case_result *result, const options *flags,
                          bytes *reply) {
  json_t *object = report_json(result, flags);
  char *text = json_dumps(object, JSON_COMPACT);
  if (!text)
    memory_exhausted();
  sweep_reply_encode(
      reply, &(sweep_reply){row, should_be_split(result, flags), {(uint8_t *)text, strlen(text)}});
  free(text);
  json_decref(object);
}

static void decide(case_worker *self, const sweep_request *request, bytes *reply) {
  options flags = {0};
  diagnostics log = {0};
  case_result result;
  if (options_parse(&flags, &(option_origin){.scope = SCOPE_ROW}, request->words.items,
                    request->words.count, &log)) {
    adapt_to_one_worker(self, request, &flags);
    run_shipped(self, request, &flags, &result);
  } else {
    result = case_failed(&log);
  }
  encode_result(request->row, &result, &flags, reply);
  case_result_free(&result);
  options_free(&flags);
}

/* A malformed case gets an empty reply, which the scheduler knows as malformed. */
static void answer(void *opened, const bytes *message, bytes *reply) {
  case_worker *self = opened;
  if (!sweep_is_message(message)) {
    engine_service.answer(self->engine, message, reply);
    return;
  }
  atomic_store(&self->requests.stop, false);
  arena storage = {0};
  sweep_request request;
  if (sweep_request_decode(message, &storage, &request))
    decide(self, &request, reply);
  VECTOR_FREE(&request.words);
  arena_free(&storage);
}

static void interrupt(void *opened) {
  case_worker *self = opened;
  atomic_store(&self->requests.stop, true);
  engine_service.interrupt(self->engine);
}

static void close_worker(void *opened) {
  case_worker *self = opened;
  self->to_engine->close(self->to_engine);
  engine_service.close(self->engine);
  free(self);
}

const service sweep_service = {open_worker, answer, interrupt, close_worker, NULL};

/* What the master and its workers read from each other, and from a checkpoint. */
#include "core/base/file.h"
#include "core/symbolic/terms/term_packing.h"
#include "proto/batch.h"
#include "proto/checkpoint_file.h"
#include "proto/tasks.h"
#include "tests/fuzz/targets/recording.h"

#include <assert.h>
#include <unistd.h>

/* The input is a list of requests to one worker. */
static bool answer_requests(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  worker *real = worker_new();
  bool accepted = false;
  wire_reader in = wire_read(input.data, input.size);
  for (byte_view next; (next = wire_get_bytes(&in)).size;) {
    bytes request = {memory_copy(next.data, next.size), next.size, next.size}, reply = {0};
    worker_answer(real, &request, &reply);
    wire_reader back = wire_read(reply.items, reply.count);
    arena strings = {0};
    accepted = reply_header_decode(&back, &strings).status == BATCH_DONE;
    assert(!back.failed);
    arena_free(&strings);
    VECTOR_FREE(&request);
    VECTOR_FREE(&reply);
  }
  worker_free(real);
  return accepted;
}

static void seed_requests(const fuzz_bench *bench, seed_list *seeds) {
  for (uint32_t scenario = 0; scenario < SCENARIOS; scenario++) {
    const master_settings settings = scenario_settings(scenario);
    recording run = {0};
    recording_run(&run, bench, scenario, &settings);
    const bytes *setup = run.requests.items;
    for (size_t i = 1; i < run.requests.count; i++) {
      VECTOR_PUSH(seeds, (bytes){0});
      wire_put_bytes(&VECTOR_LAST(seeds), setup->items, setup->count);
      wire_put_bytes(&VECTOR_LAST(seeds), setup[i].items, setup[i].count);
    }
    recording_free(&run);
  }
}

static bool has_verdict(const recording *run) {
  return run->result.outcome == VERDICT_PROVED || run->result.outcome == VERDICT_REFUTED;
}

/* The input picks a scenario and one of its replies, and replaces that. */
static bool forge_reply(const fuzz_bench *bench, byte_view input) {
  const uint32_t scenario = fuzz_take_choice(&input, SCENARIOS);
  const master_settings settings = scenario_settings(scenario);
  recording run = {.forged_at = fuzz_take_choice(&input, UINT8_MAX + 1)};
  run.forgery = input;
  recording_run(&run, bench, scenario, &settings);
  const bool accepted = has_verdict(&run);
  recording_free(&run);
  return accepted;
}

static void seed_replies(const fuzz_bench *bench, seed_list *seeds) {
  for (uint32_t scenario = 0; scenario < SCENARIOS; scenario++) {
    const master_settings settings = scenario_settings(scenario);
    recording run = {0};
    recording_run(&run, bench, scenario, &settings);
    for (size_t i = 0; i < run.replies.count; i++) {
      const byte_view rest = reply_after_its_name(&run.replies.items[i]);
      VECTOR_PUSH(seeds, (bytes){0});
      bytes_append(&VECTOR_LAST(seeds), (uint8_t[]){(uint8_t)scenario, (uint8_t)i}, 2);
      bytes_append(&VECTOR_LAST(seeds), rest.data, rest.size);
    }
    recording_free(&run);
  }
}

static checkpoint_identity identity_of(const fuzz_bench *bench, uint32_t scenario) {
  return (checkpoint_identity){problem_digest(scenario_problem(bench, scenario)),
                               scenario_settings(scenario).reach, true};
}

/* The input picks a scenario. The rest is tried as a whole file, and is then resumed from as the
 * body of a checkpoint whose checksum is right. */
static bool resume_checkpoint(const fuzz_bench *bench, byte_view input) {
  const uint32_t scenario = fuzz_take_choice(&input, SCENARIOS);
  const checkpoint_identity identity = identity_of(bench, scenario);
  bytes file = {0};
  bytes_append(&file, input.data, input.size);
  diagnostics log = {0};
  fuzz_conclude(checkpoint_open("test", &file, &identity, &(wire_reader){0}, &log), &log);
  file.count = 0;
  checkpoint_begin(&file, &identity);
  bytes_append(&file, input.data, input.size);
  checkpoint_end(&file);
  char *path = fuzz_bench_write(bench, "checkpoint", fuzz_view(&file));
  master_settings settings = scenario_settings(scenario);
  settings.checkpoint = path;
  recording run = {0};
  recording_run(&run, bench, scenario, &settings);
  const bool accepted = has_verdict(&run);
  recording_free(&run);
  free(path);
  VECTOR_FREE(&file);
  return accepted;
}

static bytes seed_from_checkpoint(const fuzz_bench *bench, uint32_t scenario, const char *path) {
  const checkpoint_identity identity = identity_of(bench, scenario);
  diagnostics log = {0};
  bytes file = {0}, seed = {0};
  wire_reader body;
  const bool opened = file_read(path, INT32_MAX, &file, &log) &&
                      checkpoint_open(path, &file, &identity, &body, &log);
  assert(opened);
  VECTOR_PUSH(&seed, (uint8_t)scenario);
  bytes_append(&seed, body.data + body.offset, body.size - body.offset);
  VECTOR_FREE(&file);
  return seed;
}

static void seed_checkpoints(const fuzz_bench *bench, seed_list *seeds) {
  char *path = string_format("%s/checkpoint", bench->folder);
  for (uint32_t scenario = 0; scenario < SCENARIOS; scenario++) {
    master_settings settings = scenario_settings(scenario);
    settings.checkpoint = path;
    settings.task_limit = 1;
    for (bool was_stopped = true; was_stopped; settings.task_limit *= 2) {
      unlink(path);
      recording run = {0};
      recording_run(&run, bench, scenario, &settings);
      was_stopped = run.result.too_large;
      VECTOR_PUSH(seeds, seed_from_checkpoint(bench, scenario, path));
      recording_free(&run);
    }
  }
  free(path);
}

static bool unpack_terms(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  uint32_t widths[64];
  for (size_t i = 0; i < COUNT_OF(widths); i++)
    widths[i] = 512;
  const leaf_bounds bounds = {&(index_list){widths, COUNT_OF(widths), 0}, 1024};
  term_store terms;
  term_store_init(&terms);
  term_list roots = {0}, again = {0};
  term_map scratch = {0};
  bytes packed = {0};
  const bool accepted = terms_unpack(&terms, input, bounds, &roots);
  if (accepted) {
    terms_pack(&terms, &scratch, roots.items, roots.count, &packed);
    const bool unpacks_again = terms_unpack(&terms, fuzz_view(&packed), bounds, &again);
    assert(unpacks_again && again.count == roots.count);
    for (size_t i = 0; i < roots.count; i++)
      assert(term_width(&terms, roots.items[i]) == term_width(&terms, again.items[i]));
  }
  VECTOR_FREE(&packed);
  VECTOR_FREE(&roots);
  VECTOR_FREE(&again);
  term_map_free(&scratch);
  term_store_free(&terms);
  return accepted;
}

static void seed_hazards_of(const problem *task, const bytes *reply, seed_list *seeds) {
  wire_reader in = wire_read(reply->items, reply->count);
  arena strings = {0};
  reply_header_decode(&in, &strings);
  task_answer answer = {0};
  answer_decode(&in, task, TASK_REFINE, &answer);
  for (size_t i = 0; !in.failed && i < answer.hazards.count; i++) {
    const byte_view formula = answer.hazards.items[i].hazard.formula;
    VECTOR_PUSH(seeds, (bytes){0});
    bytes_append(&VECTOR_LAST(seeds), formula.data, formula.size);
  }
  answer_free(&answer);
  arena_free(&strings);
}

static void seed_terms(const fuzz_bench *bench, seed_list *seeds) {
  for (uint32_t scenario = FUZZ_PROBLEMS; scenario < SCENARIOS; scenario++) {
    const master_settings settings = scenario_settings(scenario);
    recording run = {0};
    recording_run(&run, bench, scenario, &settings);
    VECTOR_EACH (reply, &run.replies)
      seed_hazards_of(scenario_problem(bench, scenario), reply, seeds);
    recording_free(&run);
  }
}

const fuzz_target engine_targets[] = {
    {"terms", unpack_terms, seed_terms},
    {"request", answer_requests, seed_requests},
    {"reply", forge_reply, seed_replies},
    {"checkpoint", resume_checkpoint, seed_checkpoints},
    {0},
};

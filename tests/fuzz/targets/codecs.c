/* The decoders of problems, certificates and a sweep's messages. */
#include "cli/options.h"
#include "cli/sweep/row_result.h"
#include "cli/sweep/service.h"
#include "core/checker/checker.h"
#include "proto/certificate_codec.h"
#include "proto/sweep_codec.h"
#include "tests/fuzz/targets/recording.h"
#include "worker/solver/open.h"

#include <assert.h>
#include <string.h>

static bool decode_problem(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  wire_reader in = wire_read(input.data, input.size);
  problem first, second;
  if (!problem_decode(&in, &first))
    return false;
  bytes encoded = {0};
  problem_encode(&encoded, &first);
  in = wire_read(encoded.items, encoded.count);
  const bool decodes_again = problem_decode(&in, &second);
  assert(decodes_again && wire_finished(&in) && problem_well_formed(&first));
  const digest digests[2] = {problem_digest(&first), problem_digest(&second)};
  assert(memcmp(&digests[0], &digests[1], sizeof(digest)) == 0);
  VECTOR_FREE(&encoded);
  problem_free(&first);
  problem_free(&second);
  return true;
}

static void seed_problems(const fuzz_bench *bench, seed_list *seeds) {
  for (size_t i = 0; i <= FUZZ_PROBLEMS; i++) {
    VECTOR_PUSH(seeds, (bytes){0});
    problem_encode(&VECTOR_LAST(seeds), i < FUZZ_PROBLEMS ? &bench->problems[i] : &bench->mixed);
  }
}

static solver_answer agree(solver *self, const solver_query *query) {
  (void)self;
  assert(expr_width(query->exprs, query->formula) == 1);
  return ANSWER_UNSAT;
}

/* A solver that agrees to everything takes the checker through every obligation. */
static void check_with_stub(const problem *task, const certificate *proof) {
  solver *stub = solver_open(NULL, 0);
  stub->check = agree;
  check_result result =
      checker_run(task, proof, &(check_settings){.solvers = &stub, .solver_count = 1});
  free(result.reason);
  stub->destroy(stub);
  char *script = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&script, &size);
  checker_write_script(out, task, proof);
  fclose(out);
  assert(strstr(script, "(check-sat)"));
  free(script);
}

static bool decode_certificate(const fuzz_bench *bench, byte_view input) {
  const problem *task = scenario_problem(bench, fuzz_take_choice(&input, SCENARIOS));
  diagnostics log = {0};
  certificate_file file = {0};
  const bool accepted = certificate_file_decode(input, "test", &file, &log);
  VECTOR_EACH (entry, &file.entries)
    check_with_stub(task, &entry->proof);
  certificate_file_free(&file);
  return fuzz_conclude(accepted, &log);
}

static void seed_certificates(const fuzz_bench *bench, seed_list *seeds) {
  for (uint32_t scenario = 0; scenario < SCENARIOS; scenario++) {
    const master_settings settings = scenario_settings(scenario);
    recording run = {0};
    recording_run(&run, bench, scenario, &settings);
    bytes seed = {0};
    VECTOR_PUSH(&seed, (uint8_t)scenario);
    certificate_entry entry = {.proof = run.result.proof};
    certificate_file_encode(&seed, &(certificate_file){.entries = {&entry, 1, 1}});
    VECTOR_PUSH(seeds, seed);
    recording_free(&run);
  }
}

static bool read_sweep_reply(const bytes *message) {
  sweep_reply reply;
  if (!sweep_reply_decode(message, &reply))
    return false;
  json_t *object = json_loadb((const char *)reply.result.data, reply.result.size, 0, NULL);
  row_result result = row_result_from_json(object);
  const bool is_known = result.is_known;
  row_result_free(&result);
  json_decref(object);
  return is_known;
}

static void answer_case(const sweep_request *request, bytes *reply) {
  bytes message = {0};
  sweep_request_encode(&message, request);
  void *served = sweep_service.open(sweep_service.context);
  sweep_service.answer(served, &message, reply);
  sweep_service.close(served);
  VECTOR_FREE(&message);
}

static bool names_a_file_to_write(const name_list *words) {
  options flags = {0};
  diagnostics log = {0};
  options_parse(&flags, &(option_origin){.scope = SCOPE_ROW}, words->items, words->count, &log);
  const bool names_one = flags.certificate || flags.dot || flags.pcap || flags.engine.checkpoint;
  options_free(&flags);
  diagnostics_free(&log);
  return names_one;
}

/* A request is decided, as far as a few tasks go, so this also reaches the engine and reports. */
static bool decode_sweep_message(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  bytes message = {0}, reply = {0};
  bytes_append(&message, input.data, input.size);
  arena storage = {0};
  sweep_request request;
  const bool is_request =
      sweep_request_decode(&message, &storage, &request) && !names_a_file_to_write(&request.words);
  if (is_request) {
    request.task_limit = FUZZ_TASK_LIMIT;
    answer_case(&request, &reply);
  }
  const bool accepted = read_sweep_reply(is_request ? &reply : &message);
  assert(accepted || !is_request);
  VECTOR_FREE(&request.words);
  arena_free(&storage);
  VECTOR_FREE(&message);
  VECTOR_FREE(&reply);
  return accepted;
}

static void seed_sweep_messages(const fuzz_bench *bench, seed_list *seeds) {
  (void)bench;
  static const char *const cases[][3] = {
      {"examples/sloppy.p4a", "examples/strict.p4a", "--reach=syntactic"},
      {"examples/mpls-loop.p4a", "examples/mpls-speculative.p4a", "--outputs"},
      {"examples/vlan-uninitialised.p4a", "examples/vlan-default.p4a", "--certify"},
      {"examples/parser-gen/headers-access.txt", "examples/parser-gen/access.tcam", "--padded"},
      {"examples/p4/ipv4-udp.p4a", "examples/p4/ipv4-options.p4", "--outputs"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    sweep_request request = {.words = {(const char *[]){cases[i][2]}, 1, 1}};
    source inputs[2] = {0};
    EACH_SIDE (which) {
      source_load(cases[i][which], &(load_options){0}, &inputs[which], &(diagnostics){0});
      request.files[which] = (shipped_file){"test", inputs[which].format, inputs[which].text};
    }
    VECTOR_PUSH(seeds, (bytes){0});
    sweep_request_encode(&VECTOR_LAST(seeds), &request);
    VECTOR_PUSH(seeds, (bytes){0});
    answer_case(&request, &VECTOR_LAST(seeds));
    EACH_SIDE (which)
      source_free(&inputs[which]);
  }
}

const fuzz_target codec_targets[] = {
    {"problem", decode_problem, seed_problems},
    {"certificate", decode_certificate, seed_certificates},
    {"sweep_message", decode_sweep_message, seed_sweep_messages},
    {0},
};

/* leapwise_simulate LEFT RIGHT WORKERS... [flags of check]
 *
 * Runs the real master once for each number of simulated workers, and prints a line of JSON for
 * each run. */
#include "bench/simulation/replayed_solver.h"
#include "bench/simulation/simulated_transport.h"
#include "cli/command.h"
#include "cli/engine_service.h"
#include "cli/report.h"

enum { MAX_WORKERS = 1 << 16, FIRST_COUNT_OPERAND = 2 };

/* 10-gigabit Ethernet, with the pauses between a rank's polls counted as latency. */
static const network_model network = {
    .latency_seconds = 100e-6, .message_seconds = 5e-6, .bytes_per_second = 1e9};

static void print_run(uint32_t count, const master_result *result, simulated_load load) {
  json_t *line =
      json_pack("{s:o, s:s, s:f, s:f, s:f, s:o, s:o, s:f}", "workers", json_count(count), "verdict",
                verdict_name(result->outcome), "seconds", load.seconds, "master_seconds",
                load.master_seconds, "worker_seconds", load.worker_seconds, "tasks",
                json_count(result->statistics.tasks), "queries",
                json_count(result->statistics.queries), "latency_seconds", network.latency_seconds);
  json_print_line(stdout, line);
  json_decref(line);
}

static bool simulate(const problem *task, const options *flags, const char *count_text,
                     diagnostics *log) {
  char *end;
  const unsigned long count = strtoul(count_text, &end, 10);
  if (*end || count < 1 || count > MAX_WORKERS)
    return diagnostics_fail(log, NO_POSITION, "'%s' is not a number of workers", count_text);
  transport *workers = transport_simulated(&engine_service, (uint32_t)count, network);
  master_result result;
  master_run(task, &flags->engine, workers, &result, log);
  print_run(workers->worker_count, &result, transport_simulated_load(workers));
  master_result_free(&result);
  workers->close(workers);
  return !log->error.message;
}

static bool pose(const options *flags, problem_list *problems, diagnostics *log) {
  if (flags->operands.count <= FIRST_COUNT_OPERAND)
    return diagnostics_fail(log, NO_POSITION,
                            "usage: leapwise_simulate LEFT RIGHT WORKERS... [flags]");
  source inputs[2];
  if (!case_load(flags->operands.items, flags, inputs, log))
    return false;
  const read_options reading[2] = {options_for_reading(flags, LEFT),
                                   options_for_reading(flags, RIGHT)};
  const bool posed = frontend_pose(inputs, reading, &flags->property, problems, log);
  EACH_SIDE (which)
    source_free(&inputs[which]);
  return posed;
}

static bool simulate_all(const options *flags, diagnostics *log) {
  problem_list problems = {0};
  bool is_good = pose(flags, &problems, log);
  replayed_solver_start();
  for (size_t i = FIRST_COUNT_OPERAND; is_good && i < flags->operands.count; i++)
    is_good = simulate(&problems.items[0], flags, flags->operands.items[i], log);
  replayed_solver_stop();
  VECTOR_EACH (task, &problems)
    problem_free(task);
  VECTOR_FREE(&problems);
  return is_good;
}

int main(int count, char **arguments) {
  name_list words = {0};
  for (int i = 1; i < count; i++)
    VECTOR_PUSH(&words, arguments[i]);
  options flags = {0};
  diagnostics log = {0};
  const option_origin origin = {.scope = SCOPE_CHECK};
  const bool is_good =
      options_parse(&flags, &origin, words.items, words.count, &log) && simulate_all(&flags, &log);
  const printer err = printer_on(stderr, flags.colour);
  print_diagnostics(&err, &log);
  diagnostics_free(&log);
  options_free(&flags);
  VECTOR_FREE(&words);
  return is_good ? STATUS_DONE : STATUS_BAD_INPUT;
}

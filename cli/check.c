/* leapwise check LEFT RIGHT */
#include "cli/command.h"
#include "cli/engine_service.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/report.h"

#include <string.h>

/* With nothing to save, an interrupt need not wait for a front end that does not look. */
enum { GRACE_SECONDS = 1 };

static void print_placement(const invocation *call) {
  char *lines = launch_describe(call->job), *rest = NULL;
  for (const char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
    print_line(&call->err, "%s", line);
  free(lines);
}

/* A file that cannot be written is an error, but the verdict is not lost with it. */
static void print_object(const invocation *call, const case_result *result,
                         const diagnostics *writing) {
  json_t *object = report_json(result, &call->flags);
  if (writing->error.message) {
    json_t *failure = json_failure(&writing->error);
    json_object_set_new(failure, "result", object);
    object = failure;
  }
  json_print_line(call->out.stream, object);
  json_decref(object);
}

static exit_status report(const invocation *call, const case_result *result) {
  diagnostics writing = {0};
  const bool written = case_write_files(result, &call->flags, &writing);
  print_diagnostics(&call->err, &result->log);
  if (call->flags.json)
    print_object(call, result, &writing);
  else
    report_text(&call->out, result, &call->flags);
  fflush(call->out.stream);
  print_diagnostics(&call->err, &writing);
  diagnostics_free(&writing);
  return written ? status_of_verdict(result->outcome) : STATUS_BAD_INPUT;
}

static exit_status decide(invocation *call, const source inputs[2]) {
  master_settings *engine = &call->flags.engine;
  transport *workers = launch_transport(call->job, &engine_service, call->flags.jobs);
  if (call->flags.verbose)
    print_placement(call);
  progress_line progress = progress_start(&call->err, call->flags.quiet);
  engine->on_progress = progress_show_engine;
  engine->progress_context = &progress;
  engine->master_memory = launch_memory_budget(call->job);
  process_set_grace(engine->checkpoint ? PROCESS_WAITS_FOR_EVER : GRACE_SECONDS);
  case_result result;
  case_run(inputs, &call->flags, workers, &result);
  process_set_grace(PROCESS_WAITS_FOR_EVER);
  progress_clear(&progress);
  engine->progress_context = NULL;
  const exit_status status = report(call, &result);
  case_result_free(&result);
  workers->close(workers);
  return status;
}

exit_status check_command(invocation *call) {
  process_set_grace(0);
  source inputs[2];
  diagnostics log = {0};
  if (!case_load(call->flags.operands.items, &call->flags, inputs, &log))
    return command_fail(call, &log);
  print_diagnostics(&call->err, &log);
  diagnostics_free(&log);
  const exit_status status = decide(call, inputs);
  EACH_SIDE (which)
    source_free(&inputs[which]);
  return status;
}

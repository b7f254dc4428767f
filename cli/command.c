#include "cli/command.h"

#include "cli/json.h"

exit_status command_fail(const invocation *call, diagnostics *log) {
  print_diagnostics(&call->err, log);
  if (call->flags.json) {
    json_t *object = json_failure(&log->error);
    json_print_line(call->out.stream, object);
    json_decref(object);
  }
  diagnostics_free(log);
  return STATUS_BAD_INPUT;
}

exit_status status_of_verdict(verdict outcome) {
  static const exit_status statuses[] = {[VERDICT_PROVED] = STATUS_DONE,
                                         [VERDICT_REFUTED] = STATUS_REFUTED,
                                         [VERDICT_UNDECIDED] = STATUS_UNDECIDED,
                                         [VERDICT_ERROR] = STATUS_BAD_INPUT};
  return statuses[outcome];
}

exit_status command_on_parsers(invocation *call, parsers_action action) {
  const options *flags = &call->flags;
  const read_options reading = options_for_reading(flags, LEFT);
  diagnostics log = {0};
  source input;
  if (!source_load(flags->operands.items[0], &flags->load, &input, &log))
    return command_fail(call, &log);
  automaton_list parsers = {0};
  const bool done = frontend_read(&input, &reading, &parsers, &log) && action(call, &parsers, &log);
  VECTOR_EACH (parser, &parsers)
    automaton_free(parser);
  VECTOR_FREE(&parsers);
  source_free(&input);
  fflush(call->out.stream);
  if (!done)
    return command_fail(call, &log);
  print_diagnostics(&call->err, &log);
  diagnostics_free(&log);
  return STATUS_DONE;
}

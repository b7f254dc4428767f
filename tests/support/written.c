#include "tests/support/written.h"

#include "core/model/evaluator.h"

#include <string.h>

static bool read_one(const source *input, uint32_t done_state, automaton *parser,
                     diagnostics *log) {
  automaton_list parsers = {0};
  const bool read = frontend_read(input, &(read_options){.done_state = done_state}, &parsers, log);
  assert_int_equal(parsers.count, read);
  VECTOR_EACH (only, &parsers)
    *parser = *only;
  VECTOR_FREE(&parsers);
  return read;
}

bool written_read(parser_format format, const char *text, uint32_t done_state, automaton *parser,
                  diagnostics *log) {
  source input = {string_copy("test"), format, string_copy(text)};
  const bool read = read_one(&input, done_state, parser, log);
  source_free(&input);
  return read;
}

static void expect_no_error(diagnostics *log) {
  if (log->error.message)
    fail_msg("%s:%u:%u: %s", log->error.file, log->error.line, log->error.column,
             log->error.message);
  diagnostics_free(log);
}

automaton written_parser(parser_format format, const char *text) {
  automaton parser = {0};
  diagnostics log = {0};
  written_read(format, text, 0, &parser, &log);
  expect_no_error(&log);
  return parser;
}

automaton written_file(const char *path) {
  automaton parser = {0};
  diagnostics log = {0};
  source input = {0};
  if (source_load(path, &(load_options){0}, &input, &log))
    read_one(&input, 0, &parser, &log);
  source_free(&input);
  expect_no_error(&log);
  return parser;
}

void written_expect_error(const diagnostics *log, const written_fault *fault) {
  const diagnostic *error = &log->error;
  if (!error->message)
    fail_msg("no error in: %.200s", fault->text);
  else if (error->line != fault->line || error->column != fault->column ||
           !strstr(error->message, fault->message))
    fail_msg("%.200s\ngave %u:%u: %s", fault->text, error->line, error->column, error->message);
}

void written_expect_faults(parser_format format, const written_fault *faults, size_t count) {
  for (size_t i = 0; i < count; i++) {
    automaton parser;
    diagnostics log = {0};
    const bool read = written_read(format, faults[i].text, 0, &parser, &log);
    written_expect_error(&log, &faults[i]);
    assert_false(read);
    diagnostics_free(&log);
  }
}

packet written_packet(const char *hex) {
  packet input = {0};
  for (; *hex; hex++) {
    if (*hex == ' ')
      continue;
    const unsigned long digit = strtoul((char[]){*hex, '\0'}, NULL, 16);
    packet_append_zeros(&input, 4);
    for (unsigned bit = 0; bit < 4; bit++)
      packet_set_bit(&input, input.bit_count - 1 - bit, digit >> bit & 1);
  }
  return input;
}

trace written_run(const automaton *parser, packet input) {
  trace run = {0};
  interpreter_run(parser, &input, NULL, &run);
  VECTOR_FREE(&input.data);
  return run;
}

void written_expect_run(const automaton *parser, const char *hex, const char *outcome,
                        uint64_t consumed) {
  trace run = written_run(parser, written_packet(hex));
  const char *got = run.accepted ? "accept" : run.error ? run.error : "reject";
  if (strcmp(got, outcome) != 0 || run.consumed != consumed)
    fail_msg("%s on %s: %s after %ju bits, not %s after %ju", parser->file, hex, got,
             (uintmax_t)run.consumed, outcome, (uintmax_t)consumed);
  trace_free(&run);
}

uint64_t written_value_after(const automaton *parser, const trace *run, expr id) {
  evaluator values = {0};
  evaluator_restart_after(&values, parser, run);
  const uint64_t result = mpz_get_ui(evaluator_value(&values, id));
  evaluator_free(&values);
  return result;
}

uint64_t written_final_value(const automaton *parser, const char *hex, const char *field_name) {
  expr named = NO_EXPR;
  VECTOR_EACH (candidate, &parser->fields)
    if (strcmp(candidate->name, field_name) == 0)
      named = candidate->value;
  assert_int_not_equal(named, NO_EXPR);
  trace run = written_run(parser, written_packet(hex));
  const uint64_t result = written_value_after(parser, &run, named);
  trace_free(&run);
  return result;
}

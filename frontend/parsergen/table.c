#include "frontend/parsergen/table.h"

#include "frontend/parsergen/parsergen.h"

bool table_recognises(const char *text) {
  const scanner in = scanner_open(NULL, text, true, NULL);
  return (scanner_at(&in, "First-Lookup") || scanner_at(&in, "Match")) &&
         scanner_second_is(&in, ":");
}

bool table_read(const source *input, const read_options *options, automaton_list *parsers,
                diagnostics *log) {
  automaton parser = {.format = FORMAT_TCAM,
                      .whole_bytes = true,
                      .reads_zeros_past_end = true,
                      .short_packet_error = "short"};
  parser.file = arena_format(&parser.names, "%s", input->path);
  scanner in = scanner_open(parser.file, input->text, true, log);
  tcam_table table = {.done_state =
                          options->done_state ? options->done_state : TABLE_DEFAULT_DONE_STATE};
  const bool read = table_parse(&in, &table) && table_lower(&table, &parser, log);
  VECTOR_FREE(&table.rows);
  VECTOR_FREE(&table.match_bytes);
  VECTOR_FREE(&table.offsets);
  if (read)
    VECTOR_PUSH(parsers, parser);
  else
    automaton_free(&parser);
  return read;
}

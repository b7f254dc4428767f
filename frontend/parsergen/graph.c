#include "frontend/parsergen/graph.h"

#include "frontend/parsergen/parsergen.h"

bool graph_recognises(const char *text) {
  scanner in = scanner_open(NULL, text, true, NULL);
  return scanner_take(&in).kind == LEXEME_NAME && scanner_skip(&in, "{") &&
         (scanner_at(&in, "}") || scanner_at(&in, "fields") || scanner_second_is(&in, "{") ||
          scanner_second_is(&in, "="));
}

/* More than any run can take: every cycle passes a counted header, so the graph's own limits stop
 * a loop of empty headers first. */
static uint32_t ample_rounds(const parse_graph *graph) {
  uint64_t counted_visits = 1;
  VECTOR_EACH (limit, &graph->limits)
    if (*limit != GRAPH_NO_LIMIT)
      counted_visits += *limit;
  const uint64_t rounds = counted_visits * 2 * graph->headers.count;
  return rounds < UINT32_MAX ? (uint32_t)rounds : UINT32_MAX;
}

bool graph_read(const source *input, const read_options *options, automaton_list *parsers,
                diagnostics *log) {
  (void)options;
  automaton parser = {
      .format = FORMAT_PARSE_GRAPH, .whole_bytes = true, .short_packet_error = "short"};
  parser.file = arena_format(&parser.names, "%s", input->path);
  scanner in = scanner_open(parser.file, input->text, true, log);
  parse_graph graph = {0};
  const bool read =
      graph_parse(&in, &graph) && graph_check(&graph, log) && graph_lower(&graph, &parser, log);
  if (read) {
    automaton_finish(&parser, ample_rounds(&graph), "overflow");
    VECTOR_PUSH(parsers, parser);
  } else {
    automaton_free(&parser);
  }
  graph_free(&graph);
  return read;
}

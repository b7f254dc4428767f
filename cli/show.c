/* leapwise show PARSER */
#include "cli/command.h"
#include "cli/report/drawing.h"
#include "cli/report/outline.h"
#include "cli/report/path.h"

#include <inttypes.h>

enum { MAX_LISTED = 8 };

static const char *const format_names[] = {[FORMAT_P4A] = "automaton",
                                           [FORMAT_P4] = "P4 parser",
                                           [FORMAT_PARSE_GRAPH] = "parse graph",
                                           [FORMAT_TCAM] = "TCAM table"};

/* A P4 parser's metadata is no part of a header. */
static uint64_t count_header_bits(const automaton *parser) {
  uint64_t bits = 0;
  VECTOR_EACH (named, &parser->fields)
    if (named->kind != FIELD_VALIDITY && (parser->format != FORMAT_P4 || named->valid != NO_EXPR))
      bits += expr_width(&parser->exprs, named->value);
  return bits;
}

static const char *target_name(const outline *graph, uint32_t node) {
  if (node == STATE_ACCEPT || node == STATE_REJECT)
    return node == STATE_ACCEPT ? "accept" : "reject";
  return graph->nodes.items[node].first->name;
}

static const char *start_name(const automaton *parser) {
  return parser->states.items[parser->start].name;
}

static void print_size(const printer *out, const outline *graph) {
  const automaton *parser = graph->parser;
  const uint64_t header_bits = count_header_bits(parser);
  print_styled(out, STYLE_STRONG, "%s: %s%s%s", parser->file, format_names[parser->format],
               parser->name ? " " : "", parser->name ? parser->name : "");
  print_newline(out);
  print_text(out, "%zu state%s", graph->nodes.count, plural(graph->nodes.count));
  if (parser->states.count != graph->nodes.count)
    print_text(out, " (%zu once expanded)", parser->states.count);
  print_text(out, ", %zu transition%s", graph->edges.count, plural(graph->edges.count));
  if (header_bits)
    print_text(out, ", %" PRIu64 " header bit%s", header_bits, plural(header_bits));
  print_line(out, "; starts in %s", start_name(parser));
}

static void print_edge(const printer *out, const outline *graph, const outline_edge *edge,
                       size_t limit) {
  char *cases = outline_join(&edge->cases, limit);
  print_text(out, "  %s%s=> %s", cases, *cases ? " " : "", target_name(graph, edge->to));
  if (edge->error)
    print_text(out, " (%s)", edge->error);
  print_newline(out);
  free(cases);
}

static void print_node(const printer *out, const outline *graph, const outline_node *node,
                       size_t limit) {
  char *bits = outline_bits(node), *keys = outline_join(&node->keys, limit);
  char *place = position_brief(node->first->where);
  print_newline(out);
  print_styled(out, STYLE_STRONG, "%s", node->first->name);
  print_text(out, ": %s%s%s", bits, *keys ? ", branches on " : "", keys);
  if (*place)
    print_styled(out, STYLE_FAINT, "  (%s)", place);
  print_newline(out);
  VECTOR_EACH (edge, &node->edges)
    print_edge(out, graph, &graph->edges.items[*edge], limit);
  free(bits);
  free(keys);
  free(place);
}

static void print_cells(const printer *out, const automaton *parser) {
  print_newline(out);
  print_line(out, "%zu value%s that run --set can give", parser->cells.count,
             plural(parser->cells.count));
  VECTOR_EACH (fixed, &parser->cells)
    print_line(out, "  %s: %" PRIu32 " bit%s, %s", fixed->name, fixed->width, plural(fixed->width),
               fixed->kind == CELL_INPUT ? "input" : "uninitialised");
}

static void print_listing(const printer *out, const outline *graph, bool whole) {
  print_size(out, graph);
  VECTOR_EACH (node, &graph->nodes)
    print_node(out, graph, node, whole ? SIZE_MAX : MAX_LISTED);
  if (whole)
    print_cells(out, graph->parser);
}

static json_t *names_json(const name_list *names) {
  json_t *list = json_array();
  VECTOR_EACH (name, names)
    json_array_append_new(list, json_text(*name));
  return list;
}

static json_t *node_json(const outline *graph, const outline_node *node) {
  json_t *ways = json_array();
  VECTOR_EACH (number, &node->edges) {
    const outline_edge *edge = &graph->edges.items[*number];
    json_array_append_new(ways,
                          json_pack("{s:o,s:o,s:o*}", "to", json_text(target_name(graph, edge->to)),
                                    "cases", names_json(&edge->cases), "error",
                                    edge->error ? json_text(edge->error) : NULL));
  }
  return json_pack("{s:o,s:o,s:o?,s:o,s:o}", "name", json_text(node->first->name), "line",
                   json_count(node->first->where.line), "bits",
                   node->bits_vary ? NULL : json_count(node->bits), "keys", names_json(&node->keys),
                   "transitions", ways);
}

static void print_object(const printer *out, const outline *graph) {
  const automaton *parser = graph->parser;
  json_t *states = json_array();
  VECTOR_EACH (node, &graph->nodes)
    json_array_append_new(states, node_json(graph, node));
  json_t *object = json_pack(
      "{s:o,s:s,s:o*,s:o,s:o,s:o,s:o}", "file", json_text(parser->file), "format",
      format_names[parser->format], "parser", parser->name ? json_text(parser->name) : NULL,
      "start", json_text(start_name(parser)), "header_bits", json_count(count_header_bits(parser)),
      "expanded_states", json_count(parser->states.count), "states", states);
  json_print_line(out->stream, object);
  json_decref(object);
}

static void print_drawing(const printer *out, const automaton_list *parsers) {
  VECTOR(drawn_parser) drawn = {0};
  VECTOR_EACH (parser, parsers)
    VECTOR_PUSH(&drawn, (drawn_parser){.parser = parser});
  char *text = drawing_of(drawn.items, drawn.count, NULL);
  fputs(text, out->stream);
  free(text);
  VECTOR_FREE(&drawn);
}

static bool show_parsers(const invocation *call, const automaton_list *parsers, diagnostics *log) {
  const options *flags = &call->flags;
  if (flags->draw && flags->json)
    return diagnostics_fail(log, NO_POSITION, "give either --dot or --json");
  if (flags->draw) {
    print_drawing(&call->out, parsers);
    return true;
  }
  VECTOR_EACH (parser, parsers) {
    outline graph = outline_of(parser);
    if (parser != parsers->items && !flags->json)
      print_newline(&call->out);
    if (flags->json)
      print_object(&call->out, &graph);
    else
      print_listing(&call->out, &graph, flags->verbose);
    outline_free(&graph);
  }
  return true;
}

exit_status show_command(invocation *call) {
  return command_on_parsers(call, show_parsers);
}

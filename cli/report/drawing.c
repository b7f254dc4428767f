/* Node names are made of numbers. Users' text appears only inside quoted labels. */
#include "cli/report/drawing.h"

#include "cli/printer.h"
#include "cli/report/outline.h"
#include "core/base/characters.h"

#include <inttypes.h>

enum { MAX_LABEL_CHARACTERS = 160, MAX_KEYS = 3, MAX_CASES = 3 };

#define MARK_COLOUR "\"#1a5fb4\""
#define MARKED_NODE ", color=" MARK_COLOUR ", penwidth=2.5, fillcolor=\"#dbe9fb\""
#define MARKED_EDGE ", color=" MARK_COLOUR ", fontcolor=" MARK_COLOUR ", penwidth=2.5"

typedef struct {
  bytes *text;
  size_t number;
  outline graph;
  bool *on_node, *on_edge; /* Whether the marked path passes. */
} sheet;

/* Graphviz reads backslashes as commands and ampersands as HTML entities. */
static void append_label_line(bytes *text, const char *lead, const char *line) {
  char *shown = printable(line);
  text_append(text, "%s", lead);
  const char *at = shown;
  for (size_t count = 0; *at && count < MAX_LABEL_CHARACTERS; count++) {
    const unsigned length = character_at(at).length;
    if (*at == '"' || *at == '\\')
      VECTOR_PUSH(text, '\\');
    bytes_append(text, at, length);
    if (*at == '&')
      text_append(text, "amp;");
    at += length;
  }
  if (*at)
    text_append(text, "...");
  free(shown);
}

static void append_lines(bytes *text, const char *lead, const name_list *lines, size_t limit) {
  for (size_t i = 0; i < lines->count && i < limit; i++, lead = "\\n")
    append_label_line(text, lead, lines->items[i]);
  if (lines->count > limit)
    text_append(text, "\\nand %zu more", lines->count - limit);
}

static void append_node_name(const sheet *page, const char *lead, uint32_t node) {
  if (node == STATE_ACCEPT || node == STATE_REJECT)
    text_append(page->text, "%sp%zu_%s", lead, page->number,
                node == STATE_ACCEPT ? "accept" : "reject");
  else
    text_append(page->text, "%sp%zu_%" PRIu32, lead, page->number, node);
}

static void draw_node(const sheet *page, uint32_t number) {
  const outline_node *node = &page->graph.nodes.items[number];
  char *bits = outline_bits(node);
  append_node_name(page, "    ", number);
  append_label_line(page->text, " [label=\"", node->first->name);
  append_label_line(page->text, "\\n", bits);
  append_lines(page->text, "\\non ", &node->keys, MAX_KEYS);
  const bool is_start = number == page->graph.node_of_state.items[page->graph.parser->start];
  text_append(page->text, "\"%s%s];\n", is_start ? ", peripheries=2" : "",
              page->on_node[number] ? MARKED_NODE : "");
  free(bits);
}

static void draw_edge(const sheet *page, const outline_edge *edge, bool is_marked) {
  append_node_name(page, "    ", edge->from);
  append_node_name(page, " -> ", edge->to);
  text_append(page->text, " [label=\"");
  append_lines(page->text, " ", &edge->cases, MAX_CASES);
  if (edge->error)
    append_label_line(page->text, edge->cases.count ? "\\n " : " ", edge->error);
  text_append(page->text, "\"%s];\n", is_marked ? MARKED_EDGE : "");
}

static void draw_end(const sheet *page, uint32_t end, bool is_marked) {
  const bool accepts = end == STATE_ACCEPT;
  append_node_name(page, "    ", end);
  text_append(page->text, " [label=\"%s\", shape=ellipse, style=filled, fillcolor=\"%s\"%s];\n",
              accepts ? "accept" : "reject", accepts ? "#cdeccd" : "#f6cfcf",
              is_marked ? ", color=" MARK_COLOUR ", penwidth=2.5" : "");
}

static void mark_path(const sheet *page, const trace *run) {
  const outline *graph = &page->graph;
  VECTOR_EACH (step, &run->steps) {
    page->on_node[graph->node_of_state.items[step->state]] = true;
    if (step->transition == NO_INDEX)
      continue;
    const state *at = &graph->parser->states.items[step->state];
    const uint32_t edge =
        outline_edge_of(graph, step->state, &at->transitions.items[step->transition]);
    if (edge != NO_INDEX)
      page->on_edge[edge] = true;
  }
}

static void draw_edges_and_ends(const sheet *page, const trace *run) {
  const outline *graph = &page->graph;
  bool shows_accept = false, shows_reject = run && !run->accepted;
  for (size_t i = 0; i < graph->edges.count; i++) {
    const outline_edge *edge = &graph->edges.items[i];
    const bool is_only_way = graph->nodes.items[edge->from].edges.count == 1;
    if (edge->error && !page->on_edge[i] && !is_only_way)
      continue;
    draw_edge(page, edge, page->on_edge[i]);
    shows_accept |= edge->to == STATE_ACCEPT;
    shows_reject |= edge->to == STATE_REJECT;
  }
  if (run && run->ran_short)
    draw_edge(page,
              &(outline_edge){.from = graph->node_of_state.items[VECTOR_LAST(&run->steps).state],
                              .to = STATE_REJECT,
                              .error = "packet ends"},
              true);
  if (shows_accept)
    draw_end(page, STATE_ACCEPT, run && run->accepted);
  if (shows_reject)
    draw_end(page, STATE_REJECT, run && !run->accepted);
}

static void draw_parser(bytes *text, size_t number, const drawn_parser *drawn) {
  sheet page = {.text = text, .number = number, .graph = outline_of(drawn->parser)};
  page.on_node = memory_zeroed(page.graph.nodes.count, sizeof(bool));
  page.on_edge = memory_zeroed(page.graph.edges.count, sizeof(bool));
  if (drawn->run)
    mark_path(&page, drawn->run);
  text_append(text, "  subgraph cluster_%zu {\n    color=\"#bbbbbb\"; label=\"", number);
  if (drawn->role)
    text_append(text, "%s: ", drawn->role);
  append_label_line(text, "", drawn->parser->file);
  if (drawn->parser->name)
    append_label_line(text, "\\nparser ", drawn->parser->name);
  text_append(text, "\";\n");
  for (uint32_t node = 0; node < page.graph.nodes.count; node++)
    draw_node(&page, node);
  draw_edges_and_ends(&page, drawn->run);
  text_append(text, "  }\n");
  free(page.on_node);
  free(page.on_edge);
  outline_free(&page.graph);
}

char *drawing_of(const drawn_parser *parsers, size_t count, const char *caption) {
  bytes text = {0};
  text_append(&text, "digraph parsers {\n"
                     "  graph [fontname=Helvetica, fontsize=13, labelloc=t, nodesep=0.35, "
                     "ranksep=0.4, pad=0.15];\n"
                     "  node [fontname=Helvetica, fontsize=11, shape=box, "
                     "style=\"rounded,filled\", color=\"#666666\", fillcolor=\"#f5f5f5\"];\n"
                     "  edge [fontname=Helvetica, fontsize=10, color=\"#888888\"];\n");
  if (caption) {
    append_label_line(&text, "  label=\"", caption);
    text_append(&text, "\";\n");
  }
  for (size_t i = 0; i < count; i++)
    draw_parser(&text, i, &parsers[i]);
  text_append(&text, "}\n");
  return text_take(&text);
}

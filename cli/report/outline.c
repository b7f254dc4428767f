#include "cli/report/outline.h"

#include "cli/printer.h"
#include "cli/report/guard_text.h"
#include "core/base/characters.h"

#include <inttypes.h>
#include <string.h>

static bool is_state(uint32_t target) {
  return target != STATE_ACCEPT && target != STATE_REJECT;
}

static bool stays_inside(const outline *graph, uint32_t from_state, const transition *way) {
  return is_state(way->target) && graph->parser->states.items[way->target].is_continuation &&
         graph->node_of_state.items[way->target] == graph->node_of_state.items[from_state];
}

static uint32_t node_of_target(const outline *graph, uint32_t target) {
  return is_state(target) ? graph->node_of_state.items[target] : target;
}

static char *edge_key(const outline *graph, uint32_t from_state, const transition *way) {
  return string_format("%" PRIu32 " %" PRIu32 " %s", graph->node_of_state.items[from_state],
                       node_of_target(graph, way->target), way->error ? way->error : "");
}

uint32_t outline_edge_of(const outline *graph, uint32_t from_state, const transition *way) {
  if (stays_inside(graph, from_state, way))
    return NO_INDEX;
  char *key = edge_key(graph, from_state, way);
  const uint32_t number = interner_find_string(&graph->edge_numbers, key);
  free(key);
  return number;
}

/* Adds a copy of the text, unless the list that `kind` and `owner` stand for has it. */
static void add_once(outline *graph, name_list *list, char kind, uint32_t owner, const char *text) {
  char *key = string_format("%c%" PRIu32 " %s", kind, owner, text);
  const size_t known = graph->texts.keys.count;
  const uint32_t number = interner_add_string(&graph->texts, key);
  if (number == known)
    VECTOR_PUSH(list, interner_string(&graph->texts, number) + strcspn(key, " ") + 1);
  free(key);
}

static void add_transition(outline *graph, uint32_t from_state, const transition *way) {
  const uint32_t from = graph->node_of_state.items[from_state];
  char *key = edge_key(graph, from_state, way);
  const uint32_t number = interner_add_string(&graph->edge_numbers, key);
  free(key);
  if (number == graph->edges.count) {
    VECTOR_PUSH(&graph->edges, (outline_edge){.from = from,
                                              .to = node_of_target(graph, way->target),
                                              .error = way->error});
    VECTOR_PUSH(&graph->nodes.items[from].edges, number);
  }
  char *text = guard_describe(graph->parser, &graph->parser->states.items[from_state], way);
  if (*text)
    add_once(graph, &graph->edges.items[number].cases, 'e', number, text);
  free(text);
}

/* Follows the node's pieces while there is one way on. */
static void measure(const outline *graph, outline_node *node, size_t piece_count) {
  const state *states = graph->parser->states.items;
  for (const state *at = node->first; at && !node->bits_vary; piece_count--) {
    node->bits += at->consume;
    const state *next = NULL;
    bool leaves = false;
    VECTOR_EACH (way, &at->transitions)
      if (stays_inside(graph, (uint32_t)(at - states), way)) {
        node->bits_vary |= (next && next != &states[way->target]) || piece_count == 1;
        next = &states[way->target];
      } else {
        leaves |= way->target != STATE_REJECT;
      }
    node->bits_vary |= next && leaves;
    at = next;
  }
}

static void find_nodes(outline *graph) {
  interner names = {0};
  index_list piece_counts = {0};
  VECTOR_EACH (at, &graph->parser->states) {
    const uint32_t number = interner_add_string(&names, at->name);
    VECTOR_PUSH(&graph->node_of_state, number);
    if (number >= piece_counts.count) {
      VECTOR_PUSH(&graph->nodes, (outline_node){.first = at});
      VECTOR_PUSH(&piece_counts, 0);
    }
    piece_counts.items[number]++;
    if (graph->nodes.items[number].first->is_continuation && !at->is_continuation)
      graph->nodes.items[number].first = at;
  }
  for (size_t i = 0; i < piece_counts.count; i++)
    measure(graph, &graph->nodes.items[i], piece_counts.items[i]);
  interner_free(&names);
  VECTOR_FREE(&piece_counts);
}

outline outline_of(const automaton *parser) {
  outline graph = {.parser = parser};
  find_nodes(&graph);
  for (uint32_t number = 0; number < graph.node_of_state.count; number++) {
    const state *at = &parser->states.items[number];
    const uint32_t node = graph.node_of_state.items[number];
    VECTOR_EACH (key, &at->keys)
      add_once(&graph, &graph.nodes.items[node].keys, 'k', node, key->label);
    VECTOR_EACH (way, &at->transitions)
      if (!stays_inside(&graph, number, way))
        add_transition(&graph, number, way);
  }
  return graph;
}

void outline_free(outline *graph) {
  VECTOR_EACH (node, &graph->nodes) {
    VECTOR_FREE(&node->keys);
    VECTOR_FREE(&node->edges);
  }
  VECTOR_EACH (edge, &graph->edges)
    VECTOR_FREE(&edge->cases);
  VECTOR_FREE(&graph->nodes);
  VECTOR_FREE(&graph->edges);
  VECTOR_FREE(&graph->node_of_state);
  interner_free(&graph->edge_numbers);
  interner_free(&graph->texts);
}

char *outline_bits(const outline_node *node) {
  return node->bits_vary ? string_copy("variable length")
                         : string_format("%" PRIu64 " bit%s", node->bits, plural(node->bits));
}

char *outline_join(const name_list *items, size_t limit) {
  bytes text = {0};
  for (size_t i = 0; i < items->count && i < limit; i++)
    text_append(&text, "%s%s", i ? ", " : "", items->items[i]);
  if (items->count > limit)
    text_append(&text, " and %zu more", items->count - limit);
  return text_take(&text);
}

/* A parser as its author sees it: one node for each name of a state, whatever pieces and copies
 * the front end made of it. `show` lists it and Graphviz draws it. */
#ifndef LEAPWISE_CLI_REPORT_OUTLINE_H
#define LEAPWISE_CLI_REPORT_OUTLINE_H

#include "core/base/interner.h"
#include "core/model/automaton.h"

typedef struct {
  uint32_t from, to; /* Nodes; `to` may be STATE_ACCEPT or STATE_REJECT. */
  const char *error; /* For STATE_REJECT, or NULL. */
  name_list cases;   /* "0x0800", "default": each way once. Empty where there is no choice. */
} outline_edge;

typedef struct {
  const state *first;
  uint64_t bits; /* What it consumes, unless that varies. */
  bool bits_vary;
  name_list keys;
  index_list edges;
} outline_node;

/* Borrows from the parser. */
typedef struct {
  const automaton *parser;
  VECTOR(outline_node) nodes;
  VECTOR(outline_edge) edges;
  index_list node_of_state;
  interner edge_numbers, texts;
} outline;

outline outline_of(const automaton *parser);
/* The edge that a state's transition belongs to, or NO_INDEX if it stays inside its node. */
uint32_t outline_edge_of(const outline *graph, uint32_t from_state, const transition *way);
void outline_free(outline *graph);

/* The caller frees these. */
char *outline_bits(const outline_node *node);             /* "112 bits" */
char *outline_join(const name_list *items, size_t limit); /* "a, b and 3 more" */

#endif

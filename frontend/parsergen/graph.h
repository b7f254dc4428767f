/* A parse graph as written, and the stages that turn it into an automaton. */
#ifndef LEAPWISE_FRONTEND_PARSERGEN_GRAPH_H
#define LEAPWISE_FRONTEND_PARSERGEN_GRAPH_H

#include "core/model/automaton.h"
#include "frontend/scanner.h"

#define GRAPH_NO_LIMIT UINT32_MAX

typedef struct {
  lexeme name;
  uint32_t offset, width; /* Width 0 for * and for what follows it, whose place is not fixed. */
  bool is_pseudo, is_extracted;
} graph_field;

/* A plain `next_header = NAME` is one key that cares for no bit. */
typedef struct {
  lexeme text, target_name;
  mpz_t value, mask; /* Over the map's fields, the first one highest. */
  uint32_t target;   /* Set by graph_check. */
} graph_key;

/* A length is a sum of products. */
typedef struct {
  char operation; /* What joins it to the factor before: +, - or *. */
  uint32_t field; /* Or NO_INDEX for a number. */
  uint32_t number;
} graph_factor;

typedef struct {
  lexeme name;
  interner field_names;
  VECTOR(graph_field) fields;
  uint32_t fixed_bits;
  bool has_variable_size;
  index_list map_fields;
  VECTOR(graph_key) keys; /* Where a key was repeated, only its last case. */
  VECTOR(graph_factor) length;
  position length_where;
  uint32_t max_length;
  uint32_t counter; /* Or NO_INDEX. */
} graph_header;

/* A zeroed graph is empty. Its lexemes borrow the scanned text. */
typedef struct {
  interner header_names, counter_names;
  VECTOR(graph_header) headers;
  index_list limits; /* Of each counter. */
} parse_graph;

static inline bool graph_is_counted(const parse_graph *graph, const graph_header *header) {
  return header->counter != NO_INDEX && graph->limits.items[header->counter] != GRAPH_NO_LIMIT;
}

/* The stages, in order. The caller frees `graph` and `parser`, also on failure. */
bool graph_parse(scanner *in, parse_graph *graph);
/* Resolves targets, and refuses ambiguous maps and unbounded cycles. */
bool graph_check(parse_graph *graph, diagnostics *log);
bool graph_lower(const parse_graph *graph, automaton *parser, diagnostics *log);
void graph_free(parse_graph *graph);

/* A size that a header of variable size can have, and the guard on its bits that gives it. */
typedef struct {
  expr guard;
  uint32_t bits;
} graph_size;

typedef VECTOR(graph_size) graph_size_list;

/* Appends the valid sizes. No two guards hold together. */
bool graph_sizes(const graph_header *header, expr_pool *pool, graph_size_list *sizes,
                 diagnostics *log);

#endif

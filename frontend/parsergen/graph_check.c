/* Refuses the graphs that parser-gen gives no clear meaning. */
#include "frontend/parsergen/graph.h"

#include <inttypes.h>

static bool resolve_targets(parse_graph *graph, diagnostics *log) {
  VECTOR_EACH (header, &graph->headers)
    VECTOR_EACH (key, &header->keys) {
      key->target = lexeme_resolve(&key->target_name, &graph->header_names, "header", "", log);
      if (key->target == NO_INDEX)
        return false;
    }
  return true;
}

static bool overlap(const graph_key *first, const graph_key *second) {
  for (mp_size_t i = 0; (size_t)i < mpz_size(first->mask); i++)
    if ((mpz_getlimbn(first->value, i) ^ mpz_getlimbn(second->value, i)) &
        mpz_getlimbn(first->mask, i) & mpz_getlimbn(second->mask, i))
      return false;
  return true;
}

static bool check_overlaps(const graph_header *header, diagnostics *log) {
  VECTOR_EACH (key, &header->keys)
    for (const graph_key *earlier = header->keys.items; earlier < key; earlier++)
      if (earlier->target != key->target && overlap(earlier, key))
        return diagnostics_fail(log, key->text.where,
                                "key %.*s overlaps %.*s at line %" PRIu32
                                " but has another target; parser-gen ignores their order",
                                LEXEME_SHOWN(key->text), LEXEME_SHOWN(earlier->text),
                                earlier->text.where.line);
  return true;
}

typedef struct {
  bool is_on_path;
  uint32_t keys_followed;
} visit;

/* A key that closes a cycle of headers with no limit; or NULL. */
static const graph_key *find_cycle(const parse_graph *graph, uint32_t root, visit *visits,
                                   index_list *path) {
  VECTOR_PUSH(path, root);
  while (path->count) {
    const graph_header *header = &graph->headers.items[VECTOR_LAST(path)];
    visit *at = &visits[VECTOR_LAST(path)];
    at->is_on_path = at->keys_followed < header->keys.count && !graph_is_counted(graph, header);
    if (!at->is_on_path) {
      path->count--;
      continue;
    }
    const graph_key *key = &header->keys.items[at->keys_followed++];
    if (visits[key->target].is_on_path)
      return key;
    VECTOR_PUSH(path, key->target);
  }
  return NULL;
}

static bool check_cycles(const parse_graph *graph, diagnostics *log) {
  visit *visits = memory_zeroed(graph->headers.count, sizeof *visits);
  index_list path = {0};
  const graph_key *closing = NULL;
  for (uint32_t root = 0; root < graph->headers.count && !closing; root++)
    closing = find_cycle(graph, root, visits, &path);
  free(visits);
  VECTOR_FREE(&path);
  return !closing || diagnostics_fail(log, closing->target_name.where,
                                      "going to '%.*s' closes a cycle in which no header has a max",
                                      LEXEME_SHOWN(closing->target_name));
}

bool graph_check(parse_graph *graph, diagnostics *log) {
  if (!resolve_targets(graph, log))
    return false;
  VECTOR_EACH (header, &graph->headers)
    if (!check_overlaps(header, log))
      return false;
  return check_cycles(graph, log);
}

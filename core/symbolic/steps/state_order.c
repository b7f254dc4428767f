#include "core/symbolic/steps/state_order.h"

void states_in_postorder(const automaton *parser, index_list *order) {
  const size_t count = parser->states.count;
  /* One more than the number of transitions followed; zero until the state is met. */
  size_t *progress = memory_zeroed(count, sizeof *progress);
  index_list path = {0};
  for (size_t attempt = 0; attempt <= count; attempt++) {
    const uint32_t root = attempt ? (uint32_t)attempt - 1 : parser->start;
    if (progress[root])
      continue;
    progress[root] = 1;
    VECTOR_PUSH(&path, root);
    while (path.count) {
      const uint32_t number = VECTOR_LAST(&path);
      const state *at = &parser->states.items[number];
      if (progress[number] > at->transitions.count) {
        VECTOR_PUSH(order, VECTOR_POP(&path));
        continue;
      }
      const uint32_t target = at->transitions.items[progress[number]++ - 1].target;
      if (target < count && !progress[target]) {
        progress[target] = 1;
        VECTOR_PUSH(&path, target);
      }
    }
  }
  VECTOR_FREE(&path);
  free(progress);
}

void state_ranks(const automaton *parser, index_list *ranks) {
  const size_t count = parser->states.count;
  index_list order = {0};
  states_in_postorder(parser, &order);
  bool *ranked = memory_zeroed(count, sizeof *ranked);
  *ranks = (index_list){memory_zeroed(count + 1, sizeof *ranks->items), count + 1, count + 1};
  while (order.count) {
    const uint32_t number = VECTOR_POP(&order), next_rank = ranks->items[number] + 1;
    ranked[number] = true;
    VECTOR_EACH (way, &parser->states.items[number].transitions)
      if (way->target < count && !ranked[way->target] && ranks->items[way->target] < next_rank)
        ranks->items[way->target] = next_rank;
    if (ranks->items[count] < next_rank)
      ranks->items[count] = next_rank;
  }
  free(ranked);
  VECTOR_FREE(&order);
}

#include "core/model/interpreter.h"

#include "core/model/evaluator.h"

#include <assert.h>

void interpreter_initial_store(const automaton *parser, const value_list *cells,
                               value_list *store) {
  evaluator values = {0};
  evaluator_restart(&values, &parser->exprs, (valuation){.cells = {cells}});
  VECTOR_EACH (stored, &parser->variables)
    value_list_append(store, evaluator_value(&values, stored->initial));
  evaluator_free(&values);
}

static uint32_t first_open_transition(evaluator *values, const state *at) {
  uint32_t taken = 0;
  while (!evaluator_holds(values, at->transitions.items[taken].guard))
    taken++;
  return taken;
}

/* The evaluator keeps what the first loop computes, so no update sees another's effect. */
static void apply_updates(evaluator *values, const state *at, value_list *store) {
  VECTOR_EACH (change, &at->updates)
    evaluator_value(values, change->value);
  VECTOR_EACH (change, &at->updates)
    mpz_set(&store->items[change->variable], evaluator_value(values, change->value));
}

/* Returns the next state, STATE_ACCEPT or STATE_REJECT. */
static uint32_t take_step(const automaton *parser, uint32_t number, const packet *input,
                          evaluator *values, trace *run) {
  const state *at = &parser->states.items[number];
  const uint64_t cursor = run->consumed;
  VECTOR_PUSH(&run->steps, (trace_step){number, NO_INDEX, cursor, run->keys.count});
  if (run->looked_at < cursor + at->need)
    run->looked_at = cursor + at->need;
  if (cursor + (parser->reads_zeros_past_end ? at->consume : at->need) > input->bit_count) {
    run->ran_short = true;
    run->error = parser->short_packet_error;
    return STATE_REJECT;
  }
  evaluator_restart(values, &parser->exprs,
                    (valuation){{&run->store}, {&run->cells}, input, cursor});
  VECTOR_EACH (key, &at->keys)
    value_list_append(&run->keys, evaluator_value(values, key->value));
  const uint32_t taken = first_open_transition(values, at);
  apply_updates(values, at, &run->store);
  VECTOR_LAST(&run->steps).transition = taken;
  run->consumed += at->consume;
  const transition *way = &at->transitions.items[taken];
  if (way->target == STATE_REJECT)
    run->error = way->error;
  return way->target;
}

void interpreter_run(const automaton *parser, const packet *input, const value_list *cells,
                     trace *run) {
  assert(!cells || cells->count == parser->cells.count);
  *run = (trace){0};
  value_list_append_zeros(&run->cells, parser->cells.count);
  for (size_t i = 0; cells && i < cells->count; i++)
    mpz_fdiv_r_2exp(&run->cells.items[i], &cells->items[i], parser->cells.items[i].width);
  interpreter_initial_store(parser, &run->cells, &run->store);
  evaluator values = {0};
  uint32_t next = parser->start;
  while (next != STATE_ACCEPT && next != STATE_REJECT)
    next = take_step(parser, next, input, &values, run);
  run->accepted = next == STATE_ACCEPT;
  evaluator_free(&values);
}

void trace_free(trace *run) {
  VECTOR_FREE(&run->steps);
  value_list_free(&run->keys);
  value_list_free(&run->store);
  value_list_free(&run->cells);
  *run = (trace){0};
}

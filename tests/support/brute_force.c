#include "tests/support/brute_force.h"

#include "core/base/interner.h"
#include "core/model/witness.h"

/* Beyond any state's need, so one side's lead can no longer be made up. */
enum { LONGEST_LEAD = 5 };

static packet extended(const packet *prefix, bool bit) {
  packet longer = {.bit_count = prefix->bit_count};
  bytes_append(&longer.data, prefix->data.items, prefix->data.count);
  packet_append_zeros(&longer, 1);
  packet_set_bit(&longer, prefix->bit_count, bit);
  return longer;
}

/* All that decides what the side does with further bits. Returns whether it is still running. */
static bool describe_side(const automaton *parser, const packet *prefix, const value_list *cells,
                          index_list *description, uint64_t *consumed) {
  automaton waiting = *parser;
  waiting.reads_zeros_past_end = false;
  trace run;
  interpreter_run(&waiting, prefix, cells, &run);
  const bool is_running = run.ran_short;
  VECTOR_PUSH(description, is_running ? VECTOR_LAST(&run.steps).state : UINT32_MAX - run.accepted);
  for (size_t i = 0; (is_running || run.accepted) && i < run.store.count; i++)
    VECTOR_PUSH(description, (uint32_t)mpz_get_ui(&run.store.items[i]));
  uint32_t buffer = 1;
  for (uint64_t at = VECTOR_LAST(&run.steps).offset; is_running && at < prefix->bit_count; at++)
    buffer = buffer << 1 | packet_bit(prefix, at);
  VECTOR_PUSH(description, buffer);
  *consumed = run.accepted ? run.consumed : UINT64_MAX;
  trace_free(&run);
  return is_running;
}

static bool is_new_configuration(const problem *task, const packet *prefix, const replay *outcome,
                                 interner *seen) {
  index_list description = {0};
  uint64_t consumed[2];
  bool any_running = false;
  EACH_SIDE (which)
    any_running |= describe_side(&task->parsers[which], prefix, &outcome->runs[which].cells,
                                 &description, &consumed[which]);
  EACH_SIDE (which) {
    const uint64_t lead = consumed[which] == UINT64_MAX ? 0 : prefix->bit_count - consumed[which];
    VECTOR_PUSH(&description, any_running ? (uint32_t)(lead < LONGEST_LEAD ? lead : LONGEST_LEAD)
                                          : consumed[LEFT] == consumed[RIGHT]);
  }
  VECTOR_PUSH(&description, problem_has_whole_bytes(task) ? (uint32_t)(prefix->bit_count % 8) : 0);
  const size_t known = seen->keys.count;
  interner_add(seen, description.items, description.count * sizeof *description.items);
  VECTOR_FREE(&description);
  return seen->keys.count > known;
}

static bool both_accept(const problem *task, const packet *input, const replay *outcome) {
  bool accepted = outcome->runs[LEFT].consumed == outcome->runs[RIGHT].consumed;
  EACH_SIDE (which)
    accepted &= outcome->runs[which].accepted && !outcome->filtered_out[which];
  return accepted && (!problem_has_whole_bytes(task) || input->bit_count % 8 == 0);
}

static void search_packets(const problem *task, value_list unknowns, brute_result *result) {
  VECTOR(packet) queue = {0};
  interner seen = {0};
  VECTOR_PUSH(&queue, (packet){0});
  for (size_t next = 0; next < queue.count && !result->is_violated; next++) {
    const packet prefix = queue.items[next];
    replay outcome;
    witness_replay(task, &(witness){prefix, unknowns}, &outcome);
    if (!outcome.assumption_broken) {
      result->assumption_can_hold = true;
      result->is_violated = outcome.violation != VIOLATION_NONE;
      result->accepts_something |= both_accept(task, &prefix, &outcome);
      if (is_new_configuration(task, &prefix, &outcome, &seen)) {
        VECTOR_PUSH(&queue, extended(&prefix, false));
        VECTOR_PUSH(&queue, extended(&prefix, true));
      }
    }
    replay_free(&outcome);
  }
  VECTOR_EACH (prefix, &queue)
    VECTOR_FREE(&prefix->data);
  VECTOR_FREE(&queue);
  interner_free(&seen);
}

brute_result brute_force(const problem *task) {
  uint32_t total_bits = 0;
  VECTOR_EACH (width, &task->unknown_widths)
    total_bits += *width;
  brute_result result = {0};
  value_list unknowns = {0};
  value_list_append_zeros(&unknowns, task->unknown_widths.count);
  for (uint64_t choice = 0; choice >> total_bits == 0 && !result.is_violated; choice++) {
    uint64_t rest = choice;
    for (size_t i = 0; i < unknowns.count; rest >>= task->unknown_widths.items[i++])
      mpz_set_ui(&unknowns.items[i], rest % (UINT64_C(1) << task->unknown_widths.items[i]));
    search_packets(task, unknowns, &result);
  }
  value_list_free(&unknowns);
  return result;
}

/* The judge of counterexamples: the property, stated on two concrete runs. */
#include "core/model/witness.h"

#include "core/model/evaluator.h"

#include <assert.h>

static void run_side(const problem *task, side which, const witness *example, trace *run) {
  const index_list *unknowns = &task->unknown_of_cell[which];
  value_list cells = {0};
  value_list_append_zeros(&cells, unknowns->count);
  for (size_t i = 0; i < unknowns->count; i++)
    if (unknowns->items[i] != NO_INDEX)
      mpz_set(&cells.items[i], &example->unknowns.items[unknowns->items[i]]);
  interpreter_run(&task->parsers[which], &example->input, &cells, run);
  value_list_free(&cells);
}

static bool assumption_holds(const problem *task, const trace runs[2], evaluator *values) {
  if (task->assumption == NO_EXPR)
    return true;
  value_list stores[2] = {{0}, {0}};
  EACH_SIDE (which)
    interpreter_initial_store(&task->parsers[which], &runs[which].cells, &stores[which]);
  evaluator_restart(values, &task->exprs,
                    (valuation){.stores = {&stores[LEFT], &stores[RIGHT]},
                                .cells = {&runs[LEFT].cells, &runs[RIGHT].cells}});
  const bool holds = evaluator_holds(values, task->assumption);
  EACH_SIDE (which)
    value_list_free(&stores[which]);
  return holds;
}

static bool counts_as_accepted(const replay *outcome, side which) {
  return outcome->runs[which].accepted && !outcome->filtered_out[which];
}

/* Whether `which` accepts, and the other side certainly does not accept at the same place. */
static bool accepts_alone(const problem *task, const replay *outcome, side which) {
  const side other = which == LEFT ? RIGHT : LEFT;
  const trace *own = &outcome->runs[which], *others = &outcome->runs[other];
  const bool may_yet_agree = task->padded && others->ran_short && others->consumed <= own->consumed;
  return counts_as_accepted(outcome, which) && !counts_as_accepted(outcome, other) &&
         !may_yet_agree;
}

static violation_kind judge(const problem *task, evaluator *values, replay *outcome) {
  if ((task->accepts != ACCEPTS_ANY && accepts_alone(task, outcome, LEFT)) ||
      (task->accepts == ACCEPTS_SAME && accepts_alone(task, outcome, RIGHT)))
    return VIOLATION_ACCEPTANCE;
  if (!counts_as_accepted(outcome, LEFT) || !counts_as_accepted(outcome, RIGHT))
    return VIOLATION_NONE;
  if (outcome->runs[LEFT].consumed != outcome->runs[RIGHT].consumed)
    return task->accepts == ACCEPTS_ANY ? VIOLATION_NONE : VIOLATION_CONSUMED;
  for (uint32_t i = 0; i < task->requirements.count; i++)
    if (!evaluator_holds(values, task->requirements.items[i].holds))
      VECTOR_PUSH(&outcome->broken, i);
  return outcome->broken.count ? VIOLATION_REQUIREMENT : VIOLATION_NONE;
}

void witness_replay(const problem *task, const witness *example, replay *outcome) {
  assert(example->unknowns.count == task->unknown_widths.count);
  *outcome = (replay){0};
  trace *runs = outcome->runs;
  EACH_SIDE (which)
    run_side(task, which, example, &runs[which]);
  evaluator values = {0};
  outcome->assumption_broken = !assumption_holds(task, runs, &values);
  evaluator_restart(&values, &task->exprs,
                    (valuation){.stores = {&runs[LEFT].store, &runs[RIGHT].store},
                                .cells = {&runs[LEFT].cells, &runs[RIGHT].cells}});
  EACH_SIDE (which)
    outcome->filtered_out[which] =
        runs[which].accepted && !evaluator_holds(&values, task->filters[which]);
  const bool can_arrive =
      task->padded || !problem_has_whole_bytes(task) || example->input.bit_count % 8 == 0;
  if (can_arrive && !outcome->assumption_broken)
    outcome->violation = judge(task, &values, outcome);
  evaluator_free(&values);
}

void replay_free(replay *outcome) {
  EACH_SIDE (which)
    trace_free(&outcome->runs[which]);
  VECTOR_FREE(&outcome->broken);
}

void witness_free(witness *example) {
  VECTOR_FREE(&example->input.data);
  value_list_free(&example->unknowns);
  *example = (witness){0};
}

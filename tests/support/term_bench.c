#include "tests/support/term_bench.h"

#include "worker/solver/open.h"

static void build_problem(term_bench *bench, const uint32_t *widths, size_t count) {
  problem *task = &bench->task;
  *task = problem_empty();
  EACH_SIDE (which)
    handmade_state(&task->parsers[which], "only", 1, 1);
  automaton *left = &task->parsers[LEFT];
  for (uint32_t i = 0; i < count; i++) {
    const expr stored = handmade_header(left, "v", widths[i]);
    handmade_goto(left, handmade_equals(&left->exprs, stored, 1), STATE_REJECT);
    VECTOR_PUSH(&bench->leaves, expr_leaf(&task->exprs, EXPR_VARIABLE, LEFT, i, widths[i]));
  }
  EACH_SIDE (which)
    handmade_goto(&task->parsers[which], NO_EXPR, STATE_ACCEPT);
  handmade_free_cells(task);
}

term_bench *term_bench_open(const uint32_t *widths, size_t count, uint32_t bdd_steps) {
  term_bench *bench = memory_zeroed(1, sizeof *bench);
  build_problem(bench, widths, count);
  bench->backend.smt = solver_open(NULL, 0);
  engine_options options = {true, true, DEFAULT_ENGINE_LIMITS};
  options.limits.bdd_steps = bdd_steps;
  engine_init(&bench->symbolic, &bench->task, options, &bench->backend);
  return bench;
}

void term_bench_close(term_bench *bench) {
  assert_null(bench->backend.failure);
  engine_free(&bench->symbolic);
  bench->backend.smt->destroy(bench->backend.smt);
  problem_free(&bench->task);
  term_map_free(&bench->scratch);
  VECTOR_FREE(&bench->leaves);
  free(bench);
}

span term_bench_variable(const term_bench *bench, size_t number) {
  const layout *sources = &bench->symbolic.sources;
  const uint32_t source = sources->source_of_variable[LEFT].items[number];
  return (span){source, 0, sources->widths.items[source]};
}

term term_bench_random(term_bench *bench, dice *source, uint32_t width, unsigned depth) {
  return machine_formula(&bench->symbolic.parsers,
                         random_expr(source, &bench->task.exprs, &bench->leaves, width, depth));
}

bool term_bench_holds(term_bench *bench, const valuation *values, term formula) {
  return valuation_evaluate(values, &bench->symbolic.terms, &bench->scratch, formula) == TERM_TRUE;
}

void term_bench_choose(valuation *values, const span *places, size_t count, uint64_t choice) {
  for (size_t i = 0; i < count; choice >>= places[i++].width)
    valuation_set_word(values, places[i], choice);
}

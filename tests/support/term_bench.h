/* An engine over a few free variables, for testing the symbolic core against plain evaluation. */
#ifndef LEAPWISE_TESTS_SUPPORT_TERM_BENCH_H
#define LEAPWISE_TESTS_SUPPORT_TERM_BENCH_H

#include "core/symbolic/engine.h"
#include "tests/support/handmade.h"
#include "tests/support/random_problem.h"

/* The left parser's one state accepts, and every variable is live in it. */
typedef struct {
  problem task;
  oracle backend;
  engine symbolic;
  index_list leaves; /* The variables, in task.exprs. */
  term_map scratch;
} term_bench;

term_bench *term_bench_open(const uint32_t *widths, size_t count, uint32_t bdd_steps);
void term_bench_close(term_bench *bench);

span term_bench_variable(const term_bench *bench, size_t number);
term term_bench_random(term_bench *bench, dice *source, uint32_t width, unsigned depth);
bool term_bench_holds(term_bench *bench, const valuation *values, term formula);

/* Sets the bits, in order, from the lowest bits of `choice`. */
void term_bench_choose(valuation *values, const span *places, size_t count, uint64_t choice);

#endif

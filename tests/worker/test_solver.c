/* Every back end against expr_apply, and the ways in which a query can go wrong. */
#include "core/base/usage.h"
#include "worker/solver/open.h"
#include "worker/solver/pipe_solver.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

enum { SYMBOLS = 3, STEPS = 10 };

static const char *const back_ends[] = {NULL, "z3", "cvc5"};

typedef struct {
  expr_pool pool;
  gmp_randstate_t random;
} workshop;

static uint32_t below(workshop *shop, size_t limit) {
  return (uint32_t)gmp_urandomm_ui(shop->random, limit);
}

static expr random_constant(workshop *shop, uint32_t width) {
  if (!below(shop, 3))
    return expr_number(&shop->pool, width, below(shop, 4));
  mpz_t value;
  mpz_init(value);
  mpz_urandomb(value, shop->random, width);
  const expr constant = expr_constant(&shop->pool, width, value);
  mpz_clear(value);
  return constant;
}

static expr earlier(workshop *shop, uint32_t width) {
  return expr_resize(&shop->pool, below(shop, shop->pool.nodes.count), width, below(shop, 2));
}

static expr random_step(workshop *shop) {
  static const uint32_t widths[] = {1, 1, 3, 8, 70};
  const expr_op op = EXPR_NOT + below(shop, EXPR_FORALL - EXPR_NOT);
  const bool is_costly = op >= EXPR_MUL && op <= EXPR_UREM;
  const uint32_t width = widths[below(shop, COUNT_OF(widths) - is_costly)];
  const expr first = earlier(shop, width);
  const expr second = below(shop, 4) ? earlier(shop, width) : random_constant(shop, width);
  const uint32_t lowest = below(shop, width);
  switch (op) {
  case EXPR_NOT: return expr_not(&shop->pool, first);
  case EXPR_SLICE: return expr_slice(&shop->pool, first, lowest, width - lowest);
  case EXPR_ITE: return expr_ite(&shop->pool, earlier(shop, 1), first, second);
  default: return expr_binary(&shop->pool, op, first, second);
  }
}

/* The formula that every node has the value that expr_apply gives it when the symbols, which are
 * the first nodes, have the values of the constants that follow them. */
static expr all_values_agree(expr_pool *pool) {
  const size_t count = pool->nodes.count;
  mpz_t *values = memory_zeroed(count, sizeof *values);
  expr agree = expr_number(pool, 1, 1);
  for (expr id = 0; id < count; id++) {
    const expr_node node = *expr_at(pool, id);
    mpz_init(values[id]);
    const mpz_srcptr operands[] = {values[node.operands[0]], values[node.operands[1]],
                                   values[node.operands[2]]};
    if (expr_arity(node.op))
      expr_apply(&node, expr_width(pool, node.operands[0]), operands, values[id]);
    else
      mpz_set(values[id], expr_value(pool, id < SYMBOLS ? id + SYMBOLS : id));
    const expr same = expr_binary(pool, EXPR_EQ, id, expr_constant(pool, node.width, values[id]));
    agree = expr_binary(pool, EXPR_AND, agree, same);
  }
  for (size_t i = 0; i < count; i++)
    mpz_clear(values[i]);
  free(values);
  return agree;
}

static solver_answer ask(solver *tool, const expr_pool *pool, expr formula) {
  return tool->check(tool, &(solver_query){.exprs = pool, .formula = formula});
}

static void expect_pinned_model(solver *tool, const expr_pool *pool, expr formula) {
  __mpz_struct values[SYMBOLS];
  for (expr id = 0; id < SYMBOLS; id++)
    mpz_init(&values[id]);
  value_list model = {values, SYMBOLS, SYMBOLS};
  assert_int_equal(tool->check(tool, &(solver_query){pool, formula, &model, 0}), ANSWER_SAT);
  for (expr id = 0; id < SYMBOLS; id++) {
    assert_int_equal(mpz_cmp(&values[id], expr_value(pool, id + SYMBOLS)), 0);
    mpz_clear(&values[id]);
  }
}

static void compare_once(solver *tool, workshop *shop) {
  static const uint32_t widths[SYMBOLS] = {1, 8, 70};
  expr_pool *pool = &shop->pool;
  for (uint32_t i = 0; i < SYMBOLS; i++)
    expr_leaf(pool, EXPR_VARIABLE, LEFT, i, widths[i]);
  for (uint32_t i = 0; i < SYMBOLS; i++)
    random_constant(shop, widths[i]);
  for (int step = 0; step < STEPS; step++)
    random_step(shop);
  const expr agree = all_values_agree(pool);
  expr wrong = expr_not(pool, agree);
  for (expr id = 0; id < SYMBOLS; id++)
    wrong = expr_binary(pool, EXPR_AND, wrong, expr_binary(pool, EXPR_EQ, id, id + SYMBOLS));
  assert_int_equal(ask(tool, pool, wrong), ANSWER_UNSAT);
  expect_pinned_model(tool, pool, agree);
  expr_pool_free(pool);
}

static void operators_mean_what_expr_apply_says(void **unused) {
  (void)unused;
  for (size_t i = 0; i < COUNT_OF(back_ends); i++) {
    workshop shop = {0};
    gmp_randinit_default(shop.random);
    solver *tool = solver_open(back_ends[i], 0);
    for (int round = 0; round < (back_ends[i] ? 25 : 100); round++) {
      if (round == 20)
        tool->shed(tool);
      compare_once(tool, &shop);
    }
    tool->destroy(tool);
    gmp_randclear(shop.random);
  }
}

static void quantifiers_bind_their_own_symbols(void **unused) {
  (void)unused;
  expr_pool pool = {0};
  const expr x = expr_leaf(&pool, EXPR_VARIABLE, LEFT, 0, 8);
  const expr masked = expr_binary(&pool, EXPR_AND, x, expr_leaf(&pool, EXPR_BOUND, LEFT, 0, 8));
  const expr same = expr_binary(&pool, EXPR_EQ, masked, expr_leaf(&pool, EXPR_BOUND, LEFT, 0, 8));
  const expr all_ones = expr_forall(&pool, same);
  const expr zero = expr_forall(&pool, expr_binary(&pool, EXPR_EQ, masked, x));
  const expr small =
      expr_forall(&pool, expr_binary(&pool, EXPR_ULT, x, expr_number(&pool, 8, 255)));
  for (size_t i = 0; i < COUNT_OF(back_ends); i++) {
    solver *tool = solver_open(back_ends[i], 0);
    assert_int_equal(ask(tool, &pool, expr_binary(&pool, EXPR_EQ, x, x)), ANSWER_SAT);
    assert_int_equal(ask(tool, &pool, all_ones), ANSWER_SAT);
    assert_int_equal(ask(tool, &pool, expr_binary(&pool, EXPR_AND, zero, small)), ANSWER_SAT);
    assert_int_equal(ask(tool, &pool, expr_binary(&pool, EXPR_AND, all_ones, zero)), ANSWER_UNSAT);
    assert_int_equal(ask(tool, &pool, expr_binary(&pool, EXPR_AND, all_ones, small)), ANSWER_UNSAT);
    tool->destroy(tool);
  }
  expr_pool_free(&pool);
}

/* That x * y differs from (x | y) * (x & y) + (x & ~y) * (~x & y): false, but hard to see. */
static expr hard_formula(expr_pool *pool, uint32_t width) {
  const expr x = expr_leaf(pool, EXPR_VARIABLE, LEFT, 0, width);
  const expr y = expr_leaf(pool, EXPR_VARIABLE, LEFT, 1, width);
  const expr either = expr_binary(pool, EXPR_OR, x, y), both = expr_binary(pool, EXPR_AND, x, y);
  const expr only_x = expr_binary(pool, EXPR_XOR, x, both);
  const expr only_y = expr_binary(pool, EXPR_XOR, y, both);
  const expr sum = expr_binary(pool, EXPR_ADD, expr_binary(pool, EXPR_MUL, either, both),
                               expr_binary(pool, EXPR_MUL, only_x, only_y));
  return expr_not(pool, expr_binary(pool, EXPR_EQ, sum, expr_binary(pool, EXPR_MUL, x, y)));
}

static void a_hard_query_is_retried(void **unused) {
  (void)unused;
  expr_pool pool = {0};
  solver *tool = solver_open(NULL, 0);
  assert_int_equal(ask(tool, &pool, hard_formula(&pool, 2)), ANSWER_UNSAT);
  assert_int_equal(tool->retries, 0);
  assert_int_equal(ask(tool, &pool, hard_formula(&pool, 6)), ANSWER_UNSAT);
  assert_int_equal(tool->retries, 1);
  tool->destroy(tool);
  expr_pool_free(&pool);
}

typedef struct {
  solver *tool;
  atomic_bool done;
} interrupter;

static void *keep_interrupting(void *context) {
  interrupter *job = context;
  while (!job->done) {
    usleep(50000);
    job->tool->interrupt(job->tool);
  }
  return NULL;
}

static void expect_unknown(solver *tool, const solver_query *query, const char *cause) {
  assert_int_equal(tool->check(tool, query), ANSWER_UNKNOWN);
  if (!strstr(tool->why_unknown, cause))
    fail_msg("'%s' does not say '%s'", tool->why_unknown, cause);
}

static void limits_stop_one_query_only(void **unused) {
  (void)unused;
  expr_pool pool = {0};
  const expr hard = hard_formula(&pool, 32), easy = hard_formula(&pool, 2);
  for (size_t i = 0; i < 2; i++) {
    interrupter job = {solver_open(back_ends[i], 0), false};
    expect_unknown(job.tool, &(solver_query){&pool, hard, NULL, usage_wall_seconds() + 0.2},
                   "time");
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, keep_interrupting, &job), 0);
    expect_unknown(job.tool, &(solver_query){&pool, hard, NULL, 0}, "interrupted");
    job.done = true;
    pthread_join(thread, NULL);
    job.tool->interrupt(job.tool);
    assert_int_equal(ask(job.tool, &pool, easy), ANSWER_UNSAT);
    job.tool->destroy(job.tool);
    solver *cramped = solver_open(back_ends[i], 1 << 20);
    expect_unknown(cramped, &(solver_query){&pool, hard_formula(&pool, 256), NULL, 0}, "memory");
    cramped->destroy(cramped);
  }
  expr_pool_free(&pool);
}

static void broken_programs_give_unknown(void **unused) {
  (void)unused;
  static const struct {
    const char *command, *cause;
  } cases[] = {
      {"", "empty"},
      {"'z3", "quote"},
      {"leapwise-no-such-solver", "No such file"},
      {"true", "ended"},
      {"echo unsat", "ended"},
      {"yes unsat", "no answer"},
      {"cat", "no answer in"},
      {"head -c 99999 /dev/zero", "no answer"},
      {"sh -c 'sleep 100; true'", "no answer in"},
      {"sh -c 'z3 -in | sed -u s/^sat/unsat/'", "does not answer as"},
      {"sh -c 'z3 -in | sed -u 4s/.*/unknown/'", "could not decide"},
      {"sh -c 'z3 -in | sed -u \"4s/.*/(error x) unsat/\"'", "no answer: (error x)"},
      {"sh -c 'z3 -in | sed -u s/#b/#q/'", "no model"},
      {"sh -c 'sed -u 9q | z3 -in'", "ended"},
  };
  expr_pool pool = {0};
  __mpz_struct value;
  mpz_init(&value);
  value_list model = {&value, 1, 1};
  const solver_query query = {&pool, expr_leaf(&pool, EXPR_VARIABLE, LEFT, 0, 1), &model, 0};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const bool hangs = !strcmp(cases[i].cause, "no answer in");
    solver *tool = pipe_solver_new(cases[i].command, 0, hangs ? 0.1 : 60);
    expect_unknown(tool, &query, cases[i].cause);
    tool->destroy(tool);
    assert_true(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
  }
  mpz_clear(&value);
  expr_pool_free(&pool);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(operators_mean_what_expr_apply_says),
      cmocka_unit_test(quantifiers_bind_their_own_symbols),
      cmocka_unit_test(a_hard_query_is_retried),
      cmocka_unit_test(limits_stop_one_query_only),
      cmocka_unit_test(broken_programs_give_unknown),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

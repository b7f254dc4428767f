/* The checker on certificates written by hand, so that none of this rests on the engine. */
#include "tests/support/checked.h"
#include "tests/support/handmade.h"
#include "worker/solver/open.h"

/* The left reads a byte at once. The right reads its halves in turn and joins them. Both accept
 * when the high half is 5, and the bytes must then be equal. */
typedef struct {
  problem task;
  certificate proof;
  solver *tool;
} scenario;

enum { START, HALFWAY, END };
enum { BYTE, HIGH };

static void build_whole(automaton *parser) {
  const expr byte = handmade_header(parser, "byte", 8);
  handmade_state(parser, "whole", 8, 8);
  handmade_update(parser, byte, handmade_bits(parser, 0, 8));
  handmade_goto(parser, handmade_equals(&parser->exprs, handmade_bits(parser, 0, 4), 5),
                STATE_ACCEPT);
  handmade_goto(parser, NO_EXPR, STATE_REJECT);
}

static void build_halves(automaton *parser) {
  const expr byte = handmade_header(parser, "byte", 8), high = handmade_header(parser, "high", 4);
  handmade_state(parser, "first", 4, 4);
  handmade_update(parser, high, handmade_bits(parser, 0, 4));
  handmade_goto(parser, NO_EXPR, 1);
  handmade_state(parser, "second", 4, 4);
  handmade_update(parser, byte,
                  expr_binary(&parser->exprs, EXPR_CONCAT, high, handmade_bits(parser, 0, 4)));
  handmade_goto(parser, handmade_equals(&parser->exprs, high, 5), STATE_ACCEPT);
  handmade_goto(parser, NO_EXPR, STATE_REJECT);
}

static expr bytes_equal(expr_pool *pool) {
  const expr left = expr_leaf(pool, EXPR_VARIABLE, LEFT, BYTE, 8);
  return expr_binary(pool, EXPR_EQ, left, expr_leaf(pool, EXPR_VARIABLE, RIGHT, BYTE, 8));
}

static expr high_half(scenario *with) {
  return expr_leaf(&with->proof.exprs, EXPR_VARIABLE, RIGHT, HIGH, 4);
}

static expr window(scenario *with, uint32_t offset, uint32_t width) {
  return expr_leaf(&with->proof.exprs, EXPR_PACKET, LEFT, offset, width);
}

static void list_pair(scenario *with, template_pair pair) {
  VECTOR_PUSH(&with->proof.invariants, (invariant){.pair = pair});
}

static void add_conjunct(scenario *with, size_t at, expr conjunct) {
  VECTOR_PUSH(&with->proof.invariants.items[at].conjuncts, conjunct);
}

static int set_up(void **fixture) {
  scenario *with = *fixture = memory_zeroed(1, sizeof *with);
  *with = (scenario){.task = problem_empty(), .tool = solver_open(NULL, 0)};
  build_whole(&with->task.parsers[LEFT]);
  build_halves(&with->task.parsers[RIGHT]);
  handmade_free_cells(&with->task);
  VECTOR_PUSH(&with->task.requirements, (requirement){"byte", bytes_equal(&with->task.exprs), {0}});
  list_pair(with, (template_pair){.states = {0, 0}});
  list_pair(with, (template_pair){.states = {0, 1}, .buffered = {4, 0}});
  list_pair(with, (template_pair){.states = {STATE_ACCEPT, STATE_ACCEPT}});
  const expr high = high_half(with);
  add_conjunct(with, HALFWAY, expr_binary(&with->proof.exprs, EXPR_EQ, high, window(with, 0, 4)));
  add_conjunct(with, END, bytes_equal(&with->proof.exprs));
  return 0;
}

static int tear_down(void **fixture) {
  scenario *with = *fixture;
  with->tool->destroy(with->tool);
  problem_free(&with->task);
  certificate_free(&with->proof);
  free(with);
  return 0;
}

static void expect_valid(scenario *with) {
  assert_int_equal(checked_with(with->tool, &with->task, &with->proof).outcome, CHECK_VALID);
  assert_true(checked_by_script(&with->task, &with->proof));
}

static obligation_name expect_invalid(scenario *with, fact kind, size_t at) {
  const check_result result = checked_with(with->tool, &with->task, &with->proof);
  assert_int_equal(result.outcome, CHECK_INVALID);
  assert_int_equal(result.failed.kind, kind);
  assert_memory_equal(&result.failed.pair, &with->proof.invariants.items[at].pair,
                      sizeof(template_pair));
  assert_false(checked_by_script(&with->task, &with->proof));
  return result.failed;
}

static void a_missing_pair_is_named(void **fixture) {
  scenario *with = *fixture;
  expect_valid(with);
  with->proof.invariants.count--;
  const obligation_name failed = expect_invalid(with, FACT_LEAP, HALFWAY);
  with->proof.invariants.count++;
  assert_true(failed.part == NO_INDEX && failed.step.bits == 4);
  assert_true(failed.target.states[LEFT] == STATE_ACCEPT &&
              failed.target.states[RIGHT] == STATE_ACCEPT);
}

static void weakened_invariants_fail(void **fixture) {
  scenario *with = *fixture;
  with->proof.invariants.items[END].conjuncts.count = 0;
  assert_int_equal(expect_invalid(with, FACT_PROPERTY, END).part, 0);
  with->proof.invariants.items[HALFWAY].conjuncts.count = 0;
  expect_invalid(with, FACT_LEAP, HALFWAY);
}

static void strengthened_invariants_fail_unless_assumed(void **fixture) {
  scenario *with = *fixture;
  add_conjunct(with, HALFWAY, bytes_equal(&with->proof.exprs));
  assert_int_equal(expect_invalid(with, FACT_LEAP, START).part, 1);
  add_conjunct(with, START, bytes_equal(&with->proof.exprs));
  expect_invalid(with, FACT_START, START);
  with->task.assumption = bytes_equal(&with->task.exprs);
  expect_valid(with);
  with->task.assumption = NO_EXPR;
  with->task.unknown_of_cell[RIGHT].items[BYTE] = with->task.unknown_of_cell[LEFT].items[BYTE];
  expect_valid(with);
  with->task.unknown_of_cell[RIGHT].items[BYTE] = NO_INDEX;
  expect_invalid(with, FACT_START, START);
}

static void a_false_invariant_cannot_be_reached(void **fixture) {
  scenario *with = *fixture;
  add_conjunct(with, END, expr_number(&with->proof.exprs, 1, 0));
  assert_int_equal(expect_invalid(with, FACT_LEAP, HALFWAY).part, 1);
}

static void an_equation_about_itself_defines_nothing(void **fixture) {
  scenario *with = *fixture;
  expr_pool *pool = &with->proof.exprs;
  const expr high = high_half(with), masked = expr_binary(pool, EXPR_AND, high, window(with, 0, 4));
  with->proof.invariants.items[HALFWAY].conjuncts.items[0] =
      expr_binary(pool, EXPR_EQ, high, masked);
  expect_invalid(with, FACT_LEAP, HALFWAY);
  add_conjunct(with, HALFWAY, expr_binary(pool, EXPR_EQ, window(with, 0, 4), masked));
  expect_valid(with);
}

static void quantifiers_range_over_every_value(void **fixture) {
  scenario *with = *fixture;
  expr_pool *pool = &with->proof.exprs;
  const expr any = expr_leaf(pool, EXPR_BOUND, LEFT, 0, 4), high = high_half(with);
  const expr seen = expr_binary(pool, EXPR_AND, window(with, 0, 4), any);
  with->proof.invariants.items[HALFWAY].conjuncts.items[0] =
      expr_forall(pool, expr_binary(pool, EXPR_EQ, expr_binary(pool, EXPR_AND, high, any), seen));
  expect_valid(with);
  add_conjunct(with, HALFWAY, expr_forall(pool, expr_binary(pool, EXPR_EQ, high, seen)));
  expect_invalid(with, FACT_LEAP, START);
}

static void another_property_is_judged_afresh(void **fixture) {
  scenario *with = *fixture;
  const expr byte = expr_leaf(&with->task.exprs, EXPR_VARIABLE, RIGHT, BYTE, 8);
  with->task.filters[RIGHT] = handmade_equals(&with->task.exprs, byte, 0x50);
  assert_int_equal(expect_invalid(with, FACT_PROPERTY, END).part, NO_INDEX);
  with->task.accepts = ACCEPTS_SUBSET;
  expect_invalid(with, FACT_PROPERTY, END);
  with->task.accepts = ACCEPTS_ANY;
  expect_valid(with);
}

static void ill_formed_invariants_are_refused(void **fixture) {
  scenario *with = *fixture;
  expr_pool *pool = &with->proof.exprs;
  const expr bound = expr_leaf(pool, EXPR_BOUND, LEFT, 0, 1);
  const expr faults[] = {window(with, 4, 1),
                         window(with, 0, 2),
                         expr_leaf(pool, EXPR_VARIABLE, LEFT, 1, 1),
                         expr_leaf(pool, EXPR_CELL, RIGHT, 0, 1),
                         bound,
                         expr_not(pool, expr_forall(pool, bound)),
                         NO_EXPR};
  for (size_t i = 0; i < COUNT_OF(faults); i++) {
    add_conjunct(with, HALFWAY, faults[i]);
    expect_invalid(with, FACT_FORM, HALFWAY);
    with->proof.invariants.items[HALFWAY].conjuncts.count--;
  }
  const template_pair pairs[] = {
      {.states = {0, 0}}, {.states = {1, 0}}, {.phase = 8}, {.buffered = {UINT32_MAX}}};
  for (size_t i = 0; i < COUNT_OF(pairs); i++) {
    list_pair(with, pairs[i]);
    expect_invalid(with, FACT_FORM, END + 1);
    with->proof.invariants.count--;
  }
}

/* The left now looks at a long way beyond its byte, so a short packet tells the sides apart. */
static void the_end_of_the_packet_counts_unless_padded(void **fixture) {
  scenario *with = *fixture;
  with->task.parsers[LEFT].states.items[0].need = STATE_MAX_NEED;
  expr_pool *pool = &with->proof.exprs;
  const uint32_t ends[] = {STATE_ACCEPT, STATE_REJECT};
  for (size_t i = 0; i < COUNT_OF(ends); i++) {
    list_pair(with, (template_pair){.states = {0, ends[i]}, .buffered = {8, 0}});
    const expr is_five = handmade_equals(pool, window(with, 0, 4), 5);
    add_conjunct(with, END + 1 + i, i ? expr_not(pool, is_five) : is_five);
  }
  const expr byte = expr_leaf(pool, EXPR_VARIABLE, RIGHT, BYTE, 8);
  add_conjunct(with, END + 1, expr_binary(pool, EXPR_EQ, window(with, 0, 8), byte));
  assert_true(expect_invalid(with, FACT_LEAP, END + 1).step.stops);
  with->task.padded = true;
  expect_valid(with);
}

static void a_solver_that_fails_leaves_it_undecided(void **fixture) {
  scenario *with = *fixture;
  solver *broken[] = {solver_open("false", 0), solver_open("false", 0)};
  const check_result result =
      checker_run(&with->task, &with->proof, &(check_settings){broken, 2, 0, NULL});
  assert_int_equal(result.outcome, CHECK_UNDECIDED);
  assert_non_null(result.reason);
  free(result.reason);
  for (size_t i = 0; i < COUNT_OF(broken); i++)
    broken[i]->destroy(broken[i]);
}

#define SCENARIO(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
  const struct CMUnitTest tests[] = {
      SCENARIO(a_missing_pair_is_named),
      SCENARIO(weakened_invariants_fail),
      SCENARIO(strengthened_invariants_fail_unless_assumed),
      SCENARIO(a_false_invariant_cannot_be_reached),
      SCENARIO(an_equation_about_itself_defines_nothing),
      SCENARIO(quantifiers_range_over_every_value),
      SCENARIO(another_property_is_judged_afresh),
      SCENARIO(ill_formed_invariants_are_refused),
      SCENARIO(the_end_of_the_packet_counts_unless_padded),
      SCENARIO(a_solver_that_fails_leaves_it_undecided),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

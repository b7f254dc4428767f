#include "cli/report/causes.h"
#include "tests/support/handmade.h"

enum { ALWAYS = 99 };

/* Accepts one bit, but not where its unwritten `flag` is `rejected`. Never reads `idle`. */
static automaton flag_tester(unsigned rejected) {
  automaton parser = {0};
  const expr flag = handmade_header(&parser, "flag", 4);
  handmade_header(&parser, "idle", 4);
  handmade_state(&parser, "start", 1, 1);
  handmade_goto(&parser,
                rejected == ALWAYS ? NO_EXPR : handmade_equals(&parser.exprs, flag, rejected),
                STATE_REJECT);
  handmade_goto(&parser, NO_EXPR, STATE_ACCEPT);
  return parser;
}

/* The unknowns are the left's flag and idle, then the right's. */
static causes causes_of(unsigned left, unsigned right, cell_kind kind, unsigned left_flag) {
  problem task = problem_empty();
  task.parsers[LEFT] = flag_tester(left);
  task.parsers[RIGHT] = flag_tester(right);
  task.parsers[LEFT].cells.items[0].kind = kind;
  handmade_free_cells(&task);
  witness example = handmade_witness(&task, "0");
  mpz_set_ui(&example.unknowns.items[0], left_flag);
  assert_true(witness_confirm(&task, &example));
  const causes found = causes_find(&task, &example);
  witness_free(&example);
  problem_free(&task);
  return found;
}

static void a_value_that_makes_the_difference_is_blamed(void **unused) {
  (void)unused;
  causes found = causes_of(5, 5, CELL_UNSPECIFIED, 5);
  assert_true(found.blames_uninitialised && found.zero_settles && found.same_settles);
  assert_true(found.is_needed[0]);
  assert_false(found.is_needed[1] || found.is_needed[2] || found.is_needed[3]);
  causes_free(&found);
}

static void a_flag_that_would_not_help_is_not_offered(void **unused) {
  (void)unused;
  causes found = causes_of(5, 6, CELL_UNSPECIFIED, 5);
  assert_true(found.blames_uninitialised && found.zero_settles);
  assert_false(found.same_settles);
  causes_free(&found);
}

static void a_zero_can_be_the_cause(void **unused) {
  (void)unused;
  causes found = causes_of(0, 6, CELL_UNSPECIFIED, 0);
  assert_true(found.blames_uninitialised && found.is_needed[0]);
  assert_false(found.zero_settles || found.is_needed[1]);
  causes_free(&found);
}

static void inputs_and_bystanders_are_not_blamed(void **unused) {
  (void)unused;
  causes found = causes_of(5, 6, CELL_INPUT, 5);
  assert_true(found.is_needed[0] && !found.is_uninitialised[0]);
  assert_false(found.blames_uninitialised);
  causes_free(&found);
  found = causes_of(ALWAYS, 6, CELL_UNSPECIFIED, 5);
  assert_false(found.blames_uninitialised || found.is_needed[0]);
  causes_free(&found);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_value_that_makes_the_difference_is_blamed),
      cmocka_unit_test(a_flag_that_would_not_help_is_not_offered),
      cmocka_unit_test(a_zero_can_be_the_cause),
      cmocka_unit_test(inputs_and_bystanders_are_not_blamed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

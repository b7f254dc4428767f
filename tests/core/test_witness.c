#include "tests/support/handmade.h"

/* Extracts `width` bits into h, and accepts unless the first is set. Never writes `spare`. */
static automaton one_header(uint32_t width) {
  automaton parser = {0};
  const expr header = handmade_header(&parser, "h", width);
  handmade_header(&parser, "spare", 4);
  handmade_state(&parser, "start", width, width);
  handmade_update(&parser, header, handmade_bits(&parser, 0, width));
  handmade_goto(&parser, handmade_bits(&parser, 0, 1), STATE_REJECT);
  handmade_goto(&parser, NO_EXPR, STATE_ACCEPT);
  return parser;
}

/* Consumes two bits at a time, and goes to `end` once the second is set. */
static automaton label_stack(uint32_t end) {
  automaton parser = {0};
  handmade_state(&parser, "label", 2, 2);
  handmade_goto(&parser, handmade_bits(&parser, 1, 1), end);
  handmade_goto(&parser, NO_EXPR, 0);
  return parser;
}

static problem pose(automaton left, automaton right) {
  problem task = problem_empty();
  task.parsers[LEFT] = left;
  task.parsers[RIGHT] = right;
  handmade_free_cells(&task);
  assert_true(problem_well_formed(&task));
  return task;
}

static expr variable_is(problem *task, side owner, uint32_t index, uint64_t number) {
  const uint32_t width = task->parsers[owner].variables.items[index].width;
  return handmade_equals(&task->exprs, expr_leaf(&task->exprs, EXPR_VARIABLE, owner, index, width),
                         number);
}

static violation_kind violation_on(const problem *task, const char *digits) {
  witness example = handmade_witness(task, digits);
  replay outcome;
  witness_replay(task, &example, &outcome);
  const violation_kind found = outcome.violation;
  replay_free(&outcome);
  witness_free(&example);
  return found;
}

static void each_mode_compares_acceptance_its_own_way(void **unused) {
  (void)unused;
  const char *packets[] = {"00", "01", "11", "0001", "10"};
  const violation_kind alone = VIOLATION_ACCEPTANCE, apart = VIOLATION_CONSUMED;
  const violation_kind none = VIOLATION_NONE;
  const violation_kind expected[3][5] = {[ACCEPTS_SAME] = {alone, none, alone, apart, none},
                                         [ACCEPTS_SUBSET] = {alone, none, none, apart, none},
                                         [ACCEPTS_ANY] = {none, none, none, none, none}};
  problem task = pose(one_header(2), label_stack(STATE_ACCEPT));
  for (task.accepts = ACCEPTS_SAME; task.accepts <= ACCEPTS_ANY; task.accepts++)
    for (size_t i = 0; i < COUNT_OF(packets); i++)
      assert_int_equal(violation_on(&task, packets[i]), expected[task.accepts][i]);
  problem_free(&task);
}

static void filters_use_final_stores_and_assumptions_initial_ones(void **unused) {
  (void)unused;
  problem task = pose(one_header(2), one_header(2));
  task.filters[RIGHT] = variable_is(&task, RIGHT, 0, 0);
  assert_int_equal(violation_on(&task, "00"), VIOLATION_NONE);
  assert_int_equal(violation_on(&task, "01"), VIOLATION_ACCEPTANCE);
  task.assumption = variable_is(&task, LEFT, 0, 0);
  assert_int_equal(violation_on(&task, "01"), VIOLATION_ACCEPTANCE);
  task.assumption = variable_is(&task, LEFT, 0, 1);
  assert_int_equal(violation_on(&task, "01"), VIOLATION_NONE);
  problem_free(&task);
}

static void requirements_bind_only_where_both_accept(void **unused) {
  (void)unused;
  problem task = pose(one_header(2), one_header(2));
  VECTOR_PUSH(&task.requirements, (requirement){.holds = variable_is(&task, LEFT, 0, 0)});
  assert_int_equal(violation_on(&task, "00"), VIOLATION_NONE);
  assert_int_equal(violation_on(&task, "01"), VIOLATION_REQUIREMENT);
  assert_int_equal(violation_on(&task, "11"), VIOLATION_NONE);
  problem_free(&task);
}

static void a_packet_that_ends_inside_a_byte_shows_nothing_about_p4(void **unused) {
  (void)unused;
  problem task = pose(one_header(2), one_header(3));
  task.parsers[LEFT].whole_bytes = true;
  assert_int_equal(violation_on(&task, "00"), VIOLATION_NONE);
  assert_int_equal(violation_on(&task, "00000000"), VIOLATION_CONSUMED);
  problem_free(&task);
}

static void a_padded_side_that_runs_short_counts_only_once_it_is_ahead(void **unused) {
  (void)unused;
  problem task = pose(one_header(2), label_stack(STATE_ACCEPT));
  task.padded = true;
  assert_int_equal(violation_on(&task, "00"), VIOLATION_NONE);
  assert_int_equal(violation_on(&task, "0000"), VIOLATION_ACCEPTANCE);
  witness example = handmade_witness(&task, "0000");
  assert_true(witness_confirm(&task, &example));
  assert_int_equal(example.input.bit_count, 6);
  assert_true(packet_bit(&example.input, 5));
  witness_free(&example);
  problem_free(&task);
}

static void a_side_that_never_finishes_leaves_the_packet_alone(void **unused) {
  (void)unused;
  problem task = pose(one_header(2), label_stack(0));
  task.padded = true;
  witness example = handmade_witness(&task, "0000");
  assert_true(witness_confirm(&task, &example));
  assert_int_equal(example.input.bit_count, 4);
  witness_free(&example);
  problem_free(&task);
}

static void confirming_keeps_only_the_unknowns_that_matter(void **unused) {
  (void)unused;
  problem task = pose(one_header(2), one_header(2));
  VECTOR_PUSH(&task.requirements, (requirement){.holds = variable_is(&task, RIGHT, 1, 0)});
  witness example = handmade_witness(&task, "00");
  assert_false(witness_confirm(&task, &example));
  VECTOR_EACH (value, &example.unknowns)
    mpz_set_ui(value, 3);
  assert_true(witness_confirm(&task, &example));
  for (size_t i = 0; i < 4; i++)
    assert_int_equal(mpz_get_ui(&example.unknowns.items[i]), i == 3 ? 3 : 0);
  witness_free(&example);
  problem_free(&task);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_mode_compares_acceptance_its_own_way),
      cmocka_unit_test(filters_use_final_stores_and_assumptions_initial_ones),
      cmocka_unit_test(requirements_bind_only_where_both_accept),
      cmocka_unit_test(a_packet_that_ends_inside_a_byte_shows_nothing_about_p4),
      cmocka_unit_test(a_padded_side_that_runs_short_counts_only_once_it_is_ahead),
      cmocka_unit_test(a_side_that_never_finishes_leaves_the_packet_alone),
      cmocka_unit_test(confirming_keeps_only_the_unknowns_that_matter),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

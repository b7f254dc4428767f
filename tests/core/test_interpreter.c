#include "tests/support/handmade.h"

#include "tests/support/written.h"

static trace run_on(const automaton *parser, const char *digits, const value_list *cells) {
  packet input = handmade_packet(digits);
  trace run;
  interpreter_run(parser, &input, cells, &run);
  VECTOR_FREE(&input.data);
  return run;
}

static void reads_match_the_packets_bits_at_every_alignment(void **unused) {
  (void)unused;
  const char digits[] = "101100111000111101010";
  const uint32_t length = sizeof digits - 1;
  for (uint32_t offset = 0; offset < 32; offset++)
    for (uint32_t width = 1; width < 32; width++) {
      automaton parser = {.reads_zeros_past_end = true};
      handmade_state(&parser, "peek", offset + width, 0);
      handmade_update(&parser, handmade_header(&parser, "h", width),
                      handmade_bits(&parser, offset, width));
      handmade_goto(&parser, NO_EXPR, STATE_ACCEPT);
      trace run = run_on(&parser, digits, NULL);
      uint64_t expected = 0;
      for (uint32_t i = offset; i < offset + width; i++)
        expected = 2 * expected + (i < length && digits[i] == '1');
      assert_true(run.accepted);
      assert_int_equal(mpz_get_ui(&run.store.items[0]), expected);
      trace_free(&run);
      automaton_free(&parser);
    }
}

static void updates_and_guards_see_the_store_on_entry(void **unused) {
  (void)unused;
  automaton parser = {0};
  const expr a = handmade_header(&parser, "a", 4), b = handmade_header(&parser, "b", 4);
  handmade_state(&parser, "swap", 1, 1);
  handmade_update(&parser, a, b);
  handmade_update(&parser, b, a);
  handmade_goto(&parser, handmade_equals(&parser.exprs, a, 3), STATE_ACCEPT);
  handmade_goto(&parser, NO_EXPR, STATE_REJECT);
  value_list cells = {0};
  value_list_append_zeros(&cells, 2);
  mpz_set_ui(&cells.items[0], 3);
  mpz_set_ui(&cells.items[1], 9);
  trace run = run_on(&parser, "0", &cells);
  assert_true(run.accepted);
  assert_int_equal(written_value_after(&parser, &run, a), 9);
  assert_int_equal(mpz_get_ui(&run.store.items[1]), 3);
  value_list_free(&cells);
  trace_free(&run);
  automaton_free(&parser);
}

/* Looks at three bits and consumes two, until the third is set. */
static automaton looping_parser(void) {
  automaton parser = {.short_packet_error = "short"};
  handmade_state(&parser, "loop", 3, 2);
  const expr key = handmade_bits(&parser, 0, 3);
  VECTOR_PUSH(&parser.states.items[0].keys, (branch_key){"key", key});
  handmade_goto(&parser, handmade_equals(&parser.exprs, key, 7), STATE_REJECT);
  parser.states.items[0].transitions.items[0].error = "seven";
  handmade_goto(&parser, handmade_bits(&parser, 2, 1), STATE_ACCEPT);
  handmade_goto(&parser, NO_EXPR, 0);
  return parser;
}

static void trace_lists_steps_and_keys(void **unused) {
  (void)unused;
  automaton parser = looping_parser();
  trace run = run_on(&parser, "1000110", NULL);
  assert_true(run.accepted);
  assert_int_equal(run.consumed, 4);
  assert_int_equal(run.looked_at, 5);
  assert_int_equal(run.steps.count, 2);
  assert_int_equal(run.steps.items[1].offset, 2);
  assert_int_equal(run.steps.items[1].transition, 1);
  assert_int_equal(mpz_get_ui(&run.keys.items[run.steps.items[0].first_key]), 4);
  assert_int_equal(mpz_get_ui(&run.keys.items[run.steps.items[1].first_key]), 1);
  trace_free(&run);
  run = run_on(&parser, "111", NULL);
  assert_false(run.accepted || run.ran_short);
  assert_string_equal(run.error, "seven");
  trace_free(&run);
  automaton_free(&parser);
}

static void a_short_packet_rejects_on_need_or_on_consume(void **unused) {
  (void)unused;
  automaton parser = looping_parser();
  for (unsigned zeros = 0; zeros < 2; zeros++) {
    parser.reads_zeros_past_end = zeros;
    trace run = run_on(&parser, "0000", NULL);
    assert_true(run.ran_short && !run.accepted);
    assert_string_equal(run.error, "short");
    assert_int_equal(run.consumed, zeros ? 4 : 2);
    assert_int_equal(VECTOR_LAST(&run.steps).transition, NO_INDEX);
    trace_free(&run);
  }
  automaton_free(&parser);
}

static void truncation_clears_the_unused_bits(void **unused) {
  (void)unused;
  packet input = handmade_packet("111111111111");
  packet_truncate(&input, 3);
  packet_append_zeros(&input, 13);
  assert_memory_equal(input.data.items, "\xe0", 2);
  assert_true(packet_bit(&input, 2));
  assert_false(packet_bit(&input, 99));
  VECTOR_FREE(&input.data);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reads_match_the_packets_bits_at_every_alignment),
      cmocka_unit_test(updates_and_guards_see_the_store_on_entry),
      cmocka_unit_test(trace_lists_steps_and_keys),
      cmocka_unit_test(a_short_packet_rejects_on_need_or_on_consume),
      cmocka_unit_test(truncation_clears_the_unused_bits),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

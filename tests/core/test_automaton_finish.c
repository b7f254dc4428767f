#include "tests/support/written.h"

static void unreachable_states_and_their_variables_go(void **unused) {
  (void)unused;
  automaton parser = {.start = 1};
  const expr never = handmade_header(&parser, "never", 2);
  const expr kept = handmade_header(&parser, "kept", 2);
  handmade_state(&parser, "orphan", 2, 2);
  handmade_update(&parser, never, handmade_bits(&parser, 0, 2));
  handmade_goto(&parser, NO_EXPR, 1);
  handmade_state(&parser, "first", 2, 2);
  handmade_update(&parser, kept, expr_not(&parser.exprs, never));
  handmade_goto(&parser, NO_EXPR, 2);
  handmade_state(&parser, "second", 1, 1);
  handmade_goto(&parser, handmade_equals(&parser.exprs, kept, 3), STATE_ACCEPT);
  handmade_goto(&parser, NO_EXPR, STATE_REJECT);
  automaton_finish(&parser, 1, "idle");

  assert_int_equal(parser.states.count, 2);
  assert_string_equal(parser.states.items[parser.start].name, "first");
  assert_int_equal(parser.variables.count, 1);
  assert_string_equal(parser.variables.items[0].name, "kept");
  assert_int_equal(expr_at(&parser.exprs, parser.fields.items[0].value)->op, EXPR_CELL);
  trace run = written_run(&parser, handmade_packet("000"));
  assert_true(run.accepted);
  trace_free(&run);
  automaton_free(&parser);
}

/* Reads n, goes round n times without consuming, and does it all again until n is 0. */
static automaton countdown(uint32_t idle_rounds) {
  automaton parser = {0};
  expr_pool *pool = &parser.exprs;
  const expr n = handmade_header(&parser, "n", 3);
  handmade_state(&parser, "read", 3, 3);
  handmade_update(&parser, n, handmade_bits(&parser, 0, 3));
  handmade_goto(&parser, handmade_equals(pool, handmade_bits(&parser, 0, 3), 0), STATE_ACCEPT);
  handmade_goto(&parser, NO_EXPR, 1);
  handmade_state(&parser, "test", 0, 0);
  handmade_goto(&parser, handmade_equals(pool, n, 0), 0);
  handmade_goto(&parser, NO_EXPR, 2);
  handmade_state(&parser, "lower", 0, 0);
  handmade_update(&parser, n, expr_binary(pool, EXPR_SUB, n, expr_number(pool, 3, 1)));
  handmade_goto(&parser, NO_EXPR, 1);
  automaton_finish(&parser, idle_rounds, "idle");
  return parser;
}

static void rounds_are_counted_afresh_on_each_entry(void **unused) {
  (void)unused;
  automaton parser = countdown(4);
  assert_int_equal(parser.variables.count, 2);
  assert_int_equal(parser.variables.items[1].width, 2);
  trace run = written_run(&parser, handmade_packet("011011011000"));
  assert_true(run.accepted);
  trace_free(&run);
  run = written_run(&parser, handmade_packet("011100000"));
  assert_string_equal(run.error, "idle");
  assert_int_equal(run.consumed, 6);
  trace_free(&run);
  automaton_free(&parser);
}

enum { STATES = 6, PACKET_BITS = 4 };

/* Each state looks at one bit, and may consume it. */
typedef struct {
  uint32_t consume, next[2];
} plain_state;

static const char *expected_outcome(const plain_state *states, const char *bits) {
  uint32_t at = 0;
  for (unsigned idle = 0; at != STATE_ACCEPT && *bits;) {
    idle = states[at].consume ? 0 : idle + 1;
    if (idle > STATES)
      return "idle";
    const uint32_t next = states[at].next[*bits - '0'];
    bits += states[at].consume;
    at = next;
  }
  return at == STATE_ACCEPT ? "accept" : "short";
}

static automaton random_automaton(unsigned *seed, plain_state *states) {
  automaton parser = {.short_packet_error = "short"};
  for (plain_state *at = states; at < states + STATES; at++) {
    at->consume = rand_r(seed) % 3 == 0;
    handmade_state(&parser, "s", 1, at->consume);
    for (unsigned bit = 2; bit-- > 0;) {
      const uint32_t next = (uint32_t)rand_r(seed) % (STATES + 1);
      at->next[bit] = next == STATES ? STATE_ACCEPT : next;
      handmade_goto(&parser, bit ? handmade_bits(&parser, 0, 1) : NO_EXPR, at->next[bit]);
    }
  }
  automaton_finish(&parser, STATES, "idle");
  return parser;
}

static void exactly_the_endless_runs_time_out(void **unused) {
  (void)unused;
  unsigned seed = 1;
  for (int round = 0; round < 1000; round++) {
    plain_state states[STATES];
    automaton parser = random_automaton(&seed, states);
    for (unsigned value = 0; value < 1U << PACKET_BITS; value++) {
      char bits[PACKET_BITS + 1] = {0};
      for (unsigned i = 0; i < PACKET_BITS; i++)
        bits[i] = "01"[value >> i & 1];
      trace run = written_run(&parser, handmade_packet(bits));
      assert_string_equal(run.accepted ? "accept" : run.error, expected_outcome(states, bits));
      trace_free(&run);
    }
    automaton_free(&parser);
  }
}

static void a_long_loop_needs_no_deep_stack(void **unused) {
  (void)unused;
  enum { LENGTH = 200000 };
  automaton parser = {0};
  for (uint32_t i = 0; i < LENGTH; i++) {
    handmade_state(&parser, "s", 0, 0);
    handmade_goto(&parser, NO_EXPR, (i + 1) % LENGTH);
  }
  automaton_finish(&parser, 2, "idle");
  trace run = written_run(&parser, handmade_packet(""));
  assert_string_equal(run.error, "idle");
  assert_int_equal(run.steps.count, 2 * LENGTH);
  trace_free(&run);
  automaton_free(&parser);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(unreachable_states_and_their_variables_go),
                                     cmocka_unit_test(rounds_are_counted_afresh_on_each_entry),
                                     cmocka_unit_test(exactly_the_endless_runs_time_out),
                                     cmocka_unit_test(a_long_loop_needs_no_deep_stack)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "proto/problem_codec.h"
#include "tests/support/handmade.h"

#include <string.h>

static problem sample(const char *name, uint64_t key, bool has_litter) {
  problem task = problem_empty();
  EACH_SIDE (which) {
    automaton *parser = &task.parsers[which];
    if (has_litter)
      expr_number(&parser->exprs, 9, 9);
    const expr header = handmade_header(parser, name, 80);
    handmade_state(parser, name, 88, 80);
    handmade_update(parser, header, expr_not(&parser->exprs, handmade_bits(parser, 0, 80)));
    handmade_goto(parser, handmade_equals(&parser->exprs, handmade_bits(parser, 80, 8), key), 0);
    handmade_goto(parser, NO_EXPR, STATE_ACCEPT);
  }
  handmade_free_cells(&task);
  const expr right = expr_leaf(&task.exprs, EXPR_VARIABLE, RIGHT, 0, 80);
  task.filters[RIGHT] = handmade_equals(&task.exprs, right, 7);
  VECTOR_PUSH(&task.requirements, (requirement){name, handmade_equals(&task.exprs, right, 8), {0}});
  task.accepts = ACCEPTS_SUBSET;
  return task;
}

static bool same_digest(problem one, problem other) {
  const digest first = problem_digest(&one), second = problem_digest(&other);
  problem_free(&one);
  problem_free(&other);
  return !memcmp(&first, &second, sizeof first);
}

static void the_digest_follows_the_meaning_alone(void **unused) {
  (void)unused;
  assert_true(same_digest(sample("a", 1, false), sample("b", 1, true)));
  assert_false(same_digest(sample("a", 1, false), sample("a", 2, false)));
  problem padded = sample("a", 1, false);
  padded.padded = true;
  assert_false(same_digest(sample("a", 1, false), padded));
}

static void a_problem_comes_back_and_damage_is_survived(void **unused) {
  (void)unused;
  problem task = sample("a", 1, true), copy;
  bytes out = {0};
  problem_encode(&out, &task);
  for (size_t at = 0; at < out.count; at++) {
    wire_reader cut = wire_read(out.items, at);
    assert_false(problem_decode(&cut, &copy));
    for (int bit = 0; bit < 8; bit++) {
      out.items[at] ^= (uint8_t)(1 << bit);
      wire_reader damaged = wire_read(out.items, out.count);
      if (problem_decode(&damaged, &copy))
        assert_true(problem_well_formed(&copy));
      problem_free(&copy);
      out.items[at] ^= (uint8_t)(1 << bit);
    }
  }
  wire_reader in = wire_read(out.items, out.count);
  assert_true(problem_decode(&in, &copy) && wire_finished(&in));
  assert_true(same_digest(task, copy));
  VECTOR_FREE(&out);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_digest_follows_the_meaning_alone),
                                     cmocka_unit_test(a_problem_comes_back_and_damage_is_survived)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

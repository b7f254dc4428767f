#include "tests/support/posed.h"

#include <string.h>

enum { WORD_BITS = 8 };

problem posed_from_files(const char *left, const char *right, bool outputs) {
  diagnostics log = {0};
  source inputs[2];
  assert_true(source_load(left, &(load_options){0}, &inputs[LEFT], &log));
  assert_true(source_load(right, &(load_options){0}, &inputs[RIGHT], &log));
  problem_list problems = {0};
  assert_true(frontend_pose(inputs, (read_options[2]){0}, &(property_options){.outputs = outputs},
                            &problems, &log));
  const problem task = problems.items[0];
  VECTOR_FREE(&problems);
  EACH_SIDE (which)
    source_free(&inputs[which]);
  diagnostics_free(&log);
  return task;
}

/* x + y, or (x ^ y) + 2 * (x & y). */
static expr sum_of_words(automaton *parser, side which, uint32_t salt) {
  expr_pool *pool = &parser->exprs;
  const expr x = handmade_bits(parser, 0, WORD_BITS);
  const expr y = expr_binary(pool, EXPR_XOR, handmade_bits(parser, WORD_BITS, WORD_BITS),
                             expr_number(pool, WORD_BITS, salt));
  if (which == LEFT)
    return expr_binary(pool, EXPR_ADD, x, y);
  const expr carries = expr_binary(pool, EXPR_AND, x, y);
  return expr_binary(pool, EXPR_ADD, expr_binary(pool, EXPR_XOR, x, y),
                     expr_binary(pool, EXPR_ADD, carries, carries));
}

problem posed_with_arithmetic(unsigned length, bool has_fault) {
  problem task = problem_empty();
  EACH_SIDE (which) {
    automaton *parser = &task.parsers[which];
    for (uint32_t number = 0; number < length; number++) {
      const bool is_last = number + 1 == length;
      const uint64_t wanted = 100 + number + (has_fault && is_last && which == RIGHT);
      handmade_state(parser, "sum", 2 * WORD_BITS, 2 * WORD_BITS);
      handmade_goto(parser,
                    handmade_equals(&parser->exprs, sum_of_words(parser, which, number), wanted),
                    is_last ? STATE_ACCEPT : number + 1);
      handmade_goto(parser, NO_EXPR, STATE_REJECT);
    }
  }
  return task;
}

master_statistics posed_expect(const problem *task, master_settings settings,
                               shuffled_transport *crew, verdict outcome, const char *message) {
  master_result result;
  diagnostics log = {0};
  master_run(task, &settings, &crew->interface, &result, &log);
  const char *said = result.reason ? result.reason : log.error.message;
  if (result.outcome != outcome || (message && (!said || !strstr(said, message))))
    fail_msg("outcome %d, saying \"%s\"", result.outcome, said ? said : "");
  master_statistics totals = result.statistics;
  totals.workers.items = NULL;
  totals.workers.count = totals.workers.capacity = 0;
  master_result_free(&result);
  diagnostics_free(&log);
  return totals;
}

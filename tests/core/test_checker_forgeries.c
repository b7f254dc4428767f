/* No certificate is accepted for a problem that brute force refutes.
 *
 * A random change to a certificate is nearly always caught at once, which shows little. So a forger
 * starts from the engine's proof of a problem, spoils the problem, and then mends whatever the
 * checker complains of: it drops a conjunct that fails, and lists a missing pair with guessed
 * conjuncts. Only the property may stop it, and must. Arguments FIRST and COUNT choose other seeds.
 */
#include "cli/engine_service.h"
#include "master/master.h"
#include "tests/support/brute_force.h"
#include "tests/support/checked.h"
#include "tests/support/handmade.h"
#include "tests/support/random_problem.h"
#include "worker/solver/open.h"

#include <inttypes.h>
#include <string.h>

enum { GUESSES = 3, LARGEST_NEED = 3 };

typedef struct {
  uint64_t first_seed, seed_count;
  solver *tool;
  transport *workers;
  uint64_t forgeries, complaints[FACT_PROPERTY + 1];
} campaign;

/* None of these can make a loop that consumes nothing. */
static void spoil(problem *task, dice *chance) {
  const side which = dice_below(chance, 2);
  automaton *parser = &task->parsers[which];
  state *at = &parser->states.items[dice_below(chance, parser->states.count)];
  transition *way = &at->transitions.items[dice_below(chance, at->transitions.count)];
  switch (dice_below(chance, 9)) {
  case 0: way->target = way->target == STATE_ACCEPT ? STATE_REJECT : STATE_ACCEPT; break;
  case 1: at->need += at->need < LARGEST_NEED; break;
  case 2: at->consume = at->need; break;
  case 3:
    if (at->updates.count)
      at->updates.items[0].value = expr_not(&parser->exprs, at->updates.items[0].value);
    break;
  case 4: parser->reads_zeros_past_end ^= true; break;
  case 5: parser->whole_bytes = task->padded = false; break;
  case 6: task->accepts = ACCEPTS_SAME; break;
  case 7: task->filters[which] = task->assumption = NO_EXPR; break;
  default: VECTOR_EACH (unknown, &task->unknown_of_cell[which]) *unknown = NO_INDEX;
  }
}

static void add_guesses(const problem *task, expr_pool *pool, invariant *entry, dice *chance) {
  index_list leaves = {0};
  EACH_SIDE (which) {
    const automaton *parser = &task->parsers[which];
    for (uint32_t i = 0; i < parser->variables.count; i++)
      VECTOR_PUSH(&leaves,
                  expr_leaf(pool, EXPR_VARIABLE, which, i, parser->variables.items[i].width));
    for (uint32_t i = 0; i < parser->cells.count; i++)
      VECTOR_PUSH(&leaves, expr_leaf(pool, EXPR_CELL, which, i, parser->cells.items[i].width));
    if (entry->pair.buffered[which])
      VECTOR_PUSH(&leaves, expr_leaf(pool, EXPR_PACKET, LEFT, 0, entry->pair.buffered[which]));
  }
  for (int i = 0; i < GUESSES; i++) {
    const uint32_t width = 1 + dice_below(chance, 2);
    const expr target = random_expr(chance, pool, &leaves, width, 0);
    const expr value = random_expr(chance, pool, &leaves, width, dice_below(chance, 3));
    VECTOR_PUSH(&entry->conjuncts, expr_binary(pool, EXPR_EQ, target, value));
  }
  VECTOR_FREE(&leaves);
}

static void mend(const problem *task, certificate *proof, const obligation_name *failed,
                 dice *chance) {
  if (failed->part == NO_INDEX) {
    VECTOR_PUSH(&proof->invariants, (invariant){.pair = failed->target});
    add_guesses(task, &proof->exprs, &VECTOR_LAST(&proof->invariants), chance);
    return;
  }
  VECTOR_EACH (entry, &proof->invariants)
    if (!memcmp(&entry->pair, &failed->target, sizeof entry->pair)) {
      const expr last = VECTOR_POP(&entry->conjuncts);
      entry->conjuncts.items[failed->part] = last;
    }
}

static void forge(campaign *all, const problem *task, certificate *proof, dice *chance) {
  all->forgeries++;
  VECTOR_EACH (entry, &proof->invariants)
    if (dice_one_in(chance, 4))
      add_guesses(task, &proof->exprs, entry, chance);
  for (;;) {
    const check_result result = checked_with(all->tool, task, proof);
    if (result.outcome != CHECK_INVALID || result.failed.kind == FACT_FORM)
      fail_msg("seed %" PRIu64 ": outcome %d for a forgery", chance->seed, result.outcome);
    all->complaints[result.failed.kind]++;
    if (result.failed.kind == FACT_PROPERTY)
      return;
    mend(task, proof, &result.failed, chance);
  }
}

static void try_seed(campaign *all, uint64_t seed) {
  enum { SPOILING_TRIES = 6 };
  problem task = random_problem(seed);
  const master_settings settings = {.wants_certificate = true,
                                    .reach = seed % 3 ? REACH_SEMANTIC : REACH_SYNTACTIC};
  master_result result;
  diagnostics log = {0};
  master_run(&task, &settings, all->workers, &result, &log);
  if (result.outcome == VERDICT_PROVED)
    assert_int_equal(checked_with(all->tool, &task, &result.proof).outcome, CHECK_VALID);
  dice chance = {.seed = seed, .rolls = UINT32_MAX};
  bool is_violated = brute_force(&task).is_violated;
  for (int i = 0; i < SPOILING_TRIES && !is_violated; i++) {
    spoil(&task, &chance);
    is_violated = brute_force(&task).is_violated;
  }
  if (is_violated)
    forge(all, &task, &result.proof, &chance);
  master_result_free(&result);
  diagnostics_free(&log);
  problem_free(&task);
}

static void no_forgery_is_accepted(void **given) {
  campaign *all = *given;
  all->tool = solver_open(NULL, 0);
  all->workers = transport_inline(&engine_service);
  for (uint64_t seed = all->first_seed; seed < all->first_seed + all->seed_count; seed++)
    try_seed(all, seed);
  all->workers->close(all->workers);
  all->tool->destroy(all->tool);
  print_message("%" PRIu64 " forgeries, mended at %" PRIu64 " starts and %" PRIu64 " leaps\n",
                all->forgeries, all->complaints[FACT_START], all->complaints[FACT_LEAP]);
  assert_true(all->forgeries > all->seed_count / 2 && all->complaints[FACT_START] > 0 &&
              all->complaints[FACT_LEAP] > all->forgeries);
}

int main(int argc, char **argv) {
  campaign all = {.first_seed = argc == 3 ? strtoull(argv[1], NULL, 10) : 0,
                  .seed_count = argc == 3 ? strtoull(argv[2], NULL, 10) : 100};
  const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(no_forgery_is_accepted, &all)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Images, joins and widening must never lose a configuration, and must keep the sides in step. */
#include "core/symbolic/passes/guarded.h"
#include "core/symbolic/passes/image.h"
#include "tests/support/term_bench.h"

static const uint32_t WIDTHS[] = {2, 2, 2};
enum { ALL_BITS = 6, VARIABLES = COUNT_OF(WIDTHS) };

typedef struct {
  binding values[VARIABLES];
  term condition;
  context image;
} step;

static bool context_holds(term_bench *bench, const context *known, const valuation *values) {
  term_store *terms = &bench->symbolic.terms;
  bool holds = term_bench_holds(bench, values, known->constraint);
  VECTOR_EACH (fact, &known->facts)
    holds &= term_bench_holds(bench, values,
                              term_equal(terms, term_leaf(terms, fact->place), fact->value));
  return holds;
}

static void take_image(term_bench *bench, step *taken) {
  const template_pair pair = pair_at_start(&bench->task);
  context_image(&bench->symbolic, &pair, &(bindings){taken->values, VARIABLES, VARIABLES},
                taken->condition, &taken->image);
}

/* Mostly sums of the variables, for the joins that look for balances. */
static term random_value(term_bench *bench, dice *source, uint32_t width, bool prefers_sums) {
  if (!prefers_sums)
    return term_bench_random(bench, source, width, dice_below(source, 3));
  term sum = term_bench_random(bench, source, width, 0);
  while (dice_one_in(source, 2))
    sum = term_binary(&bench->symbolic.terms, dice_one_in(source, 2) ? EXPR_ADD : EXPR_SUB, sum,
                      term_bench_random(bench, source, width, 0));
  return sum;
}

static step random_step(term_bench *bench, dice *source) {
  step taken = {.condition = term_bench_random(bench, source, 1, 2)};
  for (size_t i = 0; i < VARIABLES; i++)
    taken.values[i] = (binding){term_bench_variable(bench, i),
                                random_value(bench, source, WIDTHS[i], source->seed % 4 == 1)};
  take_image(bench, &taken);
  return taken;
}

static void assert_covers(term_bench *bench, const context *known, const step *taken) {
  term_store *terms = &bench->symbolic.terms;
  span places[VARIABLES];
  for (size_t i = 0; i < VARIABLES; i++)
    places[i] = taken->values[i].place;
  for (uint64_t choice = 0; choice >> ALL_BITS == 0; choice++) {
    valuation before = {0}, after = {0};
    term_bench_choose(&before, places, VARIABLES, choice);
    for (size_t i = 0; i < VARIABLES; i++)
      valuation_set(&after, terms, places[i],
                    valuation_evaluate(&before, terms, &bench->scratch, taken->values[i].value));
    assert_true(!term_bench_holds(bench, &before, taken->condition) ||
                context_holds(bench, known, &after));
    valuation_free(&before);
    valuation_free(&after);
  }
}

static void nothing_reachable_is_lost(void **unused) {
  (void)unused;
  term_bench *bench = term_bench_open(WIDTHS, VARIABLES, DEFAULT_ENGINE_LIMITS.bdd_steps);
  const template_pair pair = pair_at_start(&bench->task);
  for (uint64_t seed = 0; seed < 2000; seed++) {
    dice source = {.seed = seed};
    step first = random_step(bench, &source), second = random_step(bench, &source);
    assert_covers(bench, &first.image, &first);
    const term before = first.image.constraint;
    context_join(&bench->symbolic, &pair, &first.image, &second.image, seed % 2);
    context_widen(&bench->symbolic, &first.image, before, dice_below(&source, 50));
    assert_covers(bench, &first.image, &first);
    assert_covers(bench, &first.image, &second);
    context_free(&first.image);
    context_free(&second.image);
  }
  term_bench_close(bench);
}

static void simplifying_under_guards_loses_nothing(void **unused) {
  (void)unused;
  term_bench *bench = term_bench_open(WIDTHS, VARIABLES, DEFAULT_ENGINE_LIMITS.bdd_steps);
  unsigned changed = 0;
  for (uint64_t seed = 0; seed < 1000; seed++) {
    step plain = random_step(bench, &(dice){.seed = seed}), simpler = plain;
    guarded_simplify(&bench->symbolic, &(bindings){simpler.values, VARIABLES, VARIABLES},
                     plain.condition);
    for (size_t i = 0; i < VARIABLES; i++)
      changed += simpler.values[i].value != plain.values[i].value;
    take_image(bench, &simpler);
    assert_covers(bench, &simpler.image, &plain);
    context_free(&plain.image);
    context_free(&simpler.image);
  }
  assert_true(changed > 10);
  term_bench_close(bench);
}

static step both_become(term_bench *bench, term value) {
  step taken = {.condition = TERM_TRUE};
  for (size_t i = 0; i < VARIABLES; i++) {
    const span place = term_bench_variable(bench, i);
    taken.values[i] = (binding){place, i < 2 ? value : term_leaf(&bench->symbolic.terms, place)};
  }
  take_image(bench, &taken);
  return taken;
}

static void a_join_of_constants_keeps_their_equality_and_their_values(void **unused) {
  (void)unused;
  term_bench *bench = term_bench_open(WIDTHS, VARIABLES, DEFAULT_ENGINE_LIMITS.bdd_steps);
  const template_pair pair = pair_at_start(&bench->task);
  step one = both_become(bench, term_word(&bench->symbolic.terms, 2, 1));
  step two = both_become(bench, term_word(&bench->symbolic.terms, 2, 2));
  assert_true(context_join(&bench->symbolic, &pair, &one.image, &two.image, false));
  assert_false(context_join(&bench->symbolic, &pair, &one.image, &two.image, false));
  assert_int_equal(one.image.facts.count, 1);
  const span places[] = {term_bench_variable(bench, 0), term_bench_variable(bench, 1)};
  for (uint64_t choice = 0; choice < 16; choice++) {
    valuation values = {0};
    term_bench_choose(&values, places, 2, choice);
    assert_int_equal(context_holds(bench, &one.image, &values), choice == 0x5 || choice == 0xa);
    valuation_free(&values);
  }
  context_free(&one.image);
  context_free(&two.image);
  term_bench_close(bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nothing_reachable_is_lost),
      cmocka_unit_test(simplifying_under_guards_loses_nothing),
      cmocka_unit_test(a_join_of_constants_keeps_their_equality_and_their_values),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

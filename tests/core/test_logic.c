/* BDDs, deciding and quantifier elimination, against truth tables. Small budgets turn more and more
 * of each formula into atoms. */
#include "core/symbolic/logic/eliminate.h"
#include "tests/support/term_bench.h"

static const uint32_t WIDTHS[] = {1, 2, 4};
static const uint32_t BUDGETS[] = {200000, 256, 0};
enum { FREE_BITS = 3, ALL_BITS = 7, FORMULAS = 150 };

static bool holds_at(term_bench *bench, term formula, uint64_t choice) {
  const span places[] = {term_bench_variable(bench, 0), term_bench_variable(bench, 1),
                         term_bench_variable(bench, 2)};
  valuation values = {0};
  term_bench_choose(&values, places, COUNT_OF(places), choice);
  valuation_set_word(&values, (span){SOURCE_LOCAL, 0, WIDTHS[2]}, choice >> FREE_BITS);
  const bool holds = term_bench_holds(bench, &values, formula);
  valuation_free(&values);
  return holds;
}

static void for_random_formulas(void (*check)(term_bench *, term, term)) {
  for (size_t budget = 0; budget < COUNT_OF(BUDGETS); budget++) {
    term_bench *bench = term_bench_open(WIDTHS, COUNT_OF(WIDTHS), BUDGETS[budget]);
    for (uint64_t seed = 0; seed < FORMULAS; seed++) {
      dice source = {.seed = seed + FORMULAS * budget};
      const term first = term_bench_random(bench, &source, 4, 3);
      const term second = term_bench_random(bench, &source, 4, 2);
      check(bench, term_equal(&bench->symbolic.terms, first, second),
            term_bench_random(bench, &source, 1, 2));
    }
    term_bench_close(bench);
  }
}

static void check_diagram(term_bench *bench, term formula, term care) {
  blaster *logic = &bench->symbolic.logic;
  const bdd f = blaster_diagram(logic, formula), cared = blaster_diagram(logic, care);
  bdd_allow(&logic->diagrams, UINT32_MAX);
  const term restricted = blaster_formula(logic, bdd_restrict(&logic->diagrams, f, cared));
  const term back = blaster_formula(logic, f);
  for (uint64_t choice = 0; choice >> ALL_BITS == 0; choice++) {
    const bool holds = holds_at(bench, formula, choice);
    assert_int_equal(holds_at(bench, back, choice), holds);
    if (holds_at(bench, care, choice))
      assert_int_equal(holds_at(bench, restricted, choice), holds);
  }
}

static void diagrams_keep_the_meaning(void **unused) {
  (void)unused;
  for_random_formulas(check_diagram);
}

static void check_decision(term_bench *bench, term first, term second) {
  const term formula = term_and(&bench->symbolic.terms, first, second);
  bool is_satisfiable = false;
  for (uint64_t choice = 0; choice >> ALL_BITS == 0 && !is_satisfiable; choice++)
    is_satisfiable = holds_at(bench, formula, choice);
  decider *judge = &bench->symbolic.judge;
  assert_int_not_equal(decider_try(judge, formula), is_satisfiable ? ANSWER_UNSAT : ANSWER_SAT);
  valuation model = {0};
  assert_int_equal(decider_satisfiable(judge, formula, &model), is_satisfiable);
  if (is_satisfiable) {
    decider_shrink(judge, formula, &model);
    assert_true(term_bench_holds(bench, &model, formula));
  }
  valuation_free(&model);
}

static void decisions_are_exact(void **unused) {
  (void)unused;
  for_random_formulas(check_decision);
}

static bool holds_for_some_local(term_bench *bench, term formula, uint64_t free_choice) {
  for (uint64_t local = 0; local >> WIDTHS[2] == 0; local++)
    if (holds_at(bench, formula, local << FREE_BITS | free_choice))
      return true;
  return false;
}

static term with_locals(term_bench *bench, term formula) {
  term_store *terms = &bench->symbolic.terms;
  binding local = {term_bench_variable(bench, 2),
                   term_leaf(terms, (span){SOURCE_LOCAL, 0, WIDTHS[2]})};
  term_map_clear(&bench->scratch);
  return bindings_apply(&(bindings){&local, 1, 1}, terms, &bench->scratch, formula);
}

static void check_elimination(term_bench *bench, term formula, term other) {
  formula = with_locals(bench, term_and(&bench->symbolic.terms, formula, other));
  for (uint32_t rounds = 0; rounds <= 20; rounds += 20) {
    const term result = eliminate_locals(&bench->symbolic.judge, formula, TERM_TRUE, rounds);
    assert_true(rounds == 0 || !term_at(&bench->symbolic.terms, result).has_locals);
    for (uint64_t choice = 0; choice >> FREE_BITS == 0; choice++)
      assert_int_equal(holds_for_some_local(bench, result, choice),
                       holds_for_some_local(bench, formula, choice));
  }
}

static void elimination_is_exact(void **unused) {
  (void)unused;
  for_random_formulas(check_elimination);
}

static void check_quantified(term_bench *bench, term formula, term excluded) {
  formula = with_locals(bench, formula);
  excluded = with_locals(bench, excluded);
  if (!term_at(&bench->symbolic.terms, excluded).has_locals || bench->symbolic.logic.steps)
    return;
  bool escapes = false;
  for (uint64_t choice = 0; choice >> FREE_BITS == 0; choice++)
    escapes |= holds_for_some_local(bench, formula, choice) &&
               !holds_for_some_local(bench, excluded, choice);
  assert_int_equal(
      decider_satisfiable_outside(&bench->symbolic.judge, formula, &(term_list){&excluded, 1, 1}),
      escapes);
}

static void quantified_entailment_is_exact(void **unused) {
  (void)unused;
  for_random_formulas(check_quantified);
}

static void wide_equalities_are_solved_by_substitution(void **unused) {
  (void)unused;
  const uint32_t widths[] = {128, 128};
  term_bench *bench = term_bench_open(widths, COUNT_OF(widths), BUDGETS[0]);
  term_store *terms = &bench->symbolic.terms;
  const term x = term_leaf(terms, term_bench_variable(bench, 0));
  const term y = term_leaf(terms, term_bench_variable(bench, 1));
  const term fresh = term_leaf(terms, (span){SOURCE_LOCAL, 0, 128});
  const term between =
      term_and_not(terms, term_equal(terms, fresh, x), term_equal(terms, fresh, y));
  const term result = eliminate_locals(&bench->symbolic.judge, between, TERM_TRUE, 20);
  assert_int_equal(result, term_not(terms, term_equal(terms, x, y)));
  term_bench_close(bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(diagrams_keep_the_meaning),
      cmocka_unit_test(decisions_are_exact),
      cmocka_unit_test(elimination_is_exact),
      cmocka_unit_test(quantified_entailment_is_exact),
      cmocka_unit_test(wide_equalities_are_solved_by_substitution),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

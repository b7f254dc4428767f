/* Random walks against exhaustive search. */
#include "core/symbolic/passes/hunt.h"
#include "tests/support/brute_force.h"
#include "tests/support/handmade.h"
#include "tests/support/random_problem.h"

static void hunts_find_only_real_differences_and_nearly_all(void **unused) {
  (void)unused;
  unsigned violated = 0, found = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    problem task = random_problem(seed);
    oracle no_solver = {0};
    engine symbolic;
    engine_init(&symbolic, &task, (engine_options){true, true, DEFAULT_ENGINE_LIMITS}, &no_solver);
    witness example = {0};
    violated += brute_force(&task).is_violated;
    if (hunt(&symbolic, (uint32_t)seed, &example)) {
      assert_true(witness_confirm(&task, &example));
      found++;
    }
    witness_free(&example);
    engine_free(&symbolic);
    problem_free(&task);
  }
  assert_true(violated > 20 && 10 * found >= 9 * violated);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(hunts_find_only_real_differences_and_nearly_all)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

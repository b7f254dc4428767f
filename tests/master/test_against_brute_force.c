/* The engine against exhaustive search, on tiny random problems, with replies reordered.
 * Arguments FIRST and COUNT choose other seeds, for a longer hunt. */
#include "master/master.h"
#include "tests/support/brute_force.h"
#include "tests/support/checked.h"
#include "tests/support/handmade.h"
#include "tests/support/random_problem.h"
#include "tests/support/shuffled_transport.h"
#include "worker/solver/open.h"

#include <inttypes.h>

typedef struct {
  const char *name;
  master_settings settings;
  uint64_t every; /* The slower modes take one problem in so many. */
} mode;

static const engine_limits EARLY_WIDENING = {200000, 20, 0};
static const engine_limits SMALL_BDDS = {192, 20, 1};
static const engine_limits NO_BDDS = {0, 20, 1};
static const engine_limits QUANTIFIERS_KEPT = {2, 0, 1};

static const mode MODES[] = {
    {"default", {.reach = REACH_SEMANTIC}, 1},
    {"no leaps", {.no_leaps = true, .batch = 2}, 1},
    {"syntactic", {.reach = REACH_SYNTACTIC}, 1},
    {"syntactic, no leaps", {.reach = REACH_SYNTACTIC, .no_leaps = true, .batch = 1}, 2},
    {"no reach", {.reach = REACH_NONE}, 2},
    {"no reach, no leaps", {.reach = REACH_NONE, .no_leaps = true}, 4},
    {"early widening", {.limits = &EARLY_WIDENING, .batch = 1}, 1},
    {"early hunts", {.tasks_before_hunt = 2}, 19},
    {"lanes", {.reach = REACH_SYNTACTIC, .goals_together = 1}, 2},
    {"small BDDs", {.limits = &SMALL_BDDS}, 3},
    {"no BDDs", {.limits = &NO_BDDS}, 11},
    {"quantifiers kept", {.reach = REACH_SYNTACTIC, .limits = &QUANTIFIERS_KEPT}, 13},
};

enum { CERTIFIED_ONE_IN = 17 };
#ifdef __SANITIZE_ADDRESS__
enum { DEFAULT_SEEDS = 400 };
#else
enum { DEFAULT_SEEDS = 2000 };
#endif

typedef struct {
  uint64_t first_seed, seed_count;
  shuffled_transport *crew;
  solver *auditor;
  uint64_t verdicts[VERDICT_ERROR + 1], vacuous, solver_queries;
} campaign;

static verdict expected_verdict(brute_result truth) {
  if (!truth.assumption_can_hold)
    return VERDICT_ERROR;
  return truth.is_violated ? VERDICT_REFUTED : VERDICT_PROVED;
}

static const char *find_fault(campaign *all, const problem *task, brute_result truth,
                              const master_result *result, bool is_certified) {
  if (result->outcome != expected_verdict(truth))
    return result->reason ? result->reason : "wrong verdict";
  if (result->outcome == VERDICT_REFUTED) {
    replay outcome;
    witness_replay(task, &result->example, &outcome);
    const bool is_real = outcome.violation != VIOLATION_NONE;
    replay_free(&outcome);
    return is_real ? NULL : "the witness does not replay";
  }
  if (result->outcome != VERDICT_PROVED)
    return NULL;
  if (result->accepts_nothing && truth.accepts_something)
    return "a false warning";
  if (is_certified && checked_with(all->auditor, task, &result->proof).outcome != CHECK_VALID)
    return "the checker refuses the certificate";
  return NULL;
}

static void compare_in_mode(campaign *all, uint64_t seed, const problem *task, brute_result truth,
                            const mode *how) {
  master_settings settings = how->settings;
  settings.wants_certificate = seed % CERTIFIED_ONE_IN == 0;
  master_result result;
  diagnostics log = {0};
  all->crew->order.seed = seed;
  master_run(task, &settings, &all->crew->interface, &result, &log);
  const char *fault = find_fault(all, task, truth, &result, settings.wants_certificate);
  if (fault)
    fail_msg("seed %" PRIu64 ", mode \"%s\": %s", seed, how->name, fault);
  if (how == MODES && result.outcome == VERDICT_PROVED)
    all->vacuous += result.accepts_nothing;
  all->verdicts[result.outcome] += how == MODES;
  all->solver_queries += result.statistics.solver_queries;
  master_result_free(&result);
  diagnostics_free(&log);
}

static void every_mode_agrees_with_brute_force(void **given) {
  campaign *all = *given;
  all->crew = shuffled_open(3);
  all->auditor = solver_open(NULL, 0);
  for (uint64_t seed = all->first_seed; seed < all->first_seed + all->seed_count; seed++) {
    problem task = random_problem(seed);
    const brute_result truth = brute_force(&task);
    for (size_t i = 0; i < COUNT_OF(MODES); i++)
      if (seed % MODES[i].every == 0)
        compare_in_mode(all, seed, &task, truth, &MODES[i]);
    problem_free(&task);
  }
  all->auditor->destroy(all->auditor);
  all->crew->interface.close(&all->crew->interface);
  print_message("%" PRIu64 " proved (%" PRIu64 " vacuously), %" PRIu64 " refuted, %" PRIu64
                " solver queries\n",
                all->verdicts[VERDICT_PROVED], all->vacuous, all->verdicts[VERDICT_REFUTED],
                all->solver_queries);
  /* The comparison means little unless the problems are varied. */
  assert_true(all->verdicts[VERDICT_PROVED] - all->vacuous > all->seed_count / 5);
  assert_true(all->verdicts[VERDICT_REFUTED] > all->seed_count / 10);
  assert_true(all->vacuous > 0 && all->solver_queries > 0);
}

int main(int argc, char **argv) {
  campaign all = {.first_seed = argc == 3 ? strtoull(argv[1], NULL, 10) : 0,
                  .seed_count = argc == 3 ? strtoull(argv[2], NULL, 10) : DEFAULT_SEEDS};
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate(every_mode_agrees_with_brute_force, &all)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Stopping and resuming at every possible moment, and checkpoints that must be refused. */
#include "core/base/file.h"
#include "proto/checkpoint_file.h"
#include "tests/support/brute_force.h"
#include "tests/support/posed.h"
#include "tests/support/random_problem.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
  char folder[32];
  char *path;
  shuffled_transport *crew;
} workplace;

static int open_workplace(void **given) {
  workplace *place = *given = memory_zeroed(1, sizeof *place);
  *place = (workplace){.folder = "/tmp/leapwise-XXXXXX", .crew = shuffled_open(3)};
  assert_non_null(mkdtemp(place->folder));
  place->path = string_format("%s/checkpoint", place->folder);
  return 0;
}

/* The folder must be empty by now, which shows that no temporary file was left. */
static int close_workplace(void **given) {
  workplace *place = *given;
  unlink(place->path);
  const int status = rmdir(place->folder);
  place->crew->interface.close(&place->crew->interface);
  free(place->path);
  free(place);
  return status;
}

static bytes contents_of(const char *path) {
  bytes contents = {0};
  assert_true(file_read(path, SIZE_MAX - 1, &contents, &(diagnostics){0}));
  return contents;
}

static void overwrite(const char *path, const bytes *contents) {
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(contents->items, 1, contents->count, file), contents->count);
  assert_int_equal(fclose(file), 0);
}

/* Stops after every few tasks, with batches still out, and resumes, until there is a verdict. */
static verdict run_in_fits(workplace *place, const problem *task, master_settings settings,
                           uint64_t stride, unsigned *resumptions) {
  unlink(place->path);
  settings.checkpoint = place->path;
  for (uint64_t committed = 0;; ++*resumptions) {
    settings.task_limit = committed + stride;
    master_result result;
    diagnostics log = {0};
    master_run(task, &settings, &place->crew->interface, &result, &log);
    assert_int_equal(result.statistics.resumed_tasks, committed);
    committed = result.statistics.tasks;
    const verdict outcome = result.outcome;
    const bool was_stopped = result.too_large;
    master_result_free(&result);
    diagnostics_free(&log);
    if (!was_stopped)
      return outcome;
  }
}

static void resuming_gives_the_true_verdict(void **given) {
  unsigned resumptions = 0;
  for (uint64_t seed = 0; seed < 120; seed++) {
    problem task = random_problem(seed);
    const brute_result truth = brute_force(&task);
    const master_settings settings = {.reach = seed % 2, .batch = 1, .goals_together = 1};
    if (truth.assumption_can_hold)
      assert_int_equal(run_in_fits(*given, &task, settings, 1 + seed % 2 * 9, &resumptions),
                       truth.is_violated ? VERDICT_REFUTED : VERDICT_PROVED);
    problem_free(&task);
  }
  assert_true(resumptions > 150);
}

static void open_probes_survive(void **given) {
  unsigned resumptions = 0;
  for (unsigned has_fault = 0; has_fault < 2; has_fault++) {
    problem task = posed_with_arithmetic(3, has_fault);
    assert_int_equal(run_in_fits(*given, &task, (master_settings){0}, 1, &resumptions),
                     has_fault ? VERDICT_REFUTED : VERDICT_PROVED);
    problem_free(&task);
  }
  assert_true(resumptions > 8);
}

static problem fixture_problem(const char *right) {
  return posed_from_files("tests/fixtures/checkpoint/left.p4a", right, true);
}

static void expect_refusal(workplace *place, const problem *task, const bytes *contents,
                           reach_mode reach, const char *message) {
  overwrite(place->path, contents);
  posed_expect(task, (master_settings){.reach = reach, .checkpoint = place->path}, place->crew,
               VERDICT_ERROR, message);
  bytes afterwards = contents_of(place->path);
  assert_int_equal(afterwards.count, contents->count);
  assert_memory_equal(afterwards.items, contents->items, contents->count);
  VECTOR_FREE(&afterwards);
}

static void version_1_checkpoints_resume(void **given) {
  static const struct {
    const char *file, *right;
    reach_mode reach;
    verdict outcome;
  } FIXTURES[] = {
      {"v1-reach.ckpt", "right.p4a", REACH_SEMANTIC, VERDICT_PROVED},
      {"v1-reach-parked.ckpt", "right.p4a", REACH_SEMANTIC, VERDICT_PROVED},
      {"v1-refine.ckpt", "right.p4a", REACH_SYNTACTIC, VERDICT_PROVED},
      {"v1-refine-faulty.ckpt", "faulty.p4a", REACH_SYNTACTIC, VERDICT_REFUTED},
  };
  workplace *place = *given;
  arena paths = {0};
  for (size_t i = 0; i < COUNT_OF(FIXTURES); i++) {
    problem task =
        fixture_problem(arena_format(&paths, "tests/fixtures/checkpoint/%s", FIXTURES[i].right));
    bytes contents =
        contents_of(arena_format(&paths, "tests/fixtures/checkpoint/%s", FIXTURES[i].file));
    overwrite(place->path, &contents);
    const master_settings settings = {.reach = FIXTURES[i].reach, .checkpoint = place->path};
    const master_statistics totals =
        posed_expect(&task, settings, place->crew, FIXTURES[i].outcome, NULL);
    assert_true(totals.resumed_conjuncts > 0 && totals.conjuncts > totals.resumed_conjuncts);
    VECTOR_FREE(&contents);
    problem_free(&task);
  }
  arena_free(&paths);
}

static void damaged_and_foreign_checkpoints_are_refused_untouched(void **given) {
  problem task = fixture_problem("tests/fixtures/checkpoint/right.p4a");
  problem other = fixture_problem("tests/fixtures/checkpoint/faulty.p4a");
  bytes contents = contents_of("tests/fixtures/checkpoint/v1-refine.ckpt");
  expect_refusal(*given, &other, &contents, REACH_SYNTACTIC, "another problem");
  expect_refusal(*given, &task, &contents, REACH_SEMANTIC, "--reach");
  for (size_t place = 0; place < contents.count; place += 7) {
    expect_refusal(*given, &task, &(bytes){contents.items, place, 0}, REACH_SYNTACTIC, "damaged");
    contents.items[place] ^= 0x10;
    expect_refusal(*given, &task, &contents, REACH_SYNTACTIC, "damaged");
    contents.items[place] ^= 0x10;
  }
  VECTOR_FREE(&contents);
  problem_free(&task);
  problem_free(&other);
}

static void forgeries_with_a_right_checksum_do_no_harm(void **given) {
  workplace *place = *given;
  problem task = fixture_problem("tests/fixtures/checkpoint/right.p4a");
  unsigned refused = 0;
  for (uint64_t seed = 0; seed < 400; seed++) {
    bytes contents = contents_of("tests/fixtures/checkpoint/v1-refine.ckpt");
    contents.count -= 2 + sizeof(digest);
    dice chance = {.seed = seed};
    contents.items[dice_below(&chance, contents.count)] = (uint8_t)dice_word(&chance);
    checkpoint_end(&contents);
    overwrite(place->path, &contents);
    master_result result;
    diagnostics log = {0};
    const master_settings settings = {
        .reach = REACH_SYNTACTIC, .checkpoint = place->path, .task_limit = 5000};
    master_run(&task, &settings, &place->crew->interface, &result, &log);
    assert_int_not_equal(result.outcome, VERDICT_REFUTED);
    refused += result.outcome == VERDICT_ERROR;
    master_result_free(&result);
    diagnostics_free(&log);
    VECTOR_FREE(&contents);
  }
  assert_true(refused > 150);
  problem_free(&task);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(resuming_gives_the_true_verdict),
      cmocka_unit_test(open_probes_survive),
      cmocka_unit_test(version_1_checkpoints_resume),
      cmocka_unit_test(damaged_and_foreign_checkpoints_are_refused_untouched),
      cmocka_unit_test(forgeries_with_a_right_checksum_do_no_harm),
  };
  return cmocka_run_group_tests(tests, open_workplace, close_workplace);
}

/* Gives every fuzz target its seeds, and the inputs that once broke it. */
#include "core/base/file.h"
#include "tests/fuzz/targets/target.h"
#include "tests/support/written.h"

#include <glob.h>

static int open_bench(void **given) {
  *given = fuzz_bench_open();
  return 0;
}

static int close_bench(void **given) {
  fuzz_bench_close(*given);
  return 0;
}

/* Seeds that are refused would leave the fuzzer at a decoder's front door. */
static void made_seeds_are_accepted(void **given) {
  target_list targets = fuzz_targets();
  VECTOR_EACH (target, &targets) {
    if (!(*target)->make_seeds)
      continue;
    seed_list seeds = {0};
    (*target)->make_seeds(*given, &seeds);
    assert_true(seeds.count > 0);
    VECTOR_EACH (seed, &seeds)
      if (!(*target)->run(*given, fuzz_view(seed)))
        fail_msg("%s refuses seed %td", (*target)->name, seed - seeds.items);
    seed_list_free(&seeds);
  }
  VECTOR_FREE(&targets);
}

static size_t replay_files(const fuzz_bench *bench, const fuzz_target *target, bool accepted) {
  char *pattern =
      string_format("tests/fixtures/fuzz/%s/*.%s", target->name, accepted ? "good" : "bad");
  glob_t found = {0};
  glob(pattern, 0, NULL, &found);
  const size_t count = found.gl_pathc;
  for (size_t i = 0; i < count; i++) {
    bytes contents = {0};
    assert_true(file_read(found.gl_pathv[i], INT32_MAX, &contents, &(diagnostics){0}));
    if (target->run(bench, fuzz_view(&contents)) != accepted)
      fail_msg("%s is %s", found.gl_pathv[i], accepted ? "refused" : "accepted");
    VECTOR_FREE(&contents);
  }
  globfree(&found);
  free(pattern);
  return count;
}

static void kept_inputs_are_accepted_or_refused_as_named(void **given) {
  target_list targets = fuzz_targets();
  size_t replayed = 0;
  VECTOR_EACH (target, &targets)
    replayed += replay_files(*given, *target, true) + replay_files(*given, *target, false);
  VECTOR_FREE(&targets);
  glob_t all;
  assert_int_equal(glob("tests/fixtures/fuzz/*/*", 0, NULL, &all), 0);
  assert_int_equal(replayed, all.gl_pathc);
  globfree(&all);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(made_seeds_are_accepted),
      cmocka_unit_test(kept_inputs_are_accepted_or_refused_as_named),
  };
  return cmocka_run_group_tests(tests, open_bench, close_bench);
}

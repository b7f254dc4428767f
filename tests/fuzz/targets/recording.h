/* Runs of the real master and one real worker, whose messages can be recorded or replaced. */
#ifndef LEAPWISE_TESTS_FUZZ_TARGETS_RECORDING_H
#define LEAPWISE_TESTS_FUZZ_TARGETS_RECORDING_H

#include "tests/fuzz/targets/target.h"
#include "worker/worker.h"

/* A scenario is one of the bench's problems, with the semantic or the syntactic reach pass. */
enum { SCENARIOS = 2 * FUZZ_PROBLEMS, FUZZ_TASK_LIMIT = 200 };

const problem *scenario_problem(const fuzz_bench *bench, uint32_t scenario);
master_settings scenario_settings(uint32_t scenario);

/* A zeroed recording changes nothing. */
typedef struct {
  seed_list requests, replies;
  /* If it has data, this follows the first values of reply `forged_at`, which name the batch. */
  byte_view forgery;
  size_t forged_at;
  master_result result;
  worker *real;
} recording;

/* Asserts that parsers that are equivalent are not refuted, whatever was forged. */
void recording_run(recording *self, const fuzz_bench *bench, uint32_t scenario,
                   const master_settings *settings);
void recording_free(recording *self);

/* What follows the values that name a reply's batch. */
byte_view reply_after_its_name(const bytes *reply);

#endif

#include "worker/job.h"

#include "core/symbolic/passes/hunt.h"
#include "core/symbolic/passes/reach.h"

enum { BYTES_PER_HELD_PAIR = 300 };

void job_init(worker_job *job, problem posed, engine_options options, oracle *backend) {
  *job = (worker_job){.posed = posed};
  engine_init(&job->symbolic, &job->posed, options, backend);
}

void job_free(worker_job *job) {
  job_forget_pairs(job);
  arena_free(&job->packed);
  engine_free(&job->symbolic);
  problem_free(&job->posed);
}

void held_pair_free(held_pair *held) {
  context_free(&held->known);
  VECTOR_EACH (set, &held->sets)
    VECTOR_FREE(&set->quantified);
  VECTOR_FREE(&held->sets);
  VECTOR_FREE(&held->goals);
  held->hazard_count = 0;
}

void job_forget_pairs(worker_job *job) {
  VECTOR_EACH (held, &job->held)
    held_pair_free(held);
  VECTOR_FREE(&job->held);
  interner_free(&job->pair_numbers);
}

void job_forget_all(worker_job *job) {
  job_forget_pairs(job);
  engine_forget(&job->symbolic);
}

size_t job_cache_bytes(const worker_job *job) {
  return engine_cache_bytes(&job->symbolic) + job->held.count * BYTES_PER_HELD_PAIR;
}

static bool job_start(worker_job *job, task_answer *answer) {
  engine *symbolic = &job->symbolic;
  answer->affirmative =
      decider_satisfiable(&symbolic->judge, engine_at_start(symbolic, TERM_TRUE), NULL);
  context start;
  reach_start(symbolic, &start);
  answer->context = context_pack(symbolic, &start, &job->packed);
  context_free(&start);
  return true;
}

static bool job_probe(worker_job *job, const engine_task *work, task_answer *answer) {
  const term condition = engine_unpack_formula(&job->symbolic, work->subject, STATE_MAX_NEED);
  if (condition == NO_TERM)
    return false;
  answer->affirmative = decider_satisfiable(&job->symbolic.judge, condition, NULL);
  return true;
}

static bool job_hunt(worker_job *job, const engine_task *work, task_answer *answer) {
  if (!job->symbolic.options.follows_guards)
    return false;
  answer->affirmative = hunt(&job->symbolic, work->seed, &answer->example);
  return true;
}

bool job_do(worker_job *job, const engine_task *work, task_answer *answer) {
  arena_free(&job->packed);
  job->limit_met = NULL;
  switch (work->kind) {
  case TASK_START: return job_start(job, answer);
  case TASK_REACH: return job_reach(job, work, answer);
  case TASK_PROBE: return job_probe(job, work, answer);
  case TASK_REFINE: return job_refine(job, work, answer);
  case TASK_HUNT: return job_hunt(job, work, answer);
  default: return job_witness(job, work, answer);
  }
}

/* TASK_REACH. */
#include "worker/job.h"

#include "core/symbolic/passes/reach.h"

typedef struct {
  worker_job *job;
  task_answer *answer;
} collector;

static void collect(void *closure, const successor *next) {
  const collector *into = closure;
  engine *symbolic = &into->job->symbolic;
  found_successor found = {.way = next->way,
                           .target = next->target,
                           .arrival = context_pack(symbolic, &next->arrival, &into->job->packed),
                           .is_likely = next->is_likely};
  if (next->condition != TERM_TRUE)
    found.condition = engine_pack(symbolic, &next->condition, 1, &into->job->packed);
  VECTOR_PUSH(&into->answer->successors, found);
}

bool job_reach(worker_job *job, const engine_task *work, task_answer *answer) {
  engine *symbolic = &job->symbolic;
  const bool is_first = work->subject.size == 0;
  context known;
  bool well_formed = context_unpack(symbolic, is_first ? work->arrivals.items[0] : work->subject,
                                    &work->pair, &known);
  const term constraint_before = known.constraint;
  answer->affirmative = is_first;
  for (size_t i = is_first; i < work->arrivals.count && well_formed; i++) {
    context arrival;
    well_formed = context_unpack(symbolic, work->arrivals.items[i], &work->pair, &arrival);
    if (well_formed)
      answer->affirmative |= context_join(symbolic, &work->pair, &known, &arrival, !is_first);
    context_free(&arrival);
  }
  if (well_formed && answer->affirmative) {
    context_widen(symbolic, &known, constraint_before, work->trips);
    answer->context = context_pack(symbolic, &known, &job->packed);
    reach_expand(symbolic, &work->pair, &known, collect, &(collector){job, answer});
  }
  context_free(&known);
  return well_formed;
}

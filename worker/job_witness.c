/* TASK_WITNESS. */
#include "worker/job.h"

#include "core/symbolic/passes/trail.h"

/* Links lead only to later nodes, so the walk ends. */
static bool walk_to_the_end(trail *path, const engine_task *work) {
  size_t node = 0, first_link = 0;
  while (!pair_is_final(&path->pair)) {
    const trail_link *taken = NULL;
    for (uint32_t i = 0; i < work->nodes.items[node].link_count && !taken; i++) {
      const trail_link *link = &work->links.items[first_link + i];
      if (trail_advance(path, link->way, work->nodes.items[link->node].formula))
        taken = link;
    }
    if (!taken)
      return false;
    for (; node < taken->node; node++)
      first_link += work->nodes.items[node].link_count;
  }
  return true;
}

bool job_witness(worker_job *job, const engine_task *work, task_answer *answer) {
  const term at_start = engine_unpack_formula(&job->symbolic, work->nodes.items[0].formula, 0);
  if (at_start == NO_TERM)
    return false;
  trail path;
  answer->affirmative =
      trail_begin(&path, &job->symbolic, at_start) && walk_to_the_end(&path, work);
  if (answer->affirmative)
    witness_assemble(&job->symbolic, &path.input, &path.store, &answer->example);
  else if (path.too_long)
    job->limit_met = "the parsers seem to differ, but on a packet longer than the limit of 32 MiB; "
                     "look for a size that can wrap below zero";
  trail_free(&path);
  return true;
}

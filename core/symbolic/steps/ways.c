#include "core/symbolic/steps/ways.h"

typedef struct {
  engine *owner;
  way_handler handle;
  void *closure;
  leap step;
  way_out way;
  /* A binary tree, with the right side's guards as leaves and their unions above them. */
  index_list unions;
} search;

static void try_right_exits(search *job, bdd left, size_t node) {
  if (job->owner->options.follows_guards &&
      bdd_and(blaster_budget(&job->owner->logic), left, job->unions.items[node]) == BDD_FALSE)
    return;
  const size_t exit_count = job->unions.count / 2;
  if (node < exit_count) {
    try_right_exits(job, left, 2 * node);
    try_right_exits(job, left, 2 * node + 1);
    return;
  }
  job->way.exits[RIGHT] = (uint32_t)(node - exit_count);
  const template_pair target = leap_target(&job->step, job->way.exits);
  if (!pair_is_settled(job->owner->task, &target))
    job->handle(job->closure, &job->step, job->way, &target);
}

static bdd guard_diagram(search *job, side which, uint32_t exit, term given) {
  engine *owner = job->owner;
  if (!owner->options.follows_guards)
    return BDD_TRUE;
  const term guard = leap_guard(&job->step, which, exit);
  return blaster_diagram(&owner->logic, term_and(&owner->terms, given, guard));
}

static void try_move(search *job, term given) {
  const size_t exit_count = leap_exit_count(&job->step, RIGHT);
  VECTOR_RESERVE(&job->unions, 2 * exit_count);
  job->unions.count = 2 * exit_count;
  bdd *unions = job->unions.items;
  for (uint32_t exit = 0; exit < exit_count; exit++)
    unions[exit_count + exit] = guard_diagram(job, RIGHT, exit, TERM_TRUE);
  for (size_t node = exit_count - 1; node > 0; node--)
    unions[node] =
        bdd_or(blaster_budget(&job->owner->logic), unions[2 * node], unions[2 * node + 1]);
  for (uint32_t exit = 0; exit < leap_exit_count(&job->step, LEFT); exit++) {
    job->way.exits[LEFT] = exit;
    try_right_exits(job, guard_diagram(job, LEFT, exit, given), 1);
  }
}

void ways_visit(engine *owner, const template_pair *from, const bindings *facts, term given,
                way_handler handle, void *closure) {
  search job = {.owner = owner, .handle = handle, .closure = closure};
  move_list moves = {0};
  pair_moves(owner->task, from, owner->options.leaps, &moves);
  for (job.way.move = 0; job.way.move < moves.count; job.way.move++) {
    job.step = leap_begin(owner, from, facts, moves.items[job.way.move]);
    try_move(&job, given);
  }
  VECTOR_FREE(&moves);
  VECTOR_FREE(&job.unions);
}

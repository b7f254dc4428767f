#include "core/symbolic/passes/reach.h"

#include "core/symbolic/passes/image.h"
#include "core/symbolic/passes/twins.h"
#include "core/symbolic/steps/leap.h"

void reach_start(engine *owner, context *result) {
  *result = CONTEXT_OF_ALL;
  if (!owner->options.follows_guards)
    return;
  const template_pair start = pair_at_start(owner->task);
  span_list live = {0};
  engine_live_bits(owner, &start, LIVE_AT_ALL, &live);
  bindings values = {0};
  VECTOR_EACH (bits, &live)
    VECTOR_PUSH(&values, (binding){*bits, machine_initial_value(&owner->parsers, *bits)});
  context_image(owner, &start, &values, engine_at_start(owner, TERM_TRUE), result);
  VECTOR_FREE(&values);
  VECTOR_FREE(&live);
}

typedef struct {
  engine *owner;
  const context *known;
  successor_handler handle;
  void *closure;
  leap step;
  way_out way;
  /* A binary tree, with the right side's guards as leaves and their unions above them, so that the
   * exits that fit a left guard are found without trying each. */
  index_list unions;
  span_list live;
  bindings values;
} expansion;

/* Once for each condition, since any of them suffices. */
static void report(expansion *job, successor next, term guards, const term_list *conditions) {
  context_image(job->owner, &next.target, &job->values, guards, &next.arrival);
  VECTOR_EACH (condition, conditions) {
    next.condition = *condition;
    job->handle(job->closure, &next);
  }
  context_free(&next.arrival);
}

static void find_values(expansion *job, const template_pair *target) {
  job->values.count = 0;
  VECTOR_EACH (bits, &job->live)
    VECTOR_PUSH(&job->values, (binding){*bits, leap_value(&job->step, target, *bits)});
}

/* Twins are taken as equal at once. If a doubt proves real, the cautious context joins in. */
static void report_arrivals(expansion *job, successor next, term guards,
                            const term_list *conditions) {
  term_list doubts = {0};
  engine_live_bits(job->owner, &next.target, LIVE_AT_ALL, &job->live);
  find_values(job, &next.target);
  twins_unify(job->owner, &job->values, &doubts);
  report(job, next, guards, conditions);
  if (doubts.count) {
    find_values(job, &next.target);
    next.is_likely = false;
    report(job, next, guards, &doubts);
  }
  VECTOR_FREE(&doubts);
}

/* Fills the empty list with formulas, one of which is satisfiable if the guards are. Where the
 * guards can hold only if twins differ, that is the question to ask: all such exits share it. */
static void find_conditions(engine *owner, term guards, term_list *conditions) {
  const solver_answer answer = decider_try(&owner->judge, guards);
  if (answer == ANSWER_UNSAT)
    return;
  if (answer == ANSWER_UNKNOWN) {
    const term unified = twins_unify_compared(owner, guards, conditions);
    if (blaster_diagram(&owner->logic, unified) == BDD_FALSE)
      return;
    guards = conditions->count ? unified : guards;
  }
  VECTOR_PUSH(conditions, answer == ANSWER_SAT ? TERM_TRUE : guards);
}

static void try_exits(expansion *job) {
  engine *owner = job->owner;
  term_store *terms = &owner->terms;
  const uint32_t *exits = job->way.exits;
  successor next = {job->way, leap_target(&job->step, exits), CONTEXT_OF_ALL, TERM_TRUE,
                    exits[LEFT] == exits[RIGHT]};
  if (pair_is_settled(owner->task, &next.target))
    return;
  if (!owner->options.follows_guards) {
    job->handle(job->closure, &next);
    return;
  }
  const term left = leap_guard(&job->step, LEFT, exits[LEFT]);
  const term right = leap_guard(&job->step, RIGHT, exits[RIGHT]);
  const term guards = term_and(terms, term_and(terms, job->known->constraint, left), right);
  /* Sides that branch alike stay in step whether or not the branch can be taken, so there is no
   * need to ask. */
  const bool alike = blaster_diagram(&owner->logic, left) == blaster_diagram(&owner->logic, right);
  term_list conditions = {0};
  if (alike)
    VECTOR_PUSH(&conditions, TERM_TRUE);
  else
    find_conditions(owner, guards, &conditions);
  if (conditions.count)
    report_arrivals(job, next, guards, &conditions);
  VECTOR_FREE(&conditions);
}

static void try_right_exits(expansion *job, bdd left, size_t node) {
  if (job->owner->options.follows_guards &&
      bdd_and(blaster_budget(&job->owner->logic), left, job->unions.items[node]) == BDD_FALSE)
    return;
  const size_t exit_count = job->unions.count / 2;
  if (node >= exit_count) {
    job->way.exits[RIGHT] = (uint32_t)(node - exit_count);
    try_exits(job);
  } else {
    try_right_exits(job, left, 2 * node);
    try_right_exits(job, left, 2 * node + 1);
  }
}

static bdd guard_diagram(expansion *job, side which, uint32_t exit, term given) {
  engine *owner = job->owner;
  if (!owner->options.follows_guards)
    return BDD_TRUE;
  const term guard = leap_guard(&job->step, which, exit);
  return blaster_diagram(&owner->logic, term_and(&owner->terms, given, guard));
}

static void expand_move(expansion *job) {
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
    try_right_exits(job, guard_diagram(job, LEFT, exit, job->known->constraint), 1);
  }
}

void reach_expand(engine *owner, const template_pair *pair, const context *known,
                  successor_handler handle, void *closure) {
  expansion job = {.owner = owner, .known = known, .handle = handle, .closure = closure};
  move_list moves = {0};
  pair_moves(owner->task, pair, owner->options.leaps, &moves);
  for (job.way.move = 0; job.way.move < moves.count; job.way.move++) {
    job.step = leap_begin(owner, pair, &known->facts, moves.items[job.way.move]);
    expand_move(&job);
  }
  VECTOR_FREE(&moves);
  VECTOR_FREE(&job.unions);
  VECTOR_FREE(&job.live);
  VECTOR_FREE(&job.values);
}

#include "core/symbolic/passes/reach.h"

#include "core/symbolic/passes/guarded.h"
#include "core/symbolic/passes/image.h"
#include "core/symbolic/passes/parking.h"
#include "core/symbolic/passes/twins.h"
#include "core/symbolic/steps/ways.h"

static void arrive(engine *owner, const template_pair *pair, const mark_list *before,
                   bindings *values, term condition, context *result) {
  mark_list marks = {0};
  parking_park(owner, pair, before, values, &marks);
  context_image(owner, pair, values, condition, result);
  result->marks = marks;
}

void reach_start(engine *owner, context *result) {
  *result = CONTEXT_OF_ALL;
  if (!owner->options.follows_guards)
    return;
  const template_pair start = pair_at_start(owner->task);
  span_list awake = {0};
  bindings values = {0};
  parking_list_awake(owner, &start, &(mark_list){0}, &awake);
  engine_start_values(owner, &awake, &values);
  arrive(owner, &start, &(mark_list){0}, &values, engine_at_start(owner, TERM_TRUE), result);
  VECTOR_FREE(&awake);
  VECTOR_FREE(&values);
}

typedef struct {
  engine *owner;
  const context *known;
  successor_handler handle;
  void *closure;
  leap *step;
  span_list awake;
  bindings values;
} expansion;

/* Once for each condition, since any of them suffices. */
static void report(expansion *job, successor next, term guards, const term_list *conditions) {
  arrive(job->owner, &next.target, &job->known->marks, &job->values, guards, &next.arrival);
  VECTOR_EACH (condition, conditions) {
    next.condition = *condition;
    job->handle(job->closure, &next);
  }
  context_free(&next.arrival);
}

static void find_values(expansion *job, const template_pair *target, term guards) {
  parking_list_awake(job->owner, target, &job->known->marks, &job->awake);
  leap_values(job->step, target, &job->awake, &job->values);
  guarded_simplify(job->owner, &job->values, guards);
}

/* Twins are taken as equal at once. If a doubt proves real, the cautious context joins in. */
static void report_arrivals(expansion *job, successor next, term guards,
                            const term_list *conditions) {
  term_list doubts = {0};
  find_values(job, &next.target, guards);
  twins_unify(job->owner, &job->values, &doubts);
  report(job, next, guards, conditions);
  if (doubts.count) {
    find_values(job, &next.target, guards);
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

static void try_way(void *closure, leap *step, way_out way, const template_pair *target) {
  expansion *job = closure;
  engine *owner = job->owner;
  term_store *terms = &owner->terms;
  const uint32_t *exits = way.exits;
  successor next = {way, *target, CONTEXT_OF_ALL, TERM_TRUE, exits[LEFT] == exits[RIGHT]};
  job->step = step;
  if (!owner->options.follows_guards) {
    job->handle(job->closure, &next);
    return;
  }
  const term left = leap_guard(step, LEFT, exits[LEFT]);
  const term right = leap_guard(step, RIGHT, exits[RIGHT]);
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

void reach_expand(engine *owner, const template_pair *pair, context *known,
                  successor_handler handle, void *closure) {
  parking_wake_touched(owner, pair, known);
  expansion job = {.owner = owner, .known = known, .handle = handle, .closure = closure};
  ways_visit(owner, pair, &known->facts, known->constraint, try_way, &job);
  VECTOR_FREE(&job.awake);
  VECTOR_FREE(&job.values);
}

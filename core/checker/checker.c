/* Threads take groups of obligations in order and put each to their own solver. A certificate is
 * valid only if every group was finished with nothing but "unsatisfiable". */
#include "core/checker/checker.h"

#include "core/base/usage.h"
#include "core/checker/form.h"
#include "core/checker/obligations.h"

#include <assert.h>
#include <pthread.h>
#include <time.h>

typedef struct {
  const problem *task;
  const certificate *proof;
  const check_settings *settings;
  interner pairs;
  atomic_size_t next_group;
  atomic_bool has_failed;
} audit;

typedef struct {
  audit *shared;
  solver *tool;
  pthread_t thread;
  bool has_thread;
  obligation duty;
  expr_walk walk;
  size_t group; /* The last that it took. */
  check_result result;
} auditor;

static solver_answer solve(auditor *self, expr violated) {
  const formulas *made = &self->duty.view.made;
  if (formula_is(made, violated, false))
    return ANSWER_UNSAT;
  self->result.solver_queries++;
  const solver_query query = {&made->pool, violated, NULL, self->shared->settings->deadline};
  return self->tool->check(self->tool, &query);
}

static solver_answer ask(auditor *self, size_t first, size_t count) {
  return solve(self, obligation_violated(&self->duty, first, count));
}

/* Solvers are far quicker at an arithmetic identity on its own than among other goals. So each goal
 * that brings new arithmetic is tried alone, and becomes a lemma if it holds on every branch. */
static void find_lemmas(auditor *self) {
  obligation *duty = &self->duty;
  formulas *made = &duty->view.made;
  expr_walk_restart(&self->walk);
  VECTOR_EACH (goal, &duty->goals) {
    size_t seen = self->walk.order.count;
    bool has_arithmetic = false;
    for (expr_walk_add(&self->walk, &made->pool, *goal); seen < self->walk.order.count; seen++) {
      const expr_op op = expr_at(&made->pool, self->walk.order.items[seen])->op;
      has_arithmetic |= op >= EXPR_ADD && op <= EXPR_UREM;
    }
    if (has_arithmetic &&
        solve(self, obligation_with_hypotheses(duty, formula_not(made, *goal))) == ANSWER_UNSAT)
      obligation_add_lemma(duty, *goal);
  }
}

static solver_answer decide(auditor *self) {
  if (self->duty.failures.count > 1)
    find_lemmas(self);
  return ask(self, 0, self->duty.failures.count);
}

/* Halves the failures of a violated obligation until one is left. */
static obligation_name find_failure(auditor *self, uint32_t member) {
  self->duty.itemises = true;
  obligation_build(&self->duty, self->group, member);
  size_t first = 0, count = self->duty.failures.count;
  while (count > 1) {
    const size_t half = count / 2;
    const bool in_second = ask(self, first, half) == ANSWER_UNSAT;
    first += in_second ? half : 0;
    count = in_second ? count - half : half;
  }
  return count ? self->duty.failures.items[first].name : self->duty.name;
}

static const char *reason_to_stop(const check_settings *settings) {
  if (settings->stop && *settings->stop)
    return "interrupted";
  const bool is_late = settings->deadline > 0 && usage_wall_seconds() >= settings->deadline;
  return is_late ? "the time limit was reached" : NULL;
}

static bool group_holds(auditor *self) {
  for (uint32_t member = 0; obligation_build(&self->duty, self->group, member); member++) {
    self->result.obligations++;
    const char *stopped = reason_to_stop(self->shared->settings);
    const solver_answer answer = stopped ? ANSWER_UNKNOWN : decide(self);
    if (answer == ANSWER_UNSAT)
      continue;
    self->shared->has_failed = true;
    self->result.outcome = answer == ANSWER_SAT ? CHECK_INVALID : CHECK_UNDECIDED;
    self->result.failed = answer == ANSWER_SAT ? find_failure(self, member) : self->duty.name;
    if (answer != ANSWER_SAT)
      self->result.reason = string_copy(stopped ? stopped : self->tool->why_unknown);
    return false;
  }
  return true;
}

static void *take_groups(void *context) {
  auditor *self = context;
  audit *shared = self->shared;
  obligation_open(&self->duty, shared->task, shared->proof, &shared->pairs, false);
  while (!shared->has_failed) {
    self->group = shared->next_group++;
    if (self->group > shared->proof->invariants.count || !group_holds(self))
      break;
  }
  obligation_close(&self->duty);
  expr_walk_free(&self->walk);
  return NULL;
}

/* Meanwhile passes a request to stop on to the solvers. */
static void await(const auditor *member, const check_settings *settings) {
  enum { POLL_NANOSECONDS = 20000000, SECOND = 1000000000 };
  struct timespec until;
  do {
    for (size_t i = 0; settings->stop && *settings->stop && i < settings->solver_count; i++)
      settings->solvers[i]->interrupt(settings->solvers[i]);
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / SECOND;
    until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % SECOND;
  } while (pthread_timedjoin_np(member->thread, NULL, &until));
}

/* The result of the earliest group that did not hold, with everyone's counts. */
static check_result combine(const auditor *team, size_t count) {
  const auditor *earliest = team;
  for (const auditor *member = team; member < team + count; member++)
    if (member->result.outcome != CHECK_VALID &&
        (earliest->result.outcome == CHECK_VALID || member->group < earliest->group))
      earliest = member;
  check_result result = earliest->result;
  for (const auditor *member = team; member < team + count; member++) {
    if (member == earliest)
      continue;
    result.obligations += member->result.obligations;
    result.solver_queries += member->result.solver_queries;
    free(member->result.reason);
  }
  return result;
}

static check_result run_team(audit *shared) {
  const size_t count = shared->settings->solver_count;
  auditor *team = memory_zeroed(count, sizeof *team);
  for (size_t i = 0; i < count; i++) {
    team[i] = (auditor){.shared = shared, .tool = shared->settings->solvers[i]};
    team[i].has_thread = !pthread_create(&team[i].thread, NULL, take_groups, &team[i]);
  }
  for (size_t i = 0; i < count; i++) {
    if (team[i].has_thread)
      await(&team[i], shared->settings);
    else
      take_groups(&team[i]);
  }
  const check_result result = combine(team, count);
  free(team);
  return result;
}

check_result checker_run(const problem *task, const certificate *proof,
                         const check_settings *settings) {
  assert(settings->solver_count > 0);
  audit shared = {.task = task, .proof = proof, .settings = settings};
  check_result result = {.outcome = CHECK_INVALID, .failed = {.kind = FACT_FORM}};
  const char *fault = form_inspect(task, proof, &shared.pairs, &result.failed.pair);
  if (fault)
    result.reason = string_copy(fault);
  else
    result = run_team(&shared);
  interner_free(&shared.pairs);
  return result;
}

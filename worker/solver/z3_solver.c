/* A query goes first to a kept, incremental solver, with little patience. If that gives up, fresh
 * solvers try other strategies with growing limits. The limits count Z3's steps, not time, so the
 * answer does not depend on the machine's load.
 *
 * Z3_interrupt between two checks makes the next one answer wrongly, so only Z3_solver_interrupt
 * is used. Nothing that was interrupted or has failed is used again. */
#include "worker/solver/z3_solver.h"

#include "worker/solver/watchdog.h"
#include "worker/solver/z3_terms.h"

#include <limits.h>

enum {
  QUICK_STEPS = 300000,
  CHECKS_PER_SOLVER = 5000 /* Popping does not give all memory back. */
};

typedef struct {
  const char *tactics[2]; /* Without and with quantifiers. */
  unsigned steps;
} strategy;

static const strategy retries[] = {
    {{"qfbv", "bv"}, 100000000}, {{"smt", "smt"}, 200000000}, {{"qfbv", "bv"}, UINT_MAX - 1}};

typedef struct {
  solver base;
  query_limits limits;
  watchdog *dog;
  z3_terms terms; /* Its context is NULL until the first query. */
  Z3_solver kept, running;
  unsigned kept_checks;
  bool is_spoiled; /* The context must go. */
  char reason[200];
} z3_solver;

static solver_answer give_up(z3_solver *self, const char *why) {
  self->base.why_unknown = why;
  self->is_spoiled = true;
  return ANSWER_UNKNOWN;
}

/* Whether the last call succeeded. Each call clears the error of the one before. */
static bool succeeded(z3_solver *self) {
  const Z3_error_code code = Z3_get_error_code(self->terms.context);
  if (code == Z3_OK)
    return true;
  snprintf(self->reason, sizeof self->reason, "Z3 failed: %s",
           Z3_get_error_msg(self->terms.context, code));
  give_up(self, self->reason);
  return false;
}

static void drop_kept(z3_solver *self) {
  if (self->kept)
    Z3_solver_dec_ref(self->terms.context, self->kept);
  self->kept = NULL;
  self->kept_checks = 0;
}

static void shed(solver *base) {
  z3_solver *self = (z3_solver *)base;
  drop_kept(self);
  if (self->terms.context)
    Z3_del_context(self->terms.context);
  z3_terms_free(&self->terms);
  self->is_spoiled = false;
}

static bool start(z3_solver *self) {
  if (!self->dog)
    self->dog = watchdog_new();
  if (self->dog && !self->terms.context) {
    self->terms.context = Z3_mk_context_rc(NULL);
    if (self->terms.context)
      Z3_set_error_handler(self->terms.context, NULL);
  }
  return self->terms.context;
}

static bool configure(z3_solver *self, Z3_solver made, unsigned steps) {
  Z3_context z3 = self->terms.context;
  Z3_params settings = Z3_mk_params(z3);
  if (!succeeded(self))
    return false;
  Z3_params_inc_ref(z3, settings);
  Z3_params_set_bool(z3, settings, Z3_mk_string_symbol(z3, "ctrl_c"), false);
  Z3_params_set_uint(z3, settings, Z3_mk_string_symbol(z3, "rlimit"), steps);
  Z3_solver_set_params(z3, made, settings);
  const bool configured = succeeded(self);
  Z3_params_dec_ref(z3, settings);
  return configured;
}

/* Takes a reference to the solver that the last call made. NULL on failure. */
static Z3_solver adopt(z3_solver *self, Z3_solver made, unsigned steps) {
  if (!succeeded(self))
    return NULL;
  Z3_solver_inc_ref(self->terms.context, made);
  if (configure(self, made, steps))
    return made;
  Z3_solver_dec_ref(self->terms.context, made);
  return NULL;
}

static solver_answer take_model(z3_solver *self, value_list *values) {
  Z3_model model = Z3_solver_get_model(self->terms.context, self->running);
  if (!succeeded(self))
    return ANSWER_UNKNOWN;
  Z3_model_inc_ref(self->terms.context, model);
  const bool complete = z3_terms_read_model(&self->terms, model, values);
  Z3_model_dec_ref(self->terms.context, model);
  return complete ? ANSWER_SAT : give_up(self, "Z3 gave no usable model");
}

static void stop_running(void *context) {
  const z3_solver *self = context;
  Z3_solver_interrupt(self->terms.context, self->running);
}

static solver_answer attempt(z3_solver *self, Z3_solver tool, Z3_ast formula, value_list *model) {
  Z3_solver_assert(self->terms.context, tool, formula);
  if (!succeeded(self))
    return ANSWER_UNKNOWN;
  self->running = tool;
  watchdog_begin(self->dog, &self->limits, stop_running, self);
  const Z3_lbool result = Z3_solver_check(self->terms.context, tool);
  const char *stopped = watchdog_end(self->dog);
  if (stopped)
    return give_up(self, stopped);
  if (!succeeded(self) || result == Z3_L_UNDEF)
    return ANSWER_UNKNOWN;
  if (result == Z3_L_FALSE)
    return ANSWER_UNSAT;
  return model ? take_model(self, model) : ANSWER_SAT;
}

static solver_answer attempt_quickly(z3_solver *self, Z3_ast formula, value_list *model) {
  Z3_context z3 = self->terms.context;
  if (!self->kept)
    self->kept = adopt(self, Z3_mk_simple_solver(z3), QUICK_STEPS);
  if (!self->kept)
    return ANSWER_UNKNOWN;
  Z3_solver_push(z3, self->kept);
  const solver_answer answer =
      succeeded(self) ? attempt(self, self->kept, formula, model) : ANSWER_UNKNOWN;
  if (answer == ANSWER_UNKNOWN || ++self->kept_checks == CHECKS_PER_SOLVER) {
    drop_kept(self);
    return answer;
  }
  Z3_solver_pop(z3, self->kept, 1);
  return succeeded(self) ? answer : ANSWER_UNKNOWN;
}

static solver_answer attempt_with(z3_solver *self, const strategy *way, Z3_ast formula,
                                  value_list *model) {
  Z3_context z3 = self->terms.context;
  Z3_tactic tactic = Z3_mk_tactic(z3, way->tactics[self->terms.is_quantified]);
  if (!succeeded(self))
    return ANSWER_UNKNOWN;
  Z3_tactic_inc_ref(z3, tactic);
  Z3_solver fresh = adopt(self, Z3_mk_solver_from_tactic(z3, tactic), way->steps);
  Z3_tactic_dec_ref(z3, tactic);
  if (!fresh)
    return ANSWER_UNKNOWN;
  const solver_answer answer = attempt(self, fresh, formula, model);
  Z3_solver_dec_ref(z3, fresh);
  return answer;
}

static solver_answer decide(z3_solver *self, const solver_query *query) {
  Z3_ast formula = z3_terms_build(&self->terms, query->exprs, query->formula);
  if (!formula)
    return give_up(self, self->terms.is_too_wide ? "a query has a value too wide for Z3"
                                                 : "Z3 could not build a query");
  self->base.why_unknown = "Z3 could not decide a query with any of its strategies";
  solver_answer answer = attempt_quickly(self, formula, query->model);
  for (size_t i = 0; i < COUNT_OF(retries) && answer == ANSWER_UNKNOWN && !self->is_spoiled; i++) {
    self->base.retries++;
    answer = attempt_with(self, &retries[i], formula, query->model);
  }
  return answer;
}

static solver_answer check(solver *base, const solver_query *query) {
  z3_solver *self = (z3_solver *)base;
  limits_start_query(&self->limits, query->deadline);
  base->why_unknown = limits_exceeded(&self->limits, 0);
  if (base->why_unknown)
    return ANSWER_UNKNOWN;
  const solver_answer answer =
      start(self) ? decide(self, query) : give_up(self, "Z3 could not be started");
  z3_terms_release(&self->terms);
  if (self->is_spoiled)
    shed(base);
  return answer;
}

static void interrupt(solver *base) {
  ((z3_solver *)base)->limits.interrupted = true;
}

static void destroy(solver *base) {
  shed(base);
  watchdog_free(((z3_solver *)base)->dog);
  free(base);
}

solver *z3_solver_new(uint64_t memory_bytes) {
  z3_solver *self = memory_zeroed(1, sizeof *self);
  self->base = (solver){.check = check, .interrupt = interrupt, .shed = shed, .destroy = destroy};
  self->limits.memory_bytes = memory_bytes;
  return &self->base;
}

#include "bench/simulation/replayed_solver.h"

#include "core/model/solver.h"
#include "proto/expr_codec.h"
#include "proto/problem_codec.h"

solver *real_solver_open(const char *command, uint64_t memory_bytes) __asm__("__real_solver_open");
double real_cpu_seconds(void) __asm__("__real_usage_thread_cpu_seconds");
double real_wall_seconds(void) __asm__("__real_usage_wall_seconds");
solver *replayed_open(const char *command, uint64_t memory_bytes) __asm__("__wrap_solver_open");
double replayed_cpu_seconds(void) __asm__("__wrap_usage_thread_cpu_seconds");
double replayed_wall_seconds(void) __asm__("__wrap_usage_wall_seconds");

typedef struct {
  solver_answer answer;
  double seconds;
  value_list model;
} recorded_query;

/* The wrapped functions have no argument through which to reach it. */
static struct {
  solver *z3;
  double start_seconds;
  interner digests;
  VECTOR(recorded_query) queries;
} recording;

static _Thread_local double skipped_seconds;

typedef struct {
  solver base;
  bool has_started;
} replayed_solver;

double replayed_cpu_seconds(void) {
  return real_cpu_seconds() + skipped_seconds;
}

double replayed_wall_seconds(void) {
  return real_wall_seconds() + skipped_seconds;
}

static digest digest_of_query(const solver_query *query) {
  expr_writer writer = {.pool = query->exprs};
  bytes encoded = {0};
  expr_writer_add(&writer, query->formula);
  expr_writer_put_pool(&writer, &encoded);
  wire_put_uint(&encoded, query->model ? query->model->count : 0);
  const digest result = digest_of(encoded.items, encoded.count);
  expr_writer_free(&writer);
  VECTOR_FREE(&encoded);
  return result;
}

static recorded_query record(const solver_query *query) {
  recorded_query result = {0};
  solver_query own = {.exprs = query->exprs, .formula = query->formula};
  if (query->model) {
    value_list_append_zeros(&result.model, query->model->count);
    own.model = &result.model;
  }
  const double before = real_cpu_seconds();
  result.answer = recording.z3->check(recording.z3, &own);
  result.seconds = real_cpu_seconds() - before;
  return result;
}

static solver_answer check(solver *base, const solver_query *query) {
  replayed_solver *self = (replayed_solver *)base;
  const double before = real_cpu_seconds();
  const digest key = digest_of_query(query);
  const uint32_t number = interner_add(&recording.digests, &key, sizeof key);
  if (number == recording.queries.count)
    VECTOR_PUSH(&recording.queries, record(query));
  const recorded_query *known = &recording.queries.items[number];
  for (size_t i = 0; query->model && i < known->model.count; i++)
    mpz_set(&query->model->items[i], &known->model.items[i]);
  const double cost = known->seconds + (self->has_started ? 0 : recording.start_seconds);
  skipped_seconds += cost - (real_cpu_seconds() - before);
  self->has_started = true;
  return known->answer;
}

static void interrupt(solver *base) {
  (void)base;
}

static void shed(solver *base) {
  ((replayed_solver *)base)->has_started = false;
}

static void destroy(solver *base) {
  free(base);
}

solver *replayed_open(const char *command, uint64_t memory_bytes) {
  (void)command, (void)memory_bytes;
  replayed_solver *self = memory_zeroed(1, sizeof *self);
  self->base = (solver){.check = check,
                        .interrupt = interrupt,
                        .shed = shed,
                        .destroy = destroy,
                        .why_unknown = "Z3 could not decide a recorded query"};
  return &self->base;
}

void replayed_solver_start(void) {
  expr_pool pool = {0};
  const expr trivial = expr_leaf(&pool, EXPR_VARIABLE, LEFT, 0, 1);
  recording.z3 = real_solver_open(NULL, 0);
  recording.start_seconds = record(&(solver_query){.exprs = &pool, .formula = trivial}).seconds;
  expr_pool_free(&pool);
}

void replayed_solver_stop(void) {
  recording.z3->destroy(recording.z3);
  VECTOR_EACH (query, &recording.queries)
    value_list_free(&query->model);
  VECTOR_FREE(&recording.queries);
  interner_free(&recording.digests);
}

#include "core/symbolic/logic/decider.h"

#include "core/symbolic/logic/guess.h"
#include "core/symbolic/terms/term_export.h"

#include <string.h>

enum { SHRINK_EVALUATIONS = 512 };

void decider_free(decider *self) {
  term_map_free(&self->answers);
  term_map_free(&self->scratch);
}

typedef struct {
  interner free_chunks, bound_chunks;
  bool binds_locals;
} symbols;

static expr symbol_for(void *context, expr_pool *pool, span leaf) {
  symbols *known = context;
  if (known->binds_locals && leaf.source == SOURCE_LOCAL)
    return term_export_chunks(&known->bound_chunks, pool, EXPR_BOUND, leaf);
  return term_export_chunks(&known->free_chunks, pool, EXPR_VARIABLE, leaf);
}

static expr build_query(decider *self, term formula, const term_list *excluded, expr_pool *pool,
                        symbols *known) {
  term_map_clear(&self->scratch);
  expr query = term_export(self->terms, &self->scratch, formula, pool, symbol_for, known);
  term_map_clear(&self->scratch);
  known->binds_locals = true;
  VECTOR_EACH (other, excluded) {
    const expr body = term_export(self->terms, &self->scratch, *other, pool, symbol_for, known);
    query = expr_binary(pool, EXPR_AND, query, expr_forall(pool, expr_not(pool, body)));
  }
  return query;
}

static solver_answer ask_solver(decider *self, term formula, const term_list *excluded,
                                valuation *model) {
  oracle *backend = self->backend;
  if (backend->is_spared)
    backend->failure = "it was not asked";
  if (backend->failure)
    return ANSWER_UNKNOWN;
  expr_pool pool = {0};
  symbols known = {0};
  value_list values = {0};
  const expr query = build_query(self, formula, excluded, &pool, &known);
  value_list_append_zeros(&values, model ? known.free_chunks.keys.count : 0);
  backend->solver_queries++;
  const solver_answer answer = backend->smt->check(
      backend->smt, &(solver_query){&pool, query, model ? &values : NULL, backend->deadline});
  if (answer == ANSWER_UNKNOWN)
    backend->failure = backend->smt->why_unknown ? backend->smt->why_unknown : "no reason given";
  for (uint32_t i = 0; answer == ANSWER_SAT && i < values.count; i++) {
    span chunk;
    memcpy(&chunk, interner_key(&known.free_chunks, i).data, sizeof chunk);
    valuation_set_word(model, chunk, mpz_get_ui(&values.items[i]));
  }
  value_list_free(&values);
  interner_free(&known.free_chunks);
  interner_free(&known.bound_chunks);
  expr_pool_free(&pool);
  return answer;
}

static solver_answer without_solver(decider *self, term formula, valuation *model) {
  self->backend->queries++;
  const uint32_t known = term_map_get(&self->answers, formula);
  if (known == ANSWER_UNSAT || (known != TERM_UNVISITED && !model))
    return known;
  if (blaster_diagram(self->logic, formula) == BDD_FALSE)
    return ANSWER_UNSAT;
  const bool found = guess_model(self->logic, &self->scratch, formula, model);
  if (found || known == TERM_UNVISITED)
    term_map_set(&self->answers, formula, found ? ANSWER_SAT : ANSWER_UNKNOWN);
  return found ? ANSWER_SAT : ANSWER_UNKNOWN;
}

solver_answer decider_try(decider *self, term formula) {
  return without_solver(self, formula, NULL);
}

bool decider_satisfiable(decider *self, term formula, valuation *model) {
  solver_answer answer = without_solver(self, formula, model);
  if (answer == ANSWER_UNKNOWN) {
    answer = ask_solver(self, formula, &(term_list){0}, model);
    term_map_set(&self->answers, formula, answer);
  }
  return answer == ANSWER_SAT;
}

bool decider_satisfiable_outside(decider *self, term formula, const term_list *excluded) {
  self->backend->queries++;
  return ask_solver(self, formula, excluded, NULL) == ANSWER_SAT;
}

typedef struct {
  decider *judge;
  term formula;
  valuation *model;
  unsigned evaluations_left;
} shrinking;

/* Clears the bits if the formula allows it, and otherwise tries each half. */
static void clear_bits(shrinking *job, span bits) {
  term_store *terms = job->judge->terms;
  const term old = valuation_get(job->model, terms, bits), zeros = term_zeros(terms, bits.width);
  if (old == zeros || !job->evaluations_left)
    return;
  job->evaluations_left--;
  valuation_set(job->model, terms, bits, zeros);
  if (valuation_evaluate(job->model, terms, &job->judge->scratch, job->formula) == TERM_TRUE)
    return;
  valuation_set(job->model, terms, bits, old);
  const uint32_t half = bits.width / 2;
  if (half) {
    clear_bits(job, (span){bits.source, bits.offset, half});
    clear_bits(job, (span){bits.source, bits.offset + half, bits.width - half});
  }
}

void decider_shrink(decider *self, term formula, valuation *model) {
  span_list leaves = {0};
  term_map_clear(&self->scratch);
  term_append_leaves(self->terms, &self->scratch, formula, &leaves);
  spans_normalise(&leaves);
  valuation small = {0};
  VECTOR_EACH (leaf, &leaves)
    valuation_set(&small, self->terms, *leaf, valuation_get(model, self->terms, *leaf));
  valuation_free(model);
  *model = small;
  shrinking job = {self, formula, model, SHRINK_EVALUATIONS};
  VECTOR_EACH (leaf, &leaves)
    clear_bits(&job, *leaf);
  VECTOR_FREE(&leaves);
}

#include "core/symbolic/passes/twins.h"

enum { SAMPLES = 4 };

typedef struct {
  engine *owner;
  interner signatures;
  term_list firsts; /* Parallel to `signatures`. */
  term_list *doubts;
} matching;

/* Flags and choices agree on most random inputs by accident, so samples say nothing of them. */
static bool can_be_sampled(const term_store *terms, term part) {
  const term_node node = term_at(terms, part);
  return node.width > 1 && expr_arity(node.op) > 0 && node.op != EXPR_ITE;
}

static size_t count_sampled_parts(const term_store *terms, const bindings *values) {
  term_list parts = {0};
  VECTOR_EACH (held, values)
    if (term_at(terms, held->value).depth > 0)
      term_append_parts(terms, held->value, &parts);
  size_t count = 0;
  term previous = NO_TERM;
  VECTOR_EACH (part, &parts) {
    if (can_be_sampled(terms, *part) && *part != previous) {
      count++;
      previous = *part;
    }
  }
  VECTOR_FREE(&parts);
  return count;
}

static term first_of_its_kind(matching *job, term part) {
  engine *owner = job->owner;
  term_store *terms = &owner->terms;
  if (!can_be_sampled(terms, part))
    return part;
  term signature[SAMPLES];
  for (unsigned seed = 0; seed < SAMPLES; seed++)
    signature[seed] = valuation_evaluate(&(valuation){.seed = seed}, terms, &owner->memos[0], part);
  const uint32_t kind = interner_add(&job->signatures, signature, sizeof signature);
  if (kind == job->firsts.count)
    VECTOR_PUSH(&job->firsts, part);
  const term first = job->firsts.items[kind];
  if (first == part)
    return part;
  const term differ = term_not(terms, term_equal(terms, first, part));
  const solver_answer answer = decider_try(&owner->judge, differ);
  if (answer == ANSWER_UNKNOWN)
    VECTOR_PUSH(job->doubts, differ);
  return answer == ANSWER_SAT ? part : first;
}

static void matching_free(matching *job) {
  VECTOR_FREE(&job->firsts);
  interner_free(&job->signatures);
}

void twins_unify(engine *owner, bindings *values, term_list *doubts) {
  term_store *terms = &owner->terms;
  if (count_sampled_parts(terms, values) < 2)
    return;
  matching job = {.owner = owner, .doubts = doubts};
  term_list parts = {0};
  VECTOR_EACH (held, values) {
    parts.count = 0;
    term_append_parts(terms, held->value, &parts);
    held->value = NO_TERM;
    VECTOR_EACH (part, &parts)
      held->value = term_concat(terms, held->value, first_of_its_kind(&job, *part));
  }
  VECTOR_FREE(&parts);
  matching_free(&job);
}

static uint32_t unify_operand(void *closure, term t) {
  matching *job = closure;
  const term_node node = term_at(&job->owner->terms, t);
  if (node.width > 1)
    return first_of_its_kind(job, t);
  return expr_arity(node.op) == 0 || node.op == EXPR_SLICE ? t : TERM_UNVISITED;
}

static uint32_t rebuild(void *closure, term t, const uint32_t operands[3]) {
  term_store *terms = &((matching *)closure)->owner->terms;
  const term_node node = term_at(terms, t);
  return term_rebuild(terms, &node, operands);
}

term twins_unify_compared(engine *owner, term formula, term_list *doubts) {
  matching job = {.owner = owner, .doubts = doubts};
  term_map_clear(&owner->memos[1]);
  const term unified = term_fold(&owner->terms, &owner->memos[1], formula,
                                 &(term_visitor){unify_operand, rebuild, &job});
  matching_free(&job);
  return unified;
}

#include "core/symbolic/logic/eliminate.h"

#include "core/symbolic/terms/bindings.h"

typedef struct {
  blaster *logic;
  term_list local_atoms; /* These hide locals from the diagram, so dropping them is not exact. */
} projection;

static bdd drop_local(void *context, uint64_t level) {
  projection *job = context;
  if (!level_is_atom(level) && level_bit(level).source == SOURCE_LOCAL)
    return BDD_OVERFLOW;
  if (level_is_atom(level) && term_at(job->logic->terms, (term)level).has_locals) {
    VECTOR_PUSH(&job->local_atoms, (term)level);
    return BDD_OVERFLOW;
  }
  return bdd_variable(&job->logic->diagrams, level);
}

typedef struct {
  term_store *terms;
  const valuation *model;
  bindings solved; /* Locals that the model makes equal to a term without locals. */
} instance;

static void solve_equality(instance *choice, term_map *scratch, term atom) {
  term_store *terms = choice->terms;
  for (unsigned i = 0; i < 2 && term_is(terms, atom, EXPR_EQ); i++) {
    const term leaf = term_operand(terms, atom, i), other = term_operand(terms, atom, 1 - i);
    if (!term_is(terms, leaf, EXPR_VARIABLE) || !term_at(terms, leaf).has_locals ||
        term_at(terms, other).has_locals)
      continue;
    const span bits = term_span(terms, leaf);
    if (bindings_read(&choice->solved, terms, bits) == leaf &&
        valuation_evaluate(choice->model, terms, scratch, atom) == TERM_TRUE)
      bindings_insert(&choice->solved, (binding){bits, other});
  }
}

static term local_value(void *context, term leaf) {
  const instance *choice = context;
  if (!term_at(choice->terms, leaf).has_locals)
    return leaf;
  return valuation_get(choice->model, choice->terms, term_span(choice->terms, leaf));
}

/* An instance of the formula that the model satisfies. */
static term instantiate(decider *judge, term formula, const term_list *atoms,
                        const valuation *model) {
  instance choice = {.terms = judge->terms, .model = model};
  VECTOR_EACH (atom, atoms)
    solve_equality(&choice, &judge->scratch, *atom);
  term_map_clear(&judge->scratch);
  const term solved = bindings_apply(&choice.solved, judge->terms, &judge->scratch, formula);
  term_map_clear(&judge->scratch);
  const term result = term_rewrite(judge->terms, &judge->scratch, solved, local_value, &choice);
  VECTOR_FREE(&choice.solved);
  return result;
}

/* Collects instances until they cover the formula. NO_TERM if `rounds` of them do not. */
static term cover_by_instances(decider *judge, term formula, term care, const term_list *atoms,
                               uint32_t rounds) {
  term_store *terms = judge->terms;
  term covered = TERM_FALSE;
  for (uint32_t round = 0; round < rounds; round++) {
    valuation model = {0};
    const term rest = term_and_not(terms, term_and(terms, care, formula), covered);
    const bool found = decider_satisfiable(judge, rest, &model);
    if (found)
      covered = term_or(terms, covered, instantiate(judge, formula, atoms, &model));
    valuation_free(&model);
    if (!found)
      return covered;
  }
  return NO_TERM;
}

static term renumber_locals(decider *judge, term formula) {
  term_store *terms = judge->terms;
  span_list leaves = {0};
  term_map_clear(&judge->scratch);
  term_append_leaves(terms, &judge->scratch, formula, &leaves);
  spans_normalise(&leaves);
  bindings moved = {0};
  uint32_t next = 0;
  VECTOR_EACH (leaf, &leaves) {
    if (leaf->source != SOURCE_LOCAL)
      continue;
    VECTOR_PUSH(&moved,
                (binding){*leaf, term_leaf(terms, (span){SOURCE_LOCAL, next, leaf->width})});
    next += leaf->width;
  }
  term_map_clear(&judge->scratch);
  const term result = bindings_apply(&moved, terms, &judge->scratch, formula);
  VECTOR_FREE(&moved);
  VECTOR_FREE(&leaves);
  return result;
}

term eliminate_locals(decider *judge, term formula, term care, uint32_t rounds) {
  if (!term_at(judge->terms, formula).has_locals)
    return formula;
  blaster *logic = judge->logic;
  projection job = {.logic = logic};
  const bdd projected = bdd_substitute(&logic->diagrams, blaster_diagram(logic, formula),
                                       drop_local, &job, logic->steps);
  const term result = projected != BDD_OVERFLOW && !job.local_atoms.count
                          ? blaster_formula(logic, projected)
                          : cover_by_instances(judge, formula, care, &job.local_atoms, rounds);
  VECTOR_FREE(&job.local_atoms);
  return result != NO_TERM ? result : renumber_locals(judge, formula);
}

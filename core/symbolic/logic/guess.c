#include "core/symbolic/logic/guess.h"

enum { GUESSES = 8 };

typedef struct {
  blaster *logic;
  term_map *scratch;
  valuation values;
  span_list pinned;     /* Bits that the path fixes. */
  term_list true_atoms; /* Atoms that the path needs true. */
  bool met_atoms;
} attempt;

static bool takes_high(const attempt *self, bdd_node node) {
  if (node.low == BDD_FALSE || node.high == BDD_FALSE)
    return node.low == BDD_FALSE;
  if (!self->values.seed)
    return false;
  return valuation_get_word(&self->values, level_bit(node.level));
}

static void follow_path(attempt *self, bdd f) {
  while (f != BDD_TRUE) {
    const bdd_node node = bdd_at(&self->logic->diagrams, f);
    const bool high = takes_high(self, node);
    if (level_is_atom(node.level)) {
      self->met_atoms = true;
      if (high)
        VECTOR_PUSH(&self->true_atoms, level_formula(self->logic->terms, node.level));
    } else {
      valuation_set_word(&self->values, level_bit(node.level), high);
      VECTOR_PUSH(&self->pinned, level_bit(node.level));
    }
    f = high ? node.high : node.low;
  }
  spans_normalise(&self->pinned);
}

/* Chance does not make wide vectors equal, so copy one side into a leaf on the other. */
static void force_equality(attempt *self, term atom) {
  term_store *terms = self->logic->terms;
  for (unsigned i = 0; i < 2 && term_is(terms, atom, EXPR_EQ); i++) {
    const term leaf = term_operand(terms, atom, i), other = term_operand(terms, atom, 1 - i);
    if (!term_is(terms, leaf, EXPR_VARIABLE) ||
        spans_overlap(&self->pinned, term_span(terms, leaf)))
      continue;
    valuation_set(&self->values, terms, term_span(terms, leaf),
                  valuation_evaluate(&self->values, terms, self->scratch, other));
    VECTOR_PUSH(&self->pinned, term_span(terms, leaf));
    if (term_is(terms, other, EXPR_VARIABLE))
      VECTOR_PUSH(&self->pinned, term_span(terms, other));
    spans_normalise(&self->pinned);
    return;
  }
}

static bool attempt_succeeds(attempt *self, term formula, bdd f) {
  follow_path(self, f);
  if (!self->met_atoms)
    return true;
  VECTOR_EACH (atom, &self->true_atoms)
    force_equality(self, *atom);
  return valuation_evaluate(&self->values, self->logic->terms, self->scratch, formula) == TERM_TRUE;
}

static bool first_path_avoids_atoms(const bdd_store *store, bdd f) {
  while (f != BDD_TRUE && !level_is_atom(bdd_at(store, f).level))
    f = bdd_at(store, f).low != BDD_FALSE ? bdd_at(store, f).low : bdd_at(store, f).high;
  return f == BDD_TRUE;
}

bool guess_model(blaster *logic, term_map *scratch, term formula, valuation *model) {
  const bdd f = blaster_diagram(logic, formula);
  bool found = !model && first_path_avoids_atoms(&logic->diagrams, f);
  const uint64_t first_seed = model ? model->seed : 0;
  for (unsigned i = 0; i < GUESSES && !found; i++) {
    attempt guess = {.logic = logic, .scratch = scratch, .values = {.seed = first_seed + i}};
    found = attempt_succeeds(&guess, formula, f);
    if (found && model)
      *model = guess.values;
    else
      valuation_free(&guess.values);
    VECTOR_FREE(&guess.pinned);
    VECTOR_FREE(&guess.true_atoms);
  }
  return found;
}

void guess_along_path(blaster *logic, bdd f, valuation *values) {
  attempt guess = {.logic = logic, .values = *values};
  follow_path(&guess, f);
  *values = guess.values;
  VECTOR_FREE(&guess.pinned);
  VECTOR_FREE(&guess.true_atoms);
}

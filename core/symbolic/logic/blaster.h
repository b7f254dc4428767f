/* Formulas as BDDs over the bits of their leaves, and back.
 *
 * A predicate whose diagram would be large becomes an atom: one opaque variable. So a diagram that
 * is false proves the formula unsatisfiable, a path that avoids atoms proves it satisfiable, and
 * converting back gives an equivalent formula. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_BLASTER_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_BLASTER_H

#include "core/symbolic/logic/circuit.h"
#include "core/symbolic/terms/term_fold.h"

typedef struct {
  term_store *terms;
  bdd_store diagrams;
  uint32_t steps;  /* The budget of one Boolean operation. */
  term_map memo;   /* A diagram, for width 1; otherwise an offset into `bits`. */
  index_list bits; /* Diagrams of wider terms. */
} blaster;

void blaster_init(blaster *self, term_store *terms, uint32_t steps);
void blaster_free(blaster *self);

bdd blaster_diagram(blaster *self, term formula); /* Never BDD_OVERFLOW. */
bool blaster_circuit(blaster *self, term value, circuit *result);
term blaster_formula(blaster *self, bdd f);

/* Renews the budget, and returns the store to use it on. */
static inline bdd_store *blaster_budget(blaster *self) {
  bdd_allow(&self->diagrams, self->steps);
  return &self->diagrams;
}

/* Bits are ordered by source and offset, and atoms come after them all. */
static inline uint64_t level_of_bit(uint32_t source, uint32_t offset) {
  return (uint64_t)source << 32 | offset;
}
static inline bool level_is_atom(uint64_t level) {
  return level >> 32 == UINT32_MAX;
}
static inline span level_bit(uint64_t level) {
  return (span){(uint32_t)(level >> 32), (uint32_t)level, 1};
}
static inline term level_formula(term_store *terms, uint64_t level) {
  return level_is_atom(level) ? (term)level : term_leaf(terms, level_bit(level));
}

#endif

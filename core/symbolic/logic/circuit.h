/* Bit-vector operators on vectors of BDDs, lowest bit first. */
#ifndef LEAPWISE_CORE_SYMBOLIC_LOGIC_CIRCUIT_H
#define LEAPWISE_CORE_SYMBOLIC_LOGIC_CIRCUIT_H

#include "core/model/expr.h"
#include "core/symbolic/logic/bdd.h"

enum { CIRCUIT_MAX_WIDTH = 128 };

typedef struct {
  uint32_t width;
  bdd bits[CIRCUIT_MAX_WIDTH];
} circuit;

/* Any operator of two operands. Bits of the result may be BDD_OVERFLOW. */
void circuit_binary(bdd_store *store, expr_op op, const circuit *first, const circuit *second,
                    circuit *result);

static inline uint32_t circuit_inputs(bdd_store *store, const circuit *vector) {
  return bdd_count_variables(store, vector->bits, vector->width);
}

#endif

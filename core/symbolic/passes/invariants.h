/* Writes contexts and hazards out as the plain formulas of a certificate. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_INVARIANTS_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_INVARIANTS_H

#include "core/symbolic/passes/context.h"

typedef struct {
  engine converter; /* Only holds terms; it never decides anything. */
  certificate *proof;
  term_map exported;
  interner bound_chunks;
  interner conjunct_keys; /* So that a fact that many pairs share is one formula. */
  index_list conjuncts;
} invariant_writer;

/* Borrows the problem and the empty certificate. The writer stays put. */
void invariant_writer_init(invariant_writer *self, const problem *task, certificate *proof);
void invariant_writer_free(invariant_writer *self);

/* Adds the pair, unless its invariant is plainly false. False if some bytes are malformed. */
bool invariant_writer_add(invariant_writer *self, const template_pair *pair,
                          byte_view packed_context, const byte_view *hazards, size_t hazard_count);

#endif

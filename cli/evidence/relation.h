/* A certificate's invariants in the parsers' own names. */
#ifndef LEAPWISE_CLI_EVIDENCE_RELATION_H
#define LEAPWISE_CLI_EVIDENCE_RELATION_H

#include "core/model/certificate.h"
#include "core/model/problem.h"

/* Such as "(parse_ip + 16 bits, accept)". The pair need not be well formed. */
const char *relation_pair_text(const problem *task, const template_pair *pair, arena *into);

typedef struct {
  name_list definitions; /* "$1 = ...", for long parts. Each uses only those before it. */
  name_list conjuncts;
} invariant_text;

/* Of a well-formed invariant. The text is about as long as the DAG. The caller frees both lists. */
invariant_text relation_invariant_text(const problem *task, const certificate *proof,
                                       const invariant *entry, expr_walk *scratch, arena *into);

#endif

/* All that one worker needs to reason about one problem. It points into itself, so it stays put. */
#ifndef LEAPWISE_CORE_SYMBOLIC_ENGINE_H
#define LEAPWISE_CORE_SYMBOLIC_ENGINE_H

#include "core/symbolic/engine_options.h"
#include "core/symbolic/logic/decider.h"
#include "core/symbolic/steps/groups.h"
#include "core/symbolic/steps/liveness.h"

typedef struct {
  const problem *task;
  engine_options options;
  layout sources;
  liveness live;        /* Made on first use. */
  source_groups groups; /* Likewise. */

  /* The rest is a cache, which engine_forget empties. */
  term_store terms;
  blaster logic;
  decider judge;
  machine parsers;
  term_map side_memos[2]; /* Of the leap in progress. */
  term_map memos[2];      /* Free for any function that calls no other user of them. */
} engine;

/* Borrows the problem and the oracle. */
void engine_init(engine *self, const problem *task, engine_options options, oracle *backend);
void engine_free(engine *self);

void engine_forget(engine *self); /* Invalidates every term and diagram. */
size_t engine_cache_bytes(const engine *self);

void engine_live_bits(engine *self, const template_pair *pair, live_kind kind, span_list *bits);

const source_groups *engine_groups(engine *self);

/* Appends what these bits hold at the start, over the unknowns. */
void engine_start_values(engine *self, const span_list *places, bindings *values);

/* A formula about the start pair, restated over the unknowns and joined with the assumption. */
term engine_at_start(engine *self, term formula);

/* `window` bounds the window's leaves. NO_TERM if the bytes are not one formula. */
term engine_unpack_formula(engine *self, byte_view packed, uint32_t window);
byte_view engine_pack(engine *self, const term *roots, size_t count, arena *into);

#endif

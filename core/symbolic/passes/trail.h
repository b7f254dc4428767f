/* Turns a hazard at the start pair into a packet, by walking forward through the hazards that it
 * was derived from. The store is concrete all the way, so each query covers the bits of one leap.
 */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_TRAIL_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_TRAIL_H

#include "core/model/witness.h"
#include "core/symbolic/steps/leap.h"

enum { TRAIL_MAX_PACKET_BITS = 1 << 28 };

typedef struct {
  engine *owner;
  template_pair pair; /* Where the walk stands. */
  valuation store;    /* Variables and unknowns. */
  packet input;       /* The window is its end, and then the zeros past it. */
  bool too_long;
} trail;

/* Starts at the start pair, with initial values inside the hazard. False if there are none. The
 * caller frees the trail either way. */
bool trail_begin(trail *self, engine *owner, term hazard);

/* Takes the way out if some bits lead from here into `packed_hazard` at its target. */
bool trail_advance(trail *self, way_out way, byte_view packed_hazard);

void trail_free(trail *self);

/* Fills the zeroed witness, and leaves `input` empty. */
void witness_assemble(engine *owner, packet *input, const valuation *unknowns, witness *example);

#endif

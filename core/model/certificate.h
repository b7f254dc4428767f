/* The evidence for a proof: an invariant for each template pair. Data only, so that the engine and
 * the checker share nothing else. docs/certificates.md defines the steps between pairs. */
#ifndef LEAPWISE_CORE_MODEL_CERTIFICATE_H
#define LEAPWISE_CORE_MODEL_CERTIFICATE_H

#include "core/model/automaton.h"

/* The side has accepted, and the other has since consumed more than it did. */
#define STATE_OVERTAKEN (UINT32_MAX - 3)

/* Both sides read one packet. The window is the last max(buffered) bits read, and each side's
 * buffer is the end of it. Has no padding, so it can be hashed and compared as bytes. */
typedef struct {
  uint32_t states[2];   /* A state, STATE_ACCEPT, STATE_OVERTAKEN or STATE_REJECT. */
  uint32_t buffered[2]; /* Bits read that this side has not consumed. */
  uint32_t past_end;    /* How many of the window's last bits lie past the packet's end. */
  uint32_t phase;       /* Bits read, modulo 8, where that limits the packet's possible ends. */
} template_pair;

typedef struct {
  template_pair pair;
  /* Formulas in certificate.exprs, all of which hold. They range over both sides' variables and
   * cells, and EXPR_PACKET counts from the start of the window. EXPR_FORALL stands only at the top
   * of a conjunct. */
  index_list conjuncts;
} invariant;

/* A pair that is absent has the invariant false. A zeroed certificate is empty. */
typedef struct {
  VECTOR(invariant) invariants;
  expr_pool exprs;
} certificate;

void certificate_free(certificate *proof);

#endif

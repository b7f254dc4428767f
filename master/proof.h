/* What follows a fixed point: the certificate, and the question of whether the proof is vacuous. */
#ifndef LEAPWISE_MASTER_PROOF_H
#define LEAPWISE_MASTER_PROOF_H

#include "master/run.h"

/* Ends the run as proved. The reach and refine passes must both be complete. */
void proof_conclude(run *self);

#endif

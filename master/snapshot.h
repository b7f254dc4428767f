/* The body of a checkpoint: the relation, with the work that is out counted as still owed. */
#ifndef LEAPWISE_MASTER_SNAPSHOT_H
#define LEAPWISE_MASTER_SNAPSHOT_H

#include "master/run.h"

/* A trial is left out, and saved as the reach pass that it interrupts. Not for STAGE_VACUITY. */
void snapshot_encode(const run *self, bytes *out);

/* Fills the run's empty relation, its stage and its culprit. False if the body is malformed. */
bool snapshot_decode(run *self, wire_reader *in);

#endif

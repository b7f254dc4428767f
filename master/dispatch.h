/* Cuts the frontier into batches and chooses their workers.
 *
 * Batches go out without waiting for earlier ones. That is sound because contexts only weaken and R
 * only grows; what it can cost is a pair visited before all its work has gathered. So work that is
 * ahead of its turn goes only to a worker that would otherwise be idle. */
#ifndef LEAPWISE_MASTER_DISPATCH_H
#define LEAPWISE_MASTER_DISPATCH_H

#include "master/run.h"

/* Sends all that is worth sending now. With a culprit, that is the errand alone. */
void dispatch(run *self);

#endif

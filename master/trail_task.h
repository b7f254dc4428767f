/* The task that asks for a witness. */
#ifndef LEAPWISE_MASTER_TRAIL_TASK_H
#define LEAPWISE_MASTER_TRAIL_TASK_H

#include "master/run.h"

/* Fills in the culprit and every hazard that it was derived from, with the links that promise the
 * shortest packet first. */
void trail_task_describe(const run *self, engine_task *work);

#endif

/* When and how a run is saved and resumed. All of these do nothing without --checkpoint. */
#ifndef LEAPWISE_MASTER_CHECKPOINT_H
#define LEAPWISE_MASTER_CHECKPOINT_H

#include "master/run.h"

/* Resumes from the file if it exists, and otherwise writes it, so that a path that cannot be
 * written shows at once. A failure ends the run with an error and leaves the file as it was. */
void checkpoint_open_run(run *self);

/* A failure is a warning: the previous checkpoint stands, and the run goes on. */
void checkpoint_save(run *self);
void checkpoint_save_if_due(run *self);

#endif

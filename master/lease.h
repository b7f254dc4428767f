/* The life of a task: taken from the frontier, then committed or given back. */
#ifndef LEAPWISE_MASTER_LEASE_H
#define LEAPWISE_MASTER_LEASE_H

#include "master/run.h"

/* Takes the work of a slot or probe that has just left its queue, or the errand, and appends the
 * task for that worker to `out`. */
lease lease_take(run *self, task_kind kind, uint32_t number, uint32_t worker, bytes *out);

/* Whether a decoded answer refers only to what the task offered. */
bool lease_fits(task_kind kind, const lease *held, const task_answer *answer);

/* Each of these ends the lease. */
void lease_commit(run *self, task_kind kind, lease *held, task_answer *answer);
void lease_give_back(run *self, task_kind kind, lease *held);

#endif

/* The master's dealings with its workers: batches out, replies in, and workers that fall silent. */
#ifndef LEAPWISE_MASTER_CREW_H
#define LEAPWISE_MASTER_CREW_H

#include "master/run.h"

void crew_init(run *self);
void crew_free(run *self);

/* The worker must have room. `numbers` are probes, or slots of one lane, that have left their
 * queue. */
void crew_send(run *self, uint32_t worker, task_kind kind, const index_list *numbers,
               uint64_t level);

/* Waits for one reply at most, and commits its batch whole or not at all. */
void crew_receive(run *self, double seconds);

/* Takes back the batches of workers that have been silent too long, if others can do them. */
void crew_check_silence(run *self);

/* Takes back every batch, and interrupts the workers. */
void crew_recall(run *self);

#endif

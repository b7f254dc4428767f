/* The work that no worker has yet, and the order in which to do it. Going with the flow of each
 * pass lets all the work for a pair gather before the pair is visited, mostly just once. */
#ifndef LEAPWISE_MASTER_FRONTIER_H
#define LEAPWISE_MASTER_FRONTIER_H

#include "master/run.h"

/* Changes the stage, and queues all that the relation owes in it. No batch may be out. */
void frontier_enter(run *self, stage next);

/* The arrivals or the candidates that the slot has waiting, as the stage requires. */
size_t frontier_work_at(const run *self, uint32_t slot);

/* Queues the slot if it has work for this stage, and is not queued. */
void frontier_offer_slot(run *self, uint32_t slot);
void frontier_offer_probe(run *self, uint32_t probe);

/* `from` is NO_INDEX for an arrival that comes along no edge. */
uint32_t frontier_arrive(run *self, uint32_t from, const template_pair *target, byte_view arrival);

/* Brings every template pair into the reach pass, as --reach none does. */
void frontier_arrive_everywhere(run *self, byte_view arrival);

/* Gives each final pair a candidate for each of the goals, from `first` up to `end`. */
void frontier_seed_goals(run *self, uint32_t first, size_t end);

size_t frontier_size(const run *self);

#endif

/* The threads transport, with what a launch adds to it. */
#ifndef LEAPWISE_CLUSTER_TRANSPORT_THREADS_H
#define LEAPWISE_CLUSTER_TRANSPORT_THREADS_H

#include "cluster/placement.h"
#include "cluster/transport.h"

/* `place` gives the budget and the cores to bind to. Closing waits only briefly for a thread that
 * ignores interrupts; it then leaves the thread running and sets `*left_running`, after which the
 * process must end without running exit handlers. Both are borrowed. */
transport *transport_placed_threads(const service *work, uint32_t count, placement *place,
                                    bool *left_running);

#endif

/* The two ends of the MPI transport. */
#ifndef LEAPWISE_CLUSTER_TRANSPORT_RANKS_H
#define LEAPWISE_CLUSTER_TRANSPORT_RANKS_H

#include "cluster/mailbox.h"
#include "cluster/placement.h"
#include "cluster/transport.h"

/* On rank 0. `sites` describes ranks 1 to `count`, each with its number of threads. The mailbox
 * and the hosts' names are borrowed. */
transport *transport_ranks(mailbox *box, const worker_site *sites, uint32_t count);

/* On any other rank: hands requests to threads and sends their replies, until TAG_END. Sets
 * `*left_running` if a thread would not stop. */
void transport_ranks_serve(mailbox *box, const service *work, placement *place, bool *left_running);

#endif

/* The master's view of its workers, whether they are threads or MPI ranks. A worker is one solver
 * thread. It answers each request with one reply, in the order sent. One thread uses a transport.
 */
#ifndef LEAPWISE_CLUSTER_TRANSPORT_H
#define LEAPWISE_CLUSTER_TRANSPORT_H

#include "core/base/vector.h"

#include <stdbool.h>

enum { TRANSPORT_MAX_MESSAGE_BYTES = 1 << 30 };

/* What runs at the far end. `open` is called on the worker's own thread. */
typedef struct {
  void *(*open)(void *context);
  void (*answer)(void *state, const bytes *request, bytes *reply); /* Fills the empty `reply`. */
  void (*interrupt)(void *state); /* Called from another thread, during `answer` or not. */
  void (*close)(void *state);
  void *context;
} service;

typedef struct {
  int rank;               /* 0 for a thread of the master's process. */
  const char *host;       /* Borrowed from the transport. */
  uint32_t rank_workers;  /* How many workers share its process. */
  uint64_t memory_budget; /* Its process's share of the node's or cgroup's memory; 0 if unknown. */
} worker_site;

typedef struct transport transport;
struct transport {
  uint32_t worker_count; /* At least 1. */
  worker_site (*site)(const transport *self, uint32_t worker);
  /* Takes the request's buffer, leaving it empty, and never waits for the worker. */
  void (*send)(transport *self, uint32_t worker, bytes *request);
  /* Waits up to `seconds` for a reply from any worker, without spinning. On true, the caller owns
   * `reply`. A message that was too large to take arrives as an empty reply. */
  bool (*receive)(transport *self, double seconds, uint32_t *worker, bytes *reply);
  /* Drops the requests that have not started and interrupts the others until they end. Does not
   * wait. Replies to earlier requests may still arrive, or never. */
  void (*cancel)(transport *self);
  double (*now)(const transport *self); /* Seconds; simulated where the transport is. */
  void (*close)(transport *self);       /* Cancels, ends the workers and frees the transport. */
};

double transport_wall_clock(const transport *self); /* The `now` of every real transport. */

/* One worker that runs inside `receive`, on the caller's thread. */
transport *transport_inline(const service *work);
/* `count` threads in this process, each started when it is first sent to. */
transport *transport_threads(const service *work, uint32_t count);

#endif

/* Real workers on the test's own thread, answering in a seeded random order, on a clock that moves
 * only as replies are awaited. Tests can tamper with what passes through. */
#ifndef LEAPWISE_TESTS_SUPPORT_SHUFFLED_TRANSPORT_H
#define LEAPWISE_TESTS_SUPPORT_SHUFFLED_TRANSPORT_H

#include "cluster/transport.h"
#include "tests/support/dice.h"
#include "worker/worker.h"

typedef struct {
  worker *real;
  VECTOR(bytes) requests;
  bool is_mute; /* It never answers. */
} shuffled_worker;

typedef struct shuffled_transport shuffled_transport;
struct shuffled_transport {
  transport interface;
  shuffled_worker *workers;
  dice order;
  double clock;
  uint64_t answered;
  /* If not NULL, these see each request before its worker, and each reply before the master. */
  void (*on_request)(shuffled_transport *self, bytes *request);
  void (*on_reply)(shuffled_transport *self, bytes *reply);
  void *closure;
};

/* End it with interface.close. */
shuffled_transport *shuffled_open(uint32_t worker_count);

#endif

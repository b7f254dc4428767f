/* A service for testing transports. It sends each request back; a request's first byte can make it
 * wait first. */
#ifndef LEAPWISE_TESTS_SUPPORT_ECHO_SERVICE_H
#define LEAPWISE_TESTS_SUPPORT_ECHO_SERVICE_H

#include "cluster/transport.h"

typedef enum {
  ECHO_AT_ONCE,
  ECHO_AFTER_INTERRUPTS, /* Needs three, as a solver may miss the first. */
  ECHO_NEVER,
  ECHO_STOP_PROCESS /* As SIGSTOP from outside would. */
} echo_order;

extern const service echo_service;

/* `size` bytes, at least one, that depend on `seed`. */
void echo_send(transport *workers, uint32_t worker, echo_order order, uint32_t seed, size_t size);

/* Floods every worker with requests of mixed sizes. Whether each came back intact and in order. */
bool echo_flood(transport *workers, uint32_t requests_each);

/* Cancels a waiting request with more queued behind it. Whether those were dropped, and a later
 * request was answered. */
bool echo_survives_cancel(transport *workers);

#endif

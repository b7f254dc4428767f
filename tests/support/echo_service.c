#include "tests/support/echo_service.h"

#include "cluster/host.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>

#define PATIENCE_SECONDS 20

static void *echo_open(void *context) {
  (void)context;
  return memory_zeroed(1, sizeof(atomic_int));
}

static void echo_answer(void *state, const bytes *request, bytes *reply) {
  atomic_int *interrupts = state;
  atomic_store(interrupts, 0);
  const int order = request->count ? request->items[0] : ECHO_AT_ONCE;
  if (order == ECHO_STOP_PROCESS)
    raise(SIGSTOP);
  while (order == ECHO_NEVER || (order == ECHO_AFTER_INTERRUPTS && atomic_load(interrupts) < 3))
    host_sleep(0.001);
  bytes_append(reply, request->items, request->count);
}

static void echo_interrupt(void *state) {
  atomic_fetch_add((atomic_int *)state, 1);
}

const service echo_service = {echo_open, echo_answer, echo_interrupt, free, NULL};

static bytes make_request(echo_order order, uint32_t seed, size_t size) {
  bytes request = {0};
  VECTOR_PUSH(&request, (uint8_t)order);
  while (request.count < size)
    VECTOR_PUSH(&request, (uint8_t)(seed + request.count * 31));
  return request;
}

void echo_send(transport *workers, uint32_t worker, echo_order order, uint32_t seed, size_t size) {
  bytes request = make_request(order, seed, size);
  workers->send(workers, worker, &request);
}

/* A small message that follows a large one would overtake it, if it could. */
static size_t flood_size(uint32_t number) {
  return number % 10 == 3 ? 300000 : 2 + number;
}

static bool receive_in_order(transport *workers, uint32_t *answered) {
  uint32_t worker;
  bytes reply;
  if (!workers->receive(workers, PATIENCE_SECONDS, &worker, &reply))
    return false;
  const uint32_t number = answered[worker]++;
  bytes expected = make_request(ECHO_AT_ONCE, worker + number, flood_size(number));
  const bool same =
      reply.count == expected.count && memcmp(reply.items, expected.items, reply.count) == 0;
  VECTOR_FREE(&expected);
  VECTOR_FREE(&reply);
  return same;
}

bool echo_flood(transport *workers, uint32_t requests_each) {
  for (uint32_t number = 0; number < requests_each; number++)
    for (uint32_t worker = 0; worker < workers->worker_count; worker++)
      echo_send(workers, worker, ECHO_AT_ONCE, worker + number, flood_size(number));
  uint32_t *answered = memory_zeroed(workers->worker_count, sizeof *answered);
  bool intact = true;
  for (uint32_t i = 0; intact && i < requests_each * workers->worker_count; i++)
    intact = receive_in_order(workers, answered);
  free(answered);
  return intact;
}

bool echo_survives_cancel(transport *workers) {
  enum { WAITING_SIZE = 1, DROPPED_SIZE, LATER_SIZE };
  uint32_t worker;
  bytes reply;
  echo_send(workers, 0, ECHO_AFTER_INTERRUPTS, 0, WAITING_SIZE);
  for (uint32_t i = 0; i < 40; i++)
    echo_send(workers, 0, ECHO_AT_ONCE, i, DROPPED_SIZE);
  size_t size = WAITING_SIZE;
  host_sleep(0.05);
  workers->cancel(workers);
  echo_send(workers, 0, ECHO_AT_ONCE, 0, LATER_SIZE);
  while (size == WAITING_SIZE && workers->receive(workers, PATIENCE_SECONDS, &worker, &reply)) {
    size = reply.count;
    VECTOR_FREE(&reply);
  }
  return size == LATER_SIZE;
}

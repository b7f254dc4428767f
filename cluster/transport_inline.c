#include "cluster/host.h"
#include "cluster/message_queue.h"
#include "cluster/transport.h"
#include "core/base/usage.h"

#include <assert.h>

typedef struct {
  transport interface;
  service work;
  void *state;
  bool opened;
  message_queue requests;
  host_name host;
} inline_transport;

static worker_site inline_site(const transport *base, uint32_t worker) {
  assert(worker == 0);
  return (worker_site){.host = ((const inline_transport *)base)->host.text, .rank_workers = 1};
}

static void inline_send(transport *base, uint32_t worker, bytes *request) {
  assert(worker == 0);
  message_queue_put(&((inline_transport *)base)->requests, worker, request);
}

static bool inline_receive(transport *base, double seconds, uint32_t *worker, bytes *reply) {
  inline_transport *self = (inline_transport *)base;
  bytes request;
  if (!message_queue_take(&self->requests, worker, &request)) {
    if (seconds > 0)
      host_sleep(seconds);
    return false;
  }
  if (!self->opened)
    self->state = self->work.open(self->work.context);
  self->opened = true;
  *reply = (bytes){0};
  self->work.answer(self->state, &request, reply);
  VECTOR_FREE(&request);
  return true;
}

static void inline_cancel(transport *base) {
  message_queue_clear(&((inline_transport *)base)->requests);
}

static void inline_close(transport *base) {
  inline_transport *self = (inline_transport *)base;
  inline_cancel(base);
  if (self->opened)
    self->work.close(self->state);
  free(self);
}

double transport_wall_clock(const transport *self) {
  (void)self;
  return usage_wall_seconds();
}

transport *transport_inline(const service *work) {
  inline_transport *self = memory_zeroed(1, sizeof *self);
  self->interface = (transport){.worker_count = 1,
                                .site = inline_site,
                                .send = inline_send,
                                .receive = inline_receive,
                                .cancel = inline_cancel,
                                .now = transport_wall_clock,
                                .close = inline_close};
  self->work = *work;
  self->host = host_own_name();
  return &self->interface;
}

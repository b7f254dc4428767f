#include "bench/simulation/simulated_transport.h"

#include "core/base/usage.h"

#include <math.h>

typedef struct {
  void *state;
  double free_at;
} simulated_worker;

typedef struct {
  double arrival;
  uint32_t worker;
  bytes body;
} coming_reply;

typedef struct {
  transport interface;
  service work;
  network_model network;
  simulated_worker *workers;
  VECTOR(coming_reply) replies; /* The earliest last. */
  simulated_load load;          /* Up to the moment at which the CPU clock read `charged_until`. */
  double charged_until;
} simulation;

static double uncharged_seconds(const simulation *self) {
  return usage_thread_cpu_seconds() - self->charged_until;
}

static void charge_master(simulation *self, double seconds) {
  self->load.seconds += seconds;
  self->load.master_seconds += seconds;
}

static void charge_message(simulation *self, const bytes *body) {
  const network_model *network = &self->network;
  charge_master(self, network->message_seconds + (double)body->count / network->bytes_per_second);
}

static double simulated_now(const transport *base) {
  const simulation *self = (const simulation *)base;
  return self->load.seconds + uncharged_seconds(self);
}

static worker_site simulated_site(const transport *base, uint32_t worker) {
  (void)base;
  return (worker_site){.rank = (int)worker + 1, .host = "simulated", .rank_workers = 1};
}

static void schedule(simulation *self, coming_reply reply) {
  VECTOR_PUSH(&self->replies, reply);
  coming_reply *place = &VECTOR_LAST(&self->replies);
  for (; place > self->replies.items && place[-1].arrival <= reply.arrival; place--)
    place[0] = place[-1];
  *place = reply;
}

static void simulated_send(transport *base, uint32_t worker, bytes *request) {
  simulation *self = (simulation *)base;
  charge_master(self, uncharged_seconds(self));
  charge_message(self, request);
  simulated_worker *target = &self->workers[worker];
  coming_reply reply = {.worker = worker};
  const double before = usage_thread_cpu_seconds();
  if (!target->state)
    target->state = self->work.open(self->work.context);
  self->work.answer(target->state, request, &reply.body);
  const double cost = usage_thread_cpu_seconds() - before, latency = self->network.latency_seconds;
  self->load.worker_seconds += cost;
  target->free_at = fmax(target->free_at, self->load.seconds + latency) + cost;
  reply.arrival = target->free_at + latency;
  schedule(self, reply);
  VECTOR_FREE(request);
  self->charged_until = usage_thread_cpu_seconds();
}

static bool simulated_receive(transport *base, double seconds, uint32_t *worker, bytes *reply) {
  simulation *self = (simulation *)base;
  charge_master(self, uncharged_seconds(self));
  const double deadline = self->load.seconds + seconds;
  const bool in_time = self->replies.count && VECTOR_LAST(&self->replies).arrival <= deadline;
  if (in_time) {
    const coming_reply next = VECTOR_POP(&self->replies);
    self->load.seconds = fmax(self->load.seconds, next.arrival);
    charge_message(self, &next.body);
    *worker = next.worker;
    *reply = next.body;
  } else {
    self->load.seconds = deadline;
  }
  self->charged_until = usage_thread_cpu_seconds();
  return in_time;
}

static void simulated_cancel(transport *base) {
  simulation *self = (simulation *)base;
  VECTOR_EACH (reply, &self->replies) {
    self->workers[reply->worker].free_at = 0;
    VECTOR_FREE(&reply->body);
  }
  VECTOR_FREE(&self->replies);
}

static void simulated_close(transport *base) {
  simulation *self = (simulation *)base;
  simulated_cancel(base);
  for (uint32_t worker = 0; worker < base->worker_count; worker++)
    if (self->workers[worker].state)
      self->work.close(self->workers[worker].state);
  free(self->workers);
  free(self);
}

transport *transport_simulated(const service *work, uint32_t count, network_model network) {
  simulation *self = memory_zeroed(1, sizeof *self);
  *self = (simulation){.interface = {.worker_count = count,
                                     .site = simulated_site,
                                     .send = simulated_send,
                                     .receive = simulated_receive,
                                     .cancel = simulated_cancel,
                                     .now = simulated_now,
                                     .close = simulated_close},
                       .work = *work,
                       .network = network,
                       .workers = memory_zeroed(count, sizeof *self->workers),
                       .charged_until = usage_thread_cpu_seconds()};
  return &self->interface;
}

simulated_load transport_simulated_load(const transport *base) {
  const simulation *self = (const simulation *)base;
  simulated_load load = self->load;
  const double rest = uncharged_seconds(self);
  load.seconds += rest;
  load.master_seconds += rest;
  return load;
}

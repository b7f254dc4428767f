/* Workers as threads. One lock guards every queue and flag; it is never held during an answer. */
#include "cluster/transport_threads.h"

#include "cluster/host.h"
#include "cluster/message_queue.h"
#include "core/base/usage.h"

#include <assert.h>
#include <math.h>

#define INTERRUPT_EVERY_SECONDS 0.002
#define CLOSE_PATIENCE_SECONDS 1.0
/* A run shorter than this never loads the machine's topology. */
#define BIND_AFTER_SECONDS 0.2

typedef struct pool pool;

typedef struct {
  pool *owner;
  uint32_t number;
  pthread_t thread;
  pthread_cond_t has_work;
  message_queue requests;
  void *state;
  bool started, answering, cancelled, bound;
} pool_thread;

struct pool {
  transport interface;
  service work;
  placement *place;
  bool *left_running;
  host_name host;
  double bind_time;
  pool_thread *threads;

  pthread_mutex_t lock;
  pthread_cond_t has_reply, has_cancelled;
  message_queue replies;
  pthread_t interrupter;
  bool has_interrupter, closing, closed;
};

static void bind_when_due(pool_thread *self) {
  const pool *owner = self->owner;
  if (self->bound || !owner->place || usage_wall_seconds() < owner->bind_time)
    return;
  placement_bind(owner->place, self->number, owner->interface.worker_count);
  self->bound = true;
}

static bool await_request(pool_thread *self, bytes *request) {
  pool *owner = self->owner;
  pthread_mutex_lock(&owner->lock);
  while (!owner->closing && !self->requests.first)
    pthread_cond_wait(&self->has_work, &owner->lock);
  const bool taken = message_queue_take(&self->requests, NULL, request);
  self->answering = taken;
  pthread_mutex_unlock(&owner->lock);
  return taken;
}

static void post_reply(pool_thread *self, bytes *reply) {
  pool *owner = self->owner;
  pthread_mutex_lock(&owner->lock);
  self->answering = self->cancelled = false;
  message_queue_put(&owner->replies, self->number, reply);
  pthread_mutex_unlock(&owner->lock);
  pthread_cond_signal(&owner->has_reply);
}

static void *serve(void *argument) {
  pool_thread *self = argument;
  const service *work = &self->owner->work;
  self->state = work->open(work->context);
  bytes request;
  while (await_request(self, &request)) {
    bind_when_due(self);
    bytes reply = {0};
    work->answer(self->state, &request, &reply);
    post_reply(self, &reply);
    VECTOR_FREE(&request);
  }
  work->close(self->state);
  return NULL;
}

/* Holding the lock keeps an interrupt from reaching a later request. */
static bool interrupt_cancelled(pool *self) {
  bool any = false;
  for (uint32_t i = 0; i < self->interface.worker_count; i++)
    if (self->threads[i].cancelled) {
      self->work.interrupt(self->threads[i].state);
      any = true;
    }
  return any;
}

/* One interrupt is not enough: it is lost if it comes just before the solver starts. */
static void *keep_interrupting(void *argument) {
  pool *self = argument;
  pthread_mutex_lock(&self->lock);
  while (!self->closed) {
    const double pause = interrupt_cancelled(self) ? INTERRUPT_EVERY_SECONDS : INFINITY;
    host_wait_until(&self->has_cancelled, &self->lock, usage_wall_seconds() + pause);
  }
  pthread_mutex_unlock(&self->lock);
  return NULL;
}

static worker_site pool_site(const transport *base, uint32_t worker) {
  const pool *self = (const pool *)base;
  assert(worker < base->worker_count);
  return (worker_site){.host = self->host.text,
                       .rank_workers = base->worker_count,
                       .memory_budget = self->place ? placement_memory_budget(self->place) : 0};
}

static void pool_send(transport *base, uint32_t worker, bytes *request) {
  pool *self = (pool *)base;
  assert(worker < base->worker_count);
  pool_thread *target = &self->threads[worker];
  pthread_mutex_lock(&self->lock);
  message_queue_put(&target->requests, worker, request);
  pthread_mutex_unlock(&self->lock);
  if (target->started)
    pthread_cond_signal(&target->has_work);
  else
    target->thread = host_start_thread(serve, target);
  target->started = true;
}

static bool pool_receive(transport *base, double seconds, uint32_t *worker, bytes *reply) {
  pool *self = (pool *)base;
  const double deadline = usage_wall_seconds() + seconds;
  pthread_mutex_lock(&self->lock);
  for (bool in_time = seconds > 0; in_time && !self->replies.first;)
    in_time = host_wait_until(&self->has_reply, &self->lock, deadline);
  const bool taken = message_queue_take(&self->replies, worker, reply);
  pthread_mutex_unlock(&self->lock);
  return taken;
}

static void pool_cancel(transport *base) {
  pool *self = (pool *)base;
  bool any_answering = false;
  pthread_mutex_lock(&self->lock);
  for (uint32_t i = 0; i < base->worker_count; i++) {
    pool_thread *thread = &self->threads[i];
    message_queue_clear(&thread->requests);
    thread->cancelled = thread->answering;
    any_answering |= thread->answering;
  }
  pthread_mutex_unlock(&self->lock);
  if (!any_answering)
    return;
  if (!self->has_interrupter)
    self->interrupter = host_start_thread(keep_interrupting, self);
  self->has_interrupter = true;
  pthread_cond_signal(&self->has_cancelled);
}

/* Tells the threads to end, and returns whether all have stopped answering. */
static bool wind_down(pool *self) {
  const double deadline =
      usage_wall_seconds() + (self->left_running ? CLOSE_PATIENCE_SECONDS : INFINITY);
  bool in_time = true;
  pthread_mutex_lock(&self->lock);
  self->closing = true;
  for (uint32_t i = 0; i < self->interface.worker_count; i++) {
    pthread_cond_signal(&self->threads[i].has_work);
    while (in_time && self->threads[i].answering)
      in_time = host_wait_until(&self->has_reply, &self->lock, deadline);
  }
  self->closed = true;
  pthread_mutex_unlock(&self->lock);
  pthread_cond_signal(&self->has_cancelled);
  return in_time;
}

static void pool_close(transport *base) {
  pool *self = (pool *)base;
  pool_cancel(base);
  if (!wind_down(self) && self->left_running) {
    *self->left_running = true;
    return;
  }
  if (self->has_interrupter)
    pthread_join(self->interrupter, NULL);
  for (uint32_t i = 0; i < base->worker_count; i++) {
    if (self->threads[i].started)
      pthread_join(self->threads[i].thread, NULL);
    pthread_cond_destroy(&self->threads[i].has_work);
  }
  message_queue_clear(&self->replies);
  pthread_cond_destroy(&self->has_reply);
  pthread_cond_destroy(&self->has_cancelled);
  pthread_mutex_destroy(&self->lock);
  free(self->threads);
  free(self);
}

transport *transport_placed_threads(const service *work, uint32_t count, placement *place,
                                    bool *left_running) {
  assert(count > 0);
  pool *self = memory_zeroed(1, sizeof *self);
  self->interface = (transport){.worker_count = count,
                                .site = pool_site,
                                .send = pool_send,
                                .receive = pool_receive,
                                .cancel = pool_cancel,
                                .now = transport_wall_clock,
                                .close = pool_close};
  self->work = *work;
  self->place = place;
  self->left_running = left_running;
  self->host = host_own_name();
  self->bind_time = usage_wall_seconds() + BIND_AFTER_SECONDS;
  pthread_mutex_init(&self->lock, NULL);
  host_condition_init(&self->has_reply);
  host_condition_init(&self->has_cancelled);
  self->threads = memory_zeroed(count, sizeof *self->threads);
  for (uint32_t i = 0; i < count; i++) {
    self->threads[i] = (pool_thread){.owner = self, .number = i};
    host_condition_init(&self->threads[i].has_work);
  }
  return &self->interface;
}

transport *transport_threads(const service *work, uint32_t count) {
  return transport_placed_threads(work, count, NULL, NULL);
}

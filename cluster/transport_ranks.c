#include "cluster/transport_ranks.h"

#include "cluster/host.h"
#include "cluster/launch.h"
#include "cluster/message_queue.h"
#include "cluster/transport_threads.h"
#include "core/base/usage.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* Back-pressure: further requests wait on rank 0, so that a slow worker is never flooded. */
enum { MAX_UNANSWERED = 16 };

typedef struct {
  worker_site site;
  int thread;
  uint32_t unanswered;
  message_queue held;
} remote_worker;

typedef struct {
  transport interface;
  mailbox *box;
  VECTOR(remote_worker) workers;
  index_list first_worker; /* Of each rank. */
} rank_transport;

static worker_site ranks_site(const transport *base, uint32_t worker) {
  assert(worker < base->worker_count);
  return ((const rank_transport *)base)->workers.items[worker].site;
}

static void release_held(rank_transport *self, remote_worker *target) {
  bytes request;
  while (target->unanswered < MAX_UNANSWERED && message_queue_take(&target->held, NULL, &request)) {
    target->unanswered++;
    mailbox_send(self->box, target->site.rank, TAG_THREAD + target->thread, &request);
  }
}

static void ranks_send(transport *base, uint32_t worker, bytes *request) {
  rank_transport *self = (rank_transport *)base;
  assert(worker < base->worker_count);
  message_queue_put(&self->workers.items[worker].held, worker, request);
  release_held(self, &self->workers.items[worker]);
}

static uint32_t sender_of(const rank_transport *self, const mail *arrived) {
  if (arrived->rank < 1 || arrived->tag < TAG_THREAD)
    return NO_INDEX;
  const uint32_t first = self->first_worker.items[arrived->rank];
  const uint32_t thread = (uint32_t)(arrived->tag - TAG_THREAD);
  return thread < self->workers.items[first].site.rank_workers ? first + thread : NO_INDEX;
}

static bool take_reply(rank_transport *self, uint32_t *worker, bytes *reply) {
  mail arrived;
  while (mailbox_poll(self->box, &arrived)) {
    const uint32_t sender = sender_of(self, &arrived);
    if (sender == NO_INDEX) {
      VECTOR_FREE(&arrived.body);
      continue;
    }
    remote_worker *source = &self->workers.items[sender];
    if (source->unanswered) /* A reply may outlive a cancel. */
      source->unanswered--;
    release_held(self, source);
    *worker = sender;
    *reply = arrived.body;
    return true;
  }
  return false;
}

static bool ranks_receive(transport *base, double seconds, uint32_t *worker, bytes *reply) {
  rank_transport *self = (rank_transport *)base;
  const double deadline = usage_wall_seconds() + seconds;
  while (!take_reply(self, worker, reply)) {
    const double left = deadline - usage_wall_seconds();
    if (left <= 0)
      return false;
    host_sleep(fmin(left, mailbox_pause(self->box)));
  }
  return true;
}

static void ranks_cancel(transport *base) {
  rank_transport *self = (rank_transport *)base;
  int last_told = 0;
  VECTOR_EACH (worker, &self->workers) {
    message_queue_clear(&worker->held);
    worker->unanswered = 0;
    if (worker->site.rank != last_told)
      mailbox_signal(self->box, worker->site.rank, TAG_CANCEL);
    last_told = worker->site.rank;
  }
}

static void ranks_close(transport *base) {
  rank_transport *self = (rank_transport *)base;
  ranks_cancel(base);
  VECTOR_FREE(&self->workers);
  VECTOR_FREE(&self->first_worker);
  free(self);
}

static void start_rank(rank_transport *self, const worker_site *site) {
  VECTOR_PUSH(&self->first_worker, (uint32_t)self->workers.count);
  for (uint32_t thread = 0; thread < site->rank_workers; thread++)
    VECTOR_PUSH(&self->workers, (remote_worker){.site = *site, .thread = (int)thread});
  bytes body = {0};
  bytes_append(&body, &site->rank_workers, sizeof site->rank_workers);
  mailbox_send(self->box, site->rank, TAG_START, &body);
}

transport *transport_ranks(mailbox *box, const worker_site *sites, uint32_t count) {
  rank_transport *self = memory_zeroed(1, sizeof *self);
  self->box = box;
  VECTOR_PUSH(&self->first_worker, NO_INDEX);
  for (uint32_t i = 0; i < count; i++)
    start_rank(self, &sites[i]);
  self->interface = (transport){.worker_count = (uint32_t)self->workers.count,
                                .site = ranks_site,
                                .send = ranks_send,
                                .receive = ranks_receive,
                                .cancel = ranks_cancel,
                                .now = transport_wall_clock,
                                .close = ranks_close};
  return &self->interface;
}

/* The number of threads to start, or 0 if the job ends first. */
static uint32_t await_start(mailbox *box) {
  for (;;) {
    mail arrived;
    while (!mailbox_poll(box, &arrived))
      host_sleep(mailbox_pause(box));
    uint32_t threads = 0;
    if (arrived.tag == TAG_START && arrived.body.count == sizeof threads)
      memcpy(&threads, arrived.body.items, sizeof threads);
    VECTOR_FREE(&arrived.body);
    if (arrived.tag == TAG_END || (threads && threads <= LAUNCH_MAX_THREADS))
      return threads;
  }
}

/* False once the job ends. */
static bool relay_requests(mailbox *box, transport *threads) {
  mail arrived;
  while (mailbox_poll(box, &arrived)) {
    if (arrived.tag >= TAG_THREAD && (uint32_t)(arrived.tag - TAG_THREAD) < threads->worker_count)
      threads->send(threads, (uint32_t)(arrived.tag - TAG_THREAD), &arrived.body);
    else if (arrived.tag == TAG_CANCEL)
      threads->cancel(threads);
    VECTOR_FREE(&arrived.body);
    if (arrived.tag == TAG_END)
      return false;
  }
  return true;
}

void transport_ranks_serve(mailbox *box, const service *work, placement *place,
                           bool *left_running) {
  const uint32_t count = await_start(box);
  if (!count)
    return;
  transport *threads = transport_placed_threads(work, count, place, left_running);
  /* The pause between polls is spent waiting on the threads, so a reply goes out at once. */
  while (relay_requests(box, threads)) {
    uint32_t thread;
    bytes reply;
    if (threads->receive(threads, mailbox_pause(box), &thread, &reply))
      mailbox_send(box, 0, TAG_THREAD + (int)thread, &reply);
  }
  threads->close(threads);
}

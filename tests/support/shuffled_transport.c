#include "tests/support/shuffled_transport.h"

#include "proto/batch.h"

#include <string.h>

#define SECONDS_PER_REPLY 1e-6

static worker_site shuffled_site(const transport *base, uint32_t number) {
  (void)base;
  return (worker_site){.rank = (int)number + 1, .host = "test", .rank_workers = 1};
}

static void shuffled_send(transport *base, uint32_t number, bytes *request) {
  shuffled_transport *self = (shuffled_transport *)base;
  VECTOR_PUSH(&self->workers[number].requests, *request);
  *request = (bytes){0};
}

/* Batches are sized by the time that replies report, so a seed must decide that too. */
static void replace_cpu_time(shuffled_transport *self, bytes *reply) {
  arena strings = {0};
  wire_reader in = wire_read(reply->items, reply->count);
  reply_header header = reply_header_decode(&in, &strings);
  header.cpu_seconds = SECONDS_PER_REPLY * (1U << dice_below(&self->order, 12));
  bytes changed = {0};
  reply_header_encode(&changed, &header);
  bytes_append(&changed, reply->items + in.offset, reply->count - in.offset);
  VECTOR_FREE(reply);
  *reply = changed;
  arena_free(&strings);
}

static void answer_oldest(shuffled_transport *self, shuffled_worker *chosen, bytes *reply) {
  bytes request = chosen->requests.items[0];
  memmove(chosen->requests.items, chosen->requests.items + 1,
          --chosen->requests.count * sizeof request);
  if (self->on_request)
    self->on_request(self, &request);
  *reply = (bytes){0};
  worker_answer(chosen->real, &request, reply);
  replace_cpu_time(self, reply);
  if (self->on_reply)
    self->on_reply(self, reply);
  self->answered++;
  VECTOR_FREE(&request);
}

static bool shuffled_receive(transport *base, double seconds, uint32_t *number, bytes *reply) {
  shuffled_transport *self = (shuffled_transport *)base;
  const uint32_t first = dice_below(&self->order, base->worker_count);
  for (uint32_t i = 0; i < base->worker_count; i++) {
    *number = (first + i) % base->worker_count;
    if (self->workers[*number].requests.count && !self->workers[*number].is_mute) {
      answer_oldest(self, &self->workers[*number], reply);
      self->clock += SECONDS_PER_REPLY;
      return true;
    }
  }
  self->clock += seconds;
  return false;
}

static void drop_requests(shuffled_worker *member, size_t kept) {
  while (member->requests.count > kept)
    free(VECTOR_POP(&member->requests).items);
}

/* At times the oldest request has started, and its reply comes late. */
static void shuffled_cancel(transport *base) {
  shuffled_transport *self = (shuffled_transport *)base;
  for (uint32_t i = 0; i < base->worker_count; i++)
    drop_requests(&self->workers[i], dice_below(&self->order, 2));
}

static double shuffled_now(const transport *base) {
  return ((const shuffled_transport *)base)->clock;
}

static void shuffled_close(transport *base) {
  shuffled_transport *self = (shuffled_transport *)base;
  for (uint32_t i = 0; i < base->worker_count; i++) {
    drop_requests(&self->workers[i], 0);
    VECTOR_FREE(&self->workers[i].requests);
    worker_free(self->workers[i].real);
  }
  free(self->workers);
  free(self);
}

shuffled_transport *shuffled_open(uint32_t worker_count) {
  shuffled_transport *self = memory_zeroed(1, sizeof *self);
  self->interface = (transport){.worker_count = worker_count,
                                .site = shuffled_site,
                                .send = shuffled_send,
                                .receive = shuffled_receive,
                                .cancel = shuffled_cancel,
                                .now = shuffled_now,
                                .close = shuffled_close};
  self->workers = memory_zeroed(worker_count, sizeof *self->workers);
  for (uint32_t i = 0; i < worker_count; i++)
    self->workers[i].real = worker_new();
  return self;
}

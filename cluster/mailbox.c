#include "cluster/mailbox.h"

#include "core/base/usage.h"

#include <assert.h>
#include <math.h>
#include <mpi.h>
#include <string.h>

#define SHORTEST_PAUSE_SECONDS 10e-6
#define LONGEST_PAUSE_SECONDS 2e-3
#define PAUSE_SHARE (1.0 / 6)

typedef struct {
  MPI_Request request; /* MPI_REQUEST_NULL once it is over. */
  mail content;
} transfer;

typedef VECTOR(transfer) transfer_list;

struct mailbox {
  size_t size_limit;
  bool has_refused;
  transfer_list sending, receiving; /* Oldest first. */
  double last_traffic, last_arrival, usual_gap;
};

mailbox *mailbox_new(size_t size_limit) {
  /* By default, a send to a peer that has gone would end this rank too. */
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
  mailbox *self = memory_zeroed(1, sizeof *self);
  self->size_limit = size_limit;
  self->last_traffic = self->last_arrival = usage_wall_seconds();
  return self;
}

void mailbox_free(mailbox *self) {
  assert(mailbox_is_quiet(self));
  VECTOR_FREE(&self->sending);
  VECTOR_FREE(&self->receiving);
  free(self);
}

static transfer *add_transfer(mailbox *self, transfer_list *list, mail content) {
  self->last_traffic = usage_wall_seconds();
  VECTOR_PUSH(list, (transfer){MPI_REQUEST_NULL, content});
  return &VECTOR_LAST(list);
}

/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test completes it, in a later poll. */
void mailbox_send(mailbox *self, int rank, int tag, bytes *body) {
  if (body->count > self->size_limit)
    VECTOR_FREE(body);
  transfer *sent = add_transfer(self, &self->sending, (mail){rank, tag, *body});
  MPI_Isend(body->items, (int)body->count, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &sent->request);
  *body = (bytes){0};
}

void mailbox_signal(mailbox *self, int rank, mail_tag tag) {
  mailbox_send(self, rank, (int)tag, &(bytes){0});
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

/* A transfer that failed is over, and has an empty body. */
static bool is_over(transfer *pending) {
  int done = 0;
  if (MPI_Test(&pending->request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS)
    return done;
  pending->request = MPI_REQUEST_NULL;
  VECTOR_FREE(&pending->content.body);
  return true;
}

static void release_sent(mailbox *self) {
  size_t kept = 0;
  VECTOR_EACH (sent, &self->sending) {
    if (is_over(sent))
      VECTOR_FREE(&sent->content.body);
    else
      self->sending.items[kept++] = *sent;
  }
  self->sending.count = kept;
}

static bool start_receiving(mailbox *self) {
  int found = 0, size = 0;
  MPI_Message message;
  MPI_Status status;
  /* A probe looks first and makes progress afterwards, so only a second one sees what is new. */
  for (int probes = 0; probes < 2 && !found; probes++)
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &message, &status);
  if (!found)
    return false;
  MPI_Get_count(&status, MPI_BYTE, &size);
  transfer *coming =
      add_transfer(self, &self->receiving, (mail){status.MPI_SOURCE, status.MPI_TAG, {0}});
  /* It is left unreceived: asked to truncate a large message, Open MPI overruns the buffer. */
  if (size < 0 || (size_t)size > self->size_limit) {
    self->has_refused = true;
    return true;
  }
  coming->content.body = (bytes){memory_resize(NULL, (size_t)size, 1), (size_t)size, (size_t)size};
  MPI_Imrecv(coming->content.body.items, size, MPI_BYTE, &message, &coming->request);
  return true;
}

static bool is_first_from_its_rank(const transfer_list *list, size_t index) {
  for (size_t i = 0; i < index; i++)
    if (list->items[i].content.rank == list->items[index].content.rank)
      return false;
  return true;
}

static bool take_received(mailbox *self, mail *arrived) {
  transfer_list *list = &self->receiving;
  for (size_t i = 0; i < list->count; i++)
    if (is_first_from_its_rank(list, i) && is_over(&list->items[i])) {
      *arrived = list->items[i].content;
      memmove(&list->items[i], &list->items[i + 1], (--list->count - i) * sizeof *list->items);
      return true;
    }
  return false;
}

static void note_arrival(mailbox *self) {
  const double now = usage_wall_seconds();
  const double gap = fmin(now - self->last_arrival, LONGEST_PAUSE_SECONDS / PAUSE_SHARE);
  self->usual_gap += (gap - self->usual_gap) / 2;
  self->last_traffic = self->last_arrival = now;
}

bool mailbox_poll(mailbox *self, mail *arrived) {
  release_sent(self);
  while (!take_received(self, arrived))
    if (!start_receiving(self))
      return false;
  note_arrival(self);
  return true;
}

bool mailbox_is_quiet(const mailbox *self) {
  return !self->sending.count && !self->receiving.count && !self->has_refused;
}

double mailbox_pause(const mailbox *self) {
  const double silence = usage_wall_seconds() - self->last_traffic;
  /* A large message moves only while both ends poll. */
  const double expected = self->receiving.count ? silence / 8 : fmax(silence, self->usual_gap);
  return fmin(fmax(expected * PAUSE_SHARE, SHORTEST_PAUSE_SECONDS), LONGEST_PAUSE_SECONDS);
}

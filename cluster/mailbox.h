/* Messages between ranks. No call blocks, so a rank that stops cannot hold up another. Messages
 * from one rank arrive in the order sent. */
#ifndef LEAPWISE_CLUSTER_MAILBOX_H
#define LEAPWISE_CLUSTER_MAILBOX_H

#include "core/base/vector.h"

#include <stdbool.h>

typedef enum {
  TAG_START,   /* To a worker rank: its number of threads, as a uint32_t. */
  TAG_CANCEL,  /* To a worker rank. */
  TAG_END,     /* To a worker rank, which sends it back when it is ready to finalize. */
  TAG_STUCK,   /* In answer to TAG_END: one of its threads does not stop. */
  TAG_RELEASE, /* From rank 0: every rank is ready for MPI_Finalize. */
  TAG_THREAD   /* Plus a thread's number: a request to it, or its reply. */
} mail_tag;

typedef struct {
  int rank, tag;
  bytes body;
} mail;

typedef struct mailbox mailbox;

/* MPI must be running. A message over `size_limit` bytes is sent, or taken, as an empty one. */
mailbox *mailbox_new(size_t size_limit);
void mailbox_free(mailbox *self); /* It must be quiet. */

void mailbox_send(mailbox *self, int rank, int tag, bytes *body); /* Takes the body's buffer. */
void mailbox_signal(mailbox *self, int rank, mail_tag tag);       /* Sends an empty body. */
/* Moves transfers along. On true, the caller owns the body of `arrived`. */
bool mailbox_poll(mailbox *self, mail *arrived);
/* No transfer is under way. Never true after a message was refused, as its sender still waits. */
bool mailbox_is_quiet(const mailbox *self);

/* MPI has no way to wait without spinning. This is how long to sleep before the next poll: a small
 * part of the time that messages have lately been taking to come. */
double mailbox_pause(const mailbox *self);

#endif

/* The messages of a sweep: a whole case for one worker, and its result. */
#ifndef LEAPWISE_PROTO_SWEEP_CODEC_H
#define LEAPWISE_PROTO_SWEEP_CODEC_H

#include "core/model/automaton.h"
#include "proto/wire.h"

typedef struct {
  const char *path;
  parser_format format;
  const char *text;
} shipped_file;

/* Borrows its strings. */
typedef struct {
  uint32_t row;
  name_list words; /* The row's flags. */
  shipped_file files[2];
  uint64_t task_limit;    /* 0 for none. */
  uint64_t memory_budget; /* Where the flags give none. */
} sweep_request;

typedef struct {
  uint32_t row;
  bool too_large;   /* It met its task limit, or ran out of memory. */
  byte_view result; /* Borrowed. */
} sweep_reply;

bool sweep_is_message(const bytes *message); /* As opposed to one of the engine's. */

void sweep_request_encode(bytes *out, const sweep_request *request);
/* Its strings live in `into`. The caller frees request->words in either case. */
bool sweep_request_decode(const bytes *message, arena *into, sweep_request *request);

void sweep_reply_encode(bytes *out, const sweep_reply *reply);
bool sweep_reply_decode(const bytes *message, sweep_reply *reply);

#endif

/* Problems as workers receive them: all that has meaning, and no names, positions or fields. */
#ifndef LEAPWISE_PROTO_PROBLEM_CODEC_H
#define LEAPWISE_PROTO_PROBLEM_CODEC_H

#include "core/model/problem.h"
#include "proto/wire.h"

typedef struct {
  uint8_t bytes[16];
} digest;

void problem_encode(bytes *out, const problem *task);
/* On success `task` is well formed, has empty names, and is the caller's to free. */
bool problem_decode(wire_reader *in, problem *task);

/* Of the meaning alone: paths, comments and layout do not count. */
digest problem_digest(const problem *task);
digest automaton_digest(const automaton *parser);
digest digest_of(const void *data, size_t size);

#endif

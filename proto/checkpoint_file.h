/* The envelope of a checkpoint, as msgpack values: a marker, the format version, the problem's
 * digest, the engine's mode, the body, and a checksum of all the bytes before it. */
#ifndef LEAPWISE_PROTO_CHECKPOINT_FILE_H
#define LEAPWISE_PROTO_CHECKPOINT_FILE_H

#include "proto/problem_codec.h"

enum { CHECKPOINT_VERSION = 1 };

typedef struct {
  digest problem;
  uint32_t reach;
  bool leaps;
} checkpoint_identity;

/* Append the body between these two. */
void checkpoint_begin(bytes *out, const checkpoint_identity *identity);
void checkpoint_end(bytes *out);

/* Fills the empty `contents`, but looks at the marker first, so that a huge foreign file is never
 * loaded. */
bool checkpoint_read(const char *path, size_t limit, bytes *contents, diagnostics *log);

/* Gives a reader of the body alone, which borrows `contents`; or says why the file is refused. */
bool checkpoint_open(const char *path, const bytes *contents, const checkpoint_identity *identity,
                     wire_reader *body, diagnostics *log);

#endif

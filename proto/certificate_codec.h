/* Certificate files, in the format that docs/certificates.md gives. */
#ifndef LEAPWISE_PROTO_CERTIFICATE_CODEC_H
#define LEAPWISE_PROTO_CERTIFICATE_CODEC_H

#include "core/model/certificate.h"
#include "proto/problem_codec.h"

enum { CERTIFICATE_VERSION = 1 };

/* The proof about one pair of parsers. */
typedef struct {
  digest parsers[2]; /* automaton_digest of each. */
  certificate proof;
} certificate_entry;

/* A zeroed file is empty. */
typedef struct {
  name_list property; /* The flags that it was made with, one word each. For messages only. */
  VECTOR(certificate_entry) entries;
  arena names;
} certificate_file;

void certificate_file_encode(bytes *out, const certificate_file *file);
/* Fills the empty `file`, whose expression nodes are then well formed, or leaves it empty. `path`
 * is for the message. */
bool certificate_file_decode(byte_view data, const char *path, certificate_file *file,
                             diagnostics *log);
void certificate_file_free(certificate_file *file); /* Of a decoded file. */

#endif

#include "proto/checkpoint_file.h"

#include "core/base/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char MARKER[] = "leapwise checkpoint";
enum { CHECKSUM_BYTES = 2 + sizeof(digest) }; /* With its msgpack header. */

void checkpoint_begin(bytes *out, const checkpoint_identity *identity) {
  wire_put_bytes(out, MARKER, strlen(MARKER));
  wire_put_uint(out, CHECKPOINT_VERSION);
  wire_put_bytes(out, &identity->problem, sizeof identity->problem);
  wire_put_uint(out, identity->reach);
  wire_put_bool(out, identity->leaps);
}

void checkpoint_end(bytes *out) {
  const digest checksum = digest_of(out->items, out->count);
  wire_put_bytes(out, &checksum, sizeof checksum);
}

static bool next_bytes_are(wire_reader *in, const void *expected, size_t size) {
  const byte_view found = wire_get_bytes(in);
  return found.size == size && memcmp(found.data, expected, size) == 0;
}

static bool has_marker(const char *path, wire_reader *in, diagnostics *log) {
  return next_bytes_are(in, MARKER, strlen(MARKER)) ||
         diagnostics_fail(log, (position){path, 0, 0},
                          "this is not a Leapwise checkpoint, or it is damaged");
}

bool checkpoint_read(const char *path, size_t limit, bytes *contents, diagnostics *log) {
  FILE *file = fopen(path, "rbe");
  if (file) {
    uint8_t start[2 * sizeof MARKER];
    wire_reader in = wire_read(start, fread(start, 1, sizeof start, file));
    fclose(file);
    if (!has_marker(path, &in, log))
      return false;
  }
  return file_read(path, limit, contents, log);
}

/* On success the reader stops short of the checksum. */
static bool checksum_holds(wire_reader *in) {
  if (in->failed || in->size - in->offset < CHECKSUM_BYTES)
    return false;
  in->size -= CHECKSUM_BYTES;
  const digest checksum = digest_of(in->data, in->size);
  wire_reader trailer = wire_read(in->data + in->size, CHECKSUM_BYTES);
  return next_bytes_are(&trailer, &checksum, sizeof checksum);
}

bool checkpoint_open(const char *path, const bytes *contents, const checkpoint_identity *identity,
                     wire_reader *body, diagnostics *log) {
  const position where = {path, 0, 0};
  wire_reader in = wire_read(contents->items, contents->count);
  if (!has_marker(path, &in, log))
    return false;
  const uint64_t version = wire_get_uint(&in);
  if (!checksum_holds(&in))
    return diagnostics_fail(log, where, "the checkpoint is damaged: its checksum does not match");
  if (version != CHECKPOINT_VERSION)
    return diagnostics_fail(log, where,
                            "the checkpoint has format version %" PRIu64
                            ", and this release reads up to %d",
                            version, CHECKPOINT_VERSION);
  if (!next_bytes_are(&in, &identity->problem, sizeof identity->problem))
    return diagnostics_fail(
        log, where, "the checkpoint is from another problem: a parser or the property differs");
  const uint32_t reach = wire_get_u32(&in);
  if (reach != identity->reach || wire_get_bool(&in) != identity->leaps)
    return diagnostics_fail(
        log, where, "the checkpoint was written with another --reach or --no-leaps setting");
  *body = in;
  return true;
}

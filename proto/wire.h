/* msgpack, written and read as a stream of values: a message or a file is one or more top-level
 * values, and an array's items follow its header. */
#ifndef LEAPWISE_PROTO_WIRE_H
#define LEAPWISE_PROTO_WIRE_H

#include "core/base/interner.h"

#include <gmp.h>
#include <stdbool.h>

void wire_put_uint(bytes *out, uint64_t value);
void wire_put_bool(bytes *out, bool value);
void wire_put_double(bytes *out, double value);
void wire_put_string(bytes *out, const char *text); /* NULL is written as nil. */
void wire_put_bytes(bytes *out, const void *data, size_t size);
void wire_put_number(bytes *out, mpz_srcptr value); /* Not negative; of any size. */
void wire_put_array(bytes *out, size_t count);

/* Reads untrusted input, which it borrows. The first value that is missing, of the wrong type or
 * out of range sets `failed`; every read then gives zero or empty. Nothing is allocated beyond the
 * input's own size. */
typedef struct {
  const uint8_t *data;
  size_t size, offset;
  bool failed;
} wire_reader;

static inline wire_reader wire_read(const uint8_t *data, size_t size) {
  return (wire_reader){.data = data, .size = size};
}

/* Fails the reader unless the condition holds. Returns whether nothing has failed yet. */
bool wire_require(wire_reader *in, bool condition);

uint64_t wire_get_uint(wire_reader *in);
uint32_t wire_get_u32(wire_reader *in);
uint32_t wire_get_below(wire_reader *in, size_t limit); /* An index into `limit` items. */
bool wire_get_bool(wire_reader *in);
double wire_get_double(wire_reader *in);                   /* Finite. */
const char *wire_get_string(wire_reader *in, arena *into); /* NULL for nil. */
byte_view wire_get_bytes(wire_reader *in);                 /* Points into the input. */
void wire_get_number(wire_reader *in, mpz_ptr value);
size_t wire_get_array(wire_reader *in); /* Never more than the bytes that remain. */
void wire_expect_array(wire_reader *in, size_t count);
/* Reads an array's header, and runs the body, which reads one item, until the end or a failure. */
#define WIRE_EACH_ITEM(in) for (WIRE_COUNTDOWN(in, WIRE_NAME(__LINE__)))
#define WIRE_COUNTDOWN(in, left)                                                                   \
  size_t left = wire_get_array(in);                                                                \
  (left) && !(in)->failed;                                                                         \
  (left)--
#define WIRE_NAME(line) WIRE_JOIN(items_left_, line)
#define WIRE_JOIN(first, second) first##second
bool wire_finished(const wire_reader *in); /* Nothing failed and nothing remains. */

#endif

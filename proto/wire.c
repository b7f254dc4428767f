/* msgpack-c writes every value, and reads every value but an array's header: given one, it would
 * reserve memory for as many items as the header claims. */
#include "proto/wire.h"

#include <assert.h>
#include <math.h>
#include <msgpack.h>
#include <string.h>

enum {
  LAST_SMALL_INTEGER = 0x7f,
  FIRST_SHORT_ARRAY = 0x90,
  LAST_SHORT_ARRAY = 0x9f,
  ARRAY_16 = 0xdc,
  ARRAY_32 = 0xdd,
  MAP_32 = 0xdf
};

static int append(void *out, const char *data, size_t size) {
  bytes_append(out, data, size);
  return 0;
}

#define PACKER(out) (&(msgpack_packer){.data = (out), .callback = append})

static size_t checked_length(size_t length) {
  if (length > UINT32_MAX)
    memory_exhausted();
  return length;
}

void wire_put_uint(bytes *out, uint64_t value) {
  msgpack_pack_uint64(PACKER(out), value);
}

void wire_put_bool(bytes *out, bool value) {
  (value ? msgpack_pack_true : msgpack_pack_false)(PACKER(out));
}

void wire_put_double(bytes *out, double value) {
  msgpack_pack_double(PACKER(out), value);
}

void wire_put_string(bytes *out, const char *text) {
  if (!text) {
    msgpack_pack_nil(PACKER(out));
    return;
  }
  const size_t length = checked_length(strlen(text));
  msgpack_pack_str(PACKER(out), length);
  msgpack_pack_str_body(PACKER(out), text, length);
}

void wire_put_bytes(bytes *out, const void *data, size_t size) {
  msgpack_pack_bin(PACKER(out), checked_length(size));
  if (size)
    msgpack_pack_bin_body(PACKER(out), data, size);
}

void wire_put_number(bytes *out, mpz_srcptr value) {
  assert(mpz_sgn(value) >= 0);
  if (mpz_fits_ulong_p(value)) {
    wire_put_uint(out, mpz_get_ui(value));
    return;
  }
  const size_t size = checked_length((mpz_sizeinbase(value, 2) + 7) / 8);
  msgpack_pack_bin(PACKER(out), size);
  VECTOR_RESERVE(out, out->count + size);
  mpz_export(out->items + out->count, NULL, 1, 1, 1, 0, value);
  out->count += size;
}

void wire_put_array(bytes *out, size_t count) {
  msgpack_pack_array(PACKER(out), checked_length(count));
}

bool wire_require(wire_reader *in, bool condition) {
  in->failed |= !condition;
  return !in->failed;
}

static bool starts_container(uint8_t tag) {
  return (tag > LAST_SMALL_INTEGER && tag <= LAST_SHORT_ARRAY) ||
         (tag >= ARRAY_16 && tag <= MAP_32);
}

static bool get_scalar(wire_reader *in, msgpack_object *value) {
  if (!wire_require(in, in->offset < in->size && !starts_container(in->data[in->offset])))
    return false;
  msgpack_zone unused = {0}; /* Only containers take memory from it. */
  const msgpack_unpack_return status =
      msgpack_unpack((const char *)in->data, in->size, &in->offset, &unused, value);
  return wire_require(in, status == MSGPACK_UNPACK_SUCCESS || status == MSGPACK_UNPACK_EXTRA_BYTES);
}

static bool get_typed(wire_reader *in, msgpack_object_type type, msgpack_object *value) {
  return get_scalar(in, value) && wire_require(in, value->type == type);
}

uint64_t wire_get_uint(wire_reader *in) {
  /* Most values in a message are small integers, which are their own encoding. */
  if (!in->failed && in->offset < in->size && in->data[in->offset] <= LAST_SMALL_INTEGER)
    return in->data[in->offset++];
  msgpack_object value;
  return get_typed(in, MSGPACK_OBJECT_POSITIVE_INTEGER, &value) ? value.via.u64 : 0;
}

uint32_t wire_get_u32(wire_reader *in) {
  const uint64_t value = wire_get_uint(in);
  return wire_require(in, value <= UINT32_MAX) ? (uint32_t)value : 0;
}

uint32_t wire_get_below(wire_reader *in, size_t limit) {
  const uint32_t value = wire_get_u32(in);
  return wire_require(in, value < limit) ? value : 0;
}

bool wire_get_bool(wire_reader *in) {
  msgpack_object value;
  return get_typed(in, MSGPACK_OBJECT_BOOLEAN, &value) && value.via.boolean;
}

double wire_get_double(wire_reader *in) {
  msgpack_object value;
  return get_typed(in, MSGPACK_OBJECT_FLOAT64, &value) && wire_require(in, isfinite(value.via.f64))
             ? value.via.f64
             : 0;
}

const char *wire_get_string(wire_reader *in, arena *into) {
  msgpack_object value;
  if (!get_scalar(in, &value))
    return "";
  if (value.type == MSGPACK_OBJECT_NIL)
    return NULL;
  if (!wire_require(in, value.type == MSGPACK_OBJECT_STR) || !value.via.str.size ||
      !wire_require(in, !memchr(value.via.str.ptr, 0, value.via.str.size)))
    return "";
  return arena_copy_prefix(into, value.via.str.ptr, value.via.str.size);
}

byte_view wire_get_bytes(wire_reader *in) {
  msgpack_object value;
  if (!get_typed(in, MSGPACK_OBJECT_BIN, &value) || !value.via.bin.size)
    return (byte_view){(const uint8_t *)"", 0};
  return (byte_view){(const uint8_t *)value.via.bin.ptr, value.via.bin.size};
}

void wire_get_number(wire_reader *in, mpz_ptr value) {
  msgpack_object read;
  mpz_set_ui(value, 0);
  if (!get_scalar(in, &read))
    return;
  if (read.type == MSGPACK_OBJECT_POSITIVE_INTEGER)
    mpz_set_ui(value, read.via.u64);
  else if (wire_require(in, read.type == MSGPACK_OBJECT_BIN) && read.via.bin.size)
    mpz_import(value, read.via.bin.size, 1, 1, 1, 0, read.via.bin.ptr);
}

size_t wire_get_array(wire_reader *in) {
  if (!wire_require(in, in->offset < in->size))
    return 0;
  const uint8_t tag = in->data[in->offset++];
  size_t count = 0;
  if (tag >= FIRST_SHORT_ARRAY && tag <= LAST_SHORT_ARRAY) {
    count = tag - FIRST_SHORT_ARRAY;
  } else if (wire_require(in, tag == ARRAY_16 || tag == ARRAY_32)) {
    for (int left = tag == ARRAY_16 ? 2 : 4; left && wire_require(in, in->offset < in->size);
         left--)
      count = count << 8 | in->data[in->offset++];
  }
  return wire_require(in, count <= in->size - in->offset) ? count : 0;
}

void wire_expect_array(wire_reader *in, size_t count) {
  wire_require(in, wire_get_array(in) == count);
}

bool wire_finished(const wire_reader *in) {
  return !in->failed && in->offset == in->size;
}

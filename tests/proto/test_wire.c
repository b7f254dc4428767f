#include "proto/wire.h"

#include <setjmp.h>

#include <cmocka.h>

enum { LONG_ARRAY = 70000 };

static void put_samples(bytes *out, mpz_srcptr wide) {
  wire_put_array(out, 7);
  wire_put_uint(out, UINT64_MAX);
  wire_put_bool(out, true);
  wire_put_double(out, 0.25);
  wire_put_string(out, "text");
  wire_put_string(out, NULL);
  wire_put_bytes(out, "a\0b", 3);
  wire_put_number(out, wide);
}

static bool samples_are_read(wire_reader in, mpz_srcptr wide) {
  arena names = {0};
  mpz_t number;
  mpz_init(number);
  wire_expect_array(&in, 7);
  const uint64_t integer = wire_get_uint(&in);
  const bool truth = wire_get_bool(&in);
  const double real = wire_get_double(&in);
  const char *text = wire_get_string(&in, &names), *nothing = wire_get_string(&in, &names);
  const byte_view data = wire_get_bytes(&in);
  wire_get_number(&in, number);
  if (wire_finished(&in)) {
    assert_true(integer == UINT64_MAX && truth && real == 0.25 && !nothing && data.size == 3);
    assert_string_equal(text, "text");
    assert_memory_equal(data.data, "a\0b", 3);
    assert_int_equal(mpz_cmp(number, wide), 0);
  }
  mpz_clear(number);
  arena_free(&names);
  return wire_finished(&in);
}

static void values_come_back_and_every_truncation_fails(void **unused) {
  (void)unused;
  mpz_t wide;
  mpz_init_set_str(wide, "123456789abcdef0123456789", 16);
  bytes out = {0};
  put_samples(&out, wide);
  for (size_t size = 0; size <= out.count; size++) {
    uint8_t *exact = memory_copy(out.items, size);
    assert_int_equal(samples_are_read(wire_read(exact, size), wide), size == out.count);
    free(exact);
  }
  VECTOR_FREE(&out);
  mpz_clear(wide);
}

static void arrays_of_every_header_size_come_back(void **unused) {
  (void)unused;
  static const size_t counts[] = {0, 15, 16, 65535, LONG_ARRAY};
  for (size_t i = 0; i < COUNT_OF(counts); i++) {
    bytes out = {0};
    wire_put_array(&out, counts[i]);
    for (size_t item = 0; item < counts[i]; item++)
      wire_put_uint(&out, item);
    wire_reader in = wire_read(out.items, out.count);
    size_t seen = 0;
    WIRE_EACH_ITEM (&in)
      assert_int_equal(wire_get_u32(&in), seen++);
    assert_true(wire_finished(&in) && seen == counts[i]);
    VECTOR_FREE(&out);
  }
}

static void forged_lengths_and_wrong_types_fail(void **unused) {
  (void)unused;
  static const uint8_t forged[][5] = {{0xdd, 0xff, 0xff, 0xff, 0xff},
                                      {0xdf, 0x0f, 0xff, 0xff, 0xff},
                                      {0xc6, 0xff, 0xff, 0xff, 0xff},
                                      {0xc9, 0xff, 0xff, 0xff, 0xff},
                                      {0xdb, 0x7f, 0xff, 0xff, 0xff},
                                      {0xc1},
                                      {0xff},
                                      {0x95},
                                      {0x81}};
  for (size_t i = 0; i < COUNT_OF(forged); i++) {
    wire_reader array = wire_read(forged[i], sizeof forged[i]), integer = array, data = array;
    assert_int_equal(wire_get_array(&array), 0);
    assert_int_equal(wire_get_uint(&integer), 0);
    assert_int_equal(wire_get_bytes(&data).size, 0);
    assert_true(array.failed && integer.failed && data.failed);
  }
  wire_reader in = wire_read((const uint8_t[]){5, 1}, 2);
  assert_int_equal(wire_get_below(&in, 5), 0);
  assert_int_equal(wire_get_uint(&in), 0);
  assert_true(in.failed);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(values_come_back_and_every_truncation_fails),
                                     cmocka_unit_test(arrays_of_every_header_size_come_back),
                                     cmocka_unit_test(forged_lengths_and_wrong_types_fail)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

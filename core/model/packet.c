/* The plain data of interpreter.h: packets and lists of values. */
#include "core/model/interpreter.h"

#include <assert.h>
#include <string.h>

void packet_append_zeros(packet *input, uint64_t count) {
  input->bit_count += count;
  const size_t had = input->data.count, wanted = (input->bit_count + 7) / 8;
  VECTOR_RESERVE(&input->data, wanted);
  memset(input->data.items + had, 0, wanted - had);
  input->data.count = wanted;
}

void packet_set_bit(packet *input, uint64_t offset, bool value) {
  assert(offset < input->bit_count);
  const unsigned mask = 0x80U >> offset % 8;
  uint8_t *byte = &input->data.items[offset / 8];
  *byte = (uint8_t)(value ? *byte | mask : *byte & ~mask);
}

bool packet_bit(const packet *input, uint64_t offset) {
  return offset < input->bit_count && (input->data.items[offset / 8] & 0x80U >> offset % 8);
}

void packet_truncate(packet *input, uint64_t bit_count) {
  assert(bit_count <= input->bit_count);
  for (uint64_t offset = bit_count; offset % 8 && offset < input->bit_count; offset++)
    packet_set_bit(input, offset, false);
  input->bit_count = bit_count;
  input->data.count = (bit_count + 7) / 8;
}

void value_list_append_zeros(value_list *values, size_t count) {
  VECTOR_RESERVE(values, values->count + count);
  while (count--)
    mpz_init(&values->items[values->count++]);
}

void value_list_append(value_list *values, mpz_srcptr value) {
  VECTOR_RESERVE(values, values->count + 1);
  mpz_init_set(&values->items[values->count++], value);
}

void value_list_free(value_list *values) {
  VECTOR_EACH (value, values)
    mpz_clear(value);
  VECTOR_FREE(values);
}

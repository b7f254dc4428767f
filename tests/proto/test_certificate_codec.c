#include "proto/certificate_codec.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

/* Written from the documentation, not by the encoder. */
static const char documented[] = "\x94\xb4leapwise certificate\x01\x91\xa8--padded"
                                 "\x91\x94\xc4\x10left parser hash\xc4\x10right's own hash"
                                 "\x95"
                                 "\x94\x01\x48\x01\x02"                       /* variable */
                                 "\x93\x00\x48\xc4\x09\x80\0\0\0\0\0\0\0\x01" /* constant */
                                 "\x94\x11\x01\x00\x01"                       /* = */
                                 "\x93\x03\x08\x04"                           /* window */
                                 "\x94\x15\x01\x07\x03"                       /* extract */
                                 "\x91\x97\x08\x0c\x01\x00\x02\x03\x92\x02\x04";

static bool decode(const void *data, size_t size, certificate_file *file, const char *complaint) {
  diagnostics log = {0};
  *file = (certificate_file){0};
  const bool decoded = certificate_file_decode((byte_view){data, size}, "file", file, &log);
  assert_true(decoded || strstr(log.error.message, complaint));
  diagnostics_free(&log);
  return decoded;
}

static void the_documented_bytes_are_read_and_written(void **unused) {
  (void)unused;
  certificate_file file;
  assert_true(decode(documented, sizeof documented - 1, &file, ""));
  assert_string_equal(file.property.items[0], "--padded");
  const certificate *proof = &file.entries.items[0].proof;
  const template_pair pair = {{5, STATE_OVERTAKEN}, {12, 0}, 2, 3};
  assert_memory_equal(&proof->invariants.items[0].pair, &pair, sizeof pair);
  const expr_node nodes[] = {{EXPR_VARIABLE, RIGHT, 72, 2, {0}},
                             {EXPR_CONSTANT, LEFT, 72, 0, {0}},
                             {EXPR_EQ, LEFT, 1, 0, {0, 1}},
                             {EXPR_PACKET, LEFT, 8, 4, {0}},
                             {EXPR_SLICE, LEFT, 1, 7, {3}}};
  assert_memory_equal(proof->exprs.nodes.items, nodes, sizeof nodes);
  assert_true(mpz_popcount(expr_value(&proof->exprs, 1)) == 2 &&
              mpz_tstbit(expr_value(&proof->exprs, 1), 71));
  bytes again = {0};
  certificate_file_encode(&again, &file);
  assert_int_equal(again.count, sizeof documented - 1);
  assert_memory_equal(again.items, documented, again.count);
  VECTOR_FREE(&again);
  certificate_file_free(&file);
}

static void damage_is_refused_or_leaves_sound_nodes(void **unused) {
  (void)unused;
  certificate_file file;
  const size_t size = sizeof documented - 1;
  uint8_t *damaged = memory_copy(documented, size);
  for (size_t at = 0; at < size; at++) {
    assert_false(decode(documented, at, &file, "certificate"));
    for (int value = 0; value <= UINT8_MAX; value++) {
      damaged[at] = (uint8_t)value;
      decode(damaged, size, &file, "certificate");
      VECTOR_EACH (entry, &file.entries)
        VECTOR_EACH (node, &entry->proof.exprs.nodes)
          assert_true(expr_well_formed(&entry->proof.exprs, node));
      certificate_file_free(&file);
    }
    damaged[at] = (uint8_t)documented[at];
  }
  free(damaged);
}

static void each_refusal_names_its_cause(void **unused) {
  (void)unused;
  certificate_file file;
  static const char later[] = "\x95\xb4leapwise certificate\x02";
  assert_false(decode(later, sizeof later - 1, &file, "version 2"));
  assert_false(decode("%PDF-1.4", 8, &file, "not a Leapwise certificate"));
  assert_false(decode(documented, sizeof documented, &file, "damaged"));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_documented_bytes_are_read_and_written),
                                     cmocka_unit_test(damage_is_refused_or_leaves_sound_nodes),
                                     cmocka_unit_test(each_refusal_names_its_cause)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

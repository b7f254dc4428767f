#include "core/base/suggest.h"
#include "tests/support/handmade.h"

static const char *nearest(const char *typed) {
  static const char *const known[] = {"check", "sweep", "--outputs", "hdr.ipv4.ttl",
                                      "hdr.ipv4.tos"};
  return suggest_nearest(typed, known, COUNT_OF(known));
}

static void each_kind_of_slip_is_forgiven(void **unused) {
  (void)unused;
  assert_string_equal(nearest("chekc"), "check");
  assert_string_equal(nearest("swep"), "sweep");
  assert_string_equal(nearest("--outpuuts"), "--outputs");
  assert_string_equal(nearest("HDR.IPV4.TOS"), "hdr.ipv4.tos");
  assert_string_equal(nearest("hdr.ipv4.tox"), "hdr.ipv4.tos");
}

static void far_names_get_no_suggestion(void **unused) {
  (void)unused;
  assert_null(nearest("prove"));
  assert_null(nearest(""));
  assert_null(suggest_nearest("check", NULL, 0));
  char *long_name = string_format("%01000d", 0);
  assert_null(nearest(long_name));
  free(long_name);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(each_kind_of_slip_is_forgiven),
                                     cmocka_unit_test(far_names_get_no_suggestion)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "proto/sweep_codec.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static bytes sample_request(void) {
  const char *words[] = {"--outputs", "-Ia b"};
  const sweep_request request = {
      .row = 70000,
      .words = {words, 2, 2},
      .files = {{"l.p4", FORMAT_P4, "left"}, {"r.tcam", FORMAT_TCAM, "right"}},
      .task_limit = 9,
      .memory_budget = UINT64_C(1) << 40};
  bytes message = {0};
  sweep_request_encode(&message, &request);
  return message;
}

static bool decodes(const bytes *message) {
  arena storage = {0};
  sweep_request request;
  const bool is_good = sweep_request_decode(message, &storage, &request);
  VECTOR_FREE(&request.words);
  arena_free(&storage);
  return is_good;
}

static void a_request_comes_back_as_sent(void **unused) {
  (void)unused;
  bytes message = sample_request();
  arena storage = {0};
  sweep_request request;
  assert_true(sweep_is_message(&message));
  assert_true(sweep_request_decode(&message, &storage, &request));
  assert_true(request.row == 70000 && request.task_limit == 9 && request.memory_budget >> 40 == 1);
  assert_string_equal(request.words.items[1], "-Ia b");
  assert_int_equal(request.files[RIGHT].format, FORMAT_TCAM);
  assert_string_equal(request.files[RIGHT].text, "right");
  assert_false(sweep_reply_decode(&message, &(sweep_reply){0}));
  VECTOR_FREE(&request.words);
  arena_free(&storage);
  VECTOR_FREE(&message);
}

static void cut_lengthened_and_forged_requests_are_refused(void **unused) {
  (void)unused;
  bytes message = sample_request();
  for (size_t size = 0; size < message.count; size++)
    assert_false(decodes(&(bytes){message.items, size, size}));
  VECTOR_PUSH(&message, 0);
  assert_false(decodes(&message));
  uint8_t four_billion_words[] = {32, 0, 0xdd, 0xff, 0xff, 0xff, 0xff};
  assert_false(decodes(&(bytes){four_billion_words, 7, 7}));
  uint8_t nil_word[] = {32, 0, 0x91, 0xc0, 0xa0, 0, 0xa0, 0xa0, 0, 0xa0, 0, 0};
  assert_false(decodes(&(bytes){nil_word, 12, 12}));
  nil_word[3] = 0xa0;
  assert_true(decodes(&(bytes){nil_word, 12, 12}));
  VECTOR_FREE(&message);
}

static void a_reply_comes_back_only_whole(void **unused) {
  (void)unused;
  bytes message = {0};
  sweep_reply reply;
  sweep_reply_encode(&message, &(sweep_reply){5, true, {(const uint8_t *)"{}", 2}});
  assert_true(sweep_reply_decode(&message, &reply));
  assert_true(reply.row == 5 && reply.too_large && reply.result.size == 2);
  assert_memory_equal(reply.result.data, "{}", 2);
  for (size_t size = 0; size < message.count; size++)
    assert_false(sweep_reply_decode(&(bytes){message.items, size, size}, &reply));
  VECTOR_FREE(&message);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_request_comes_back_as_sent),
      cmocka_unit_test(cut_lengthened_and_forged_requests_are_refused),
      cmocka_unit_test(a_reply_comes_back_only_whole),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

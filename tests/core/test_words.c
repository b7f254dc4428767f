#include "core/base/words.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

static void words_are_what_a_shell_would_pass(void **unused) {
  (void)unused;
  static const struct {
    const char *text, *words[5];
  } cases[] = {
      {" \t", {NULL}},
      {" a  b\tc\n", {"a", "b", "c"}},
      {"'a b'c\"d e\" ''", {"a bcd e", ""}},
      {"a\\ b '\\' \"\\\"\\n\\\\\"", {"a b", "\\", "\"\\n\\"}},
      {"$HOME *.c `x`;# ~", {"$HOME", "*.c", "`x`;#", "~"}},
      {"a\\\nb \\\n c", {"ab", "c"}},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    arena storage = {0};
    name_list words = {0};
    const char *why_not = NULL;
    assert_true(words_split(cases[i].text, &storage, &words, &why_not));
    const char *const *expected = cases[i].words;
    VECTOR_EACH (word, &words)
      assert_string_equal(*word, *expected++);
    assert_null(*expected);
    VECTOR_FREE(&words);
    arena_free(&storage);
  }
}

static void unfinished_text_gives_no_words(void **unused) {
  (void)unused;
  static const char *const cases[][2] = {
      {"a 'b", "quote"}, {"a \"b\\\"", "quote"}, {"\"\\", "quote"}, {"a b\\", "backslash"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    arena storage = {0};
    name_list words = {0};
    const char *why_not = "";
    assert_false(words_split(cases[i][0], &storage, &words, &why_not));
    assert_non_null(strstr(why_not, cases[i][1]));
    assert_int_equal(words.count, 0);
    VECTOR_FREE(&words);
    arena_free(&storage);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(words_are_what_a_shell_would_pass),
                                     cmocka_unit_test(unfinished_text_gives_no_words)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Wherever the shortcut answers, it gives the tokens that the system's cpp gives. */
#include "frontend/p4/preprocess/preprocess.h"
#include "frontend/p4/syntax/lexer.h"
#include "tests/support/handmade.h"

#include <string.h>

typedef struct {
  bytes output, text;
  p4_token_list tokens;
} lexed;

static void lex_output(const p4_file_set *set, arena *strings, lexed *result) {
  diagnostics log = {0};
  bytes_append(&result->output, "\n", 2);
  p4_restore_positions(set, (const char *)result->output.items, &result->text);
  VECTOR_PUSH(&result->text, 0);
  assert_true(p4_lex("test", (const char *)result->text.items, strings, &result->tokens, &log));
}

static void expect_same_tokens(const p4_token_list *ours, const p4_token_list *theirs) {
  assert_int_equal(ours->count, theirs->count);
  for (size_t i = 0; i < ours->count && i < theirs->count; i++) {
    const p4_token *one = &ours->items[i], *other = &theirs->items[i];
    assert_int_equal(one->length, other->length);
    assert_memory_equal(one->text, other->text, one->length);
    assert_int_equal(one->where.line, other->where.line);
    assert_string_equal(one->where.file, other->where.file);
  }
}

/* Returns whether the shortcut answered. */
static bool agrees_with_cpp(const char *text) {
  const load_options options = {0};
  p4_file_set set = {0};
  diagnostics log = {0};
  lexed both[2] = {0};
  assert_true(p4_gather_files("test", text, &options, &set, &log));
  const bool answered = p4_expand_without_cpp(&set, &both[0].output, &log);
  if (answered) {
    if (!p4_run_cpp(&set, &options, &both[1].output, &log))
      fail_msg("%s\ncpp says: %s", text, log.error.message);
    lex_output(&set, &set.strings, &both[0]);
    lex_output(&set, &set.strings, &both[1]);
    expect_same_tokens(&both[0].tokens, &both[1].tokens);
  }
  for (size_t i = 0; i < COUNT_OF(both); i++) {
    VECTOR_FREE(&both[i].output);
    VECTOR_FREE(&both[i].text);
    VECTOR_FREE(&both[i].tokens);
  }
  diagnostics_free(&log);
  p4_file_set_free(&set);
  return answered;
}

static void ordinary_directives_need_no_cpp(void **unused) {
  (void)unused;
  static const char *const texts[] = {
      "#include <psa.p4>\n#include \"core.p4\"\nlast",
      "#ifndef V\n#define V 20\n#endif\n#if V >= 20\nnew\n#else\nold\n#endif\nbit<V> x = V;",
      "#define A 2\n#if A == 1\none\n#elif A == 2\ntwo\n#elif A\nthree\n#else\nfour\n#endif",
      "#if 0\n#if junk (\n#error no\n#else\nno\n#endif\n#elif UNSET < 1\nyes\n#endif",
      "#define E\n#define P <\na P< E b 8wP\n#undef P\nP\n#ifdef E\ne\n#endif",
      "  #  define LONG (1 + /* a comment */ 2) // another\nLONG*LONG"};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_true(agrees_with_cpp(texts[i]));
}

static void anything_subtle_is_left_to_cpp(void **unused) {
  (void)unused;
  static const char *const texts[] = {"#define F(x) x\nF(1)",
                                      "#define A B\n#define B 1\nA",
                                      "#define N 5\n1..N",
                                      "#define N 5\n\"N\"",
                                      "#define A a ## b\nA",
                                      "#if 010 == 8\n#endif",
                                      "#if 1 + 1\n#endif",
                                      "#if defined A\n#endif",
                                      "#ifdef __ASSEMBLER__\n#endif",
                                      "__LINE__",
                                      "#define A 1 \\\n 2\nA",
                                      "#if 1\nopen",
                                      "#else",
                                      "#pragma once",
                                      "#include NAME"};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    assert_false(agrees_with_cpp(texts[i]));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(ordinary_directives_need_no_cpp),
                                     cmocka_unit_test(anything_subtle_is_left_to_cpp)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

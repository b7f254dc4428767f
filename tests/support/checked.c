#include "tests/support/checked.h"

#include "worker/solver/child.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

check_result checked_with(solver *tool, const problem *task, const certificate *proof) {
  check_result result = checker_run(task, proof, &(check_settings){&tool, 1, 0, NULL});
  free(result.reason);
  result.reason = NULL;
  return result;
}

bool checked_by_script(const problem *task, const certificate *proof) {
  char *script;
  size_t size;
  FILE *out = open_memstream(&script, &size);
  checker_write_script(out, task, proof);
  fputs("(exit)\n", out);
  fclose(out);
  child z3;
  assert_true(child_start(&z3, &(name_list){(const char *[]){"z3", "-in"}, 2, 2}));
  byte_view unsent = {(const uint8_t *)script, size};
  bytes answers = {0};
  while (child_exchange(&z3, &unsent, &answers, -1))
    continue;
  child_stop(&z3);
  VECTOR_PUSH(&answers, 0);
  const char *rest = (const char *)answers.items;
  while (!strncmp(rest, "unsat\n", strlen("unsat\n")))
    rest += strlen("unsat\n");
  const bool all_unsat = !*rest;
  assert_true(answers.count > 1 && (all_unsat || !strncmp(rest, "sat\n", strlen("sat\n"))));
  VECTOR_FREE(&answers);
  free(script);
  return all_unsat;
}

/* These take the place of the only two ways in which Leapwise starts a program. Should the real
 * ones ever be linked as well, the link fails. */
#include "frontend/p4/preprocess/preprocess.h"
#include "worker/solver/open.h"

#include <assert.h>
#include <string.h>

static solver_answer give_up(solver *self, const solver_query *query) {
  assert(expr_width(query->exprs, query->formula) == 1);
  self->why_unknown = "there is no solver";
  return ANSWER_UNKNOWN;
}

static void do_nothing(solver *self) {
  (void)self;
}

static void destroy(solver *self) {
  free(self);
}

solver *solver_open(const char *command, uint64_t memory_bytes) {
  (void)command;
  (void)memory_bytes;
  const solver stub = {
      .check = give_up, .interrupt = do_nothing, .shed = do_nothing, .destroy = destroy};
  return memory_copy(&stub, sizeof stub);
}

const char *solver_library_version(void) {
  return "none";
}

/* Prints the last file as it is, so that the reader of cpp's output meets arbitrary lines. */
bool p4_run_cpp(const p4_file_set *set, const load_options *options, bytes *output,
                diagnostics *log) {
  (void)options;
  (void)log;
  const char *text = VECTOR_LAST(&set->files).text;
  p4_append_line_marker(output, 1, "0");
  bytes_append(output, text, strlen(text));
  return true;
}

/* The obligations as a script for any solver. Each stands alone between two resets, so the solver
 * need not be incremental. */
#include "core/checker/form.h"
#include "core/checker/obligations.h"
#include "core/model/smtlib.h"

#include <inttypes.h>

static void write_title(FILE *out, const obligation_name *name, size_t group) {
  if (name->kind == FACT_START)
    fputs("; start\n", out);
  else if (name->kind == FACT_PROPERTY)
    fprintf(out, "; pair %zu: property\n", group);
  else if (name->step.stops)
    fprintf(out, "; pair %zu: the packet ends\n", group);
  else
    fprintf(out, "; pair %zu: leap of %" PRIu32 " bits and %" PRIu32 " zeros\n", group,
            name->step.bits, name->step.zeros);
}

static void write_group(FILE *out, obligation *duty, size_t group, expr_walk *walk) {
  for (uint32_t member = 0; obligation_build(duty, group, member); member++) {
    if (duty->name.kind == FACT_LEAP && !duty->failures.count)
      continue; /* Every target is settled, or has the invariant true. */
    const expr violated = obligation_violated(duty, 0, duty->failures.count);
    write_title(out, &duty->name, group);
    const bool is_quantified = smtlib_survey(walk, &duty->view.made.pool, violated);
    fprintf(out, "(set-logic %s)\n", is_quantified ? "BV" : "QF_BV");
    smtlib_assert(out, &duty->view.made.pool, walk);
    fputs("(check-sat)\n(reset)\n", out);
  }
}

void checker_write_script(FILE *out, const problem *task, const certificate *proof) {
  interner pairs = {0};
  template_pair culprit;
  const char *fault = form_inspect(task, proof, &pairs, &culprit);
  if (fault)
    fprintf(out, "; an invariant is ill formed: %s\n(set-logic QF_BV)\n(check-sat)\n(reset)\n",
            fault);
  obligation duty;
  expr_walk walk = {0};
  obligation_open(&duty, task, proof, &pairs, true);
  for (size_t group = 0; !fault && group <= proof->invariants.count; group++)
    write_group(out, &duty, group, &walk);
  obligation_close(&duty);
  expr_walk_free(&walk);
  interner_free(&pairs);
}

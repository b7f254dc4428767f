/* A counterexample, replayed and examined. The text and the JSON are both made from this. */
#ifndef LEAPWISE_CLI_REPORT_REFUTATION_H
#define LEAPWISE_CLI_REPORT_REFUTATION_H

#include "cli/case.h"
#include "cli/report/path.h"
#include "cli/report/store.h"

typedef enum {
  PARTING_NONE,   /* The same states at the same offsets, to the same end. */
  PARTING_BRANCH, /* The same until the marked visits, which they leave by different ways. */
  PARTING_OFFSET  /* Their states differ. The marked visits are the last to start together. */
} parting_kind;

/* Borrows from the case's result. */
typedef struct {
  const problem *task;
  const witness *example;
  replay outcome;
  path paths[2];
  final_store stores[2];
  parting_kind parting;
  size_t marked[2]; /* Visits; SIZE_MAX for PARTING_NONE. */
} refutation;

refutation *refutation_new(const case_result *refuted);
void refutation_free(refutation *found);

char *refutation_summary(refutation *found); /* One clause. The caller frees it. */
/* Advice where the flags do not suit the two formats, or NULL. */
const char *refutation_hint(const refutation *found);

void refutation_print(const printer *out, refutation *found, const options *flags);

static inline const char *side_name(side which) {
  return which == LEFT ? "left" : "right";
}
static inline side other_side(side which) {
  return which == LEFT ? RIGHT : LEFT;
}

#endif

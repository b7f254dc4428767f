/* A row's result: the line of JSON that is printed and recorded, and what is kept of it. */
#ifndef LEAPWISE_CLI_SWEEP_ROW_RESULT_H
#define LEAPWISE_CLI_SWEEP_ROW_RESULT_H

#include "cli/report.h"
#include "frontend/manifest.h"

typedef struct {
  bool is_known, is_resumed;
  verdict outcome;
  double seconds;
  char *summary; /* Owned. One line: the reason for the verdict. */
  char *packet;  /* Owned. The witness in hex, or NULL. */
} row_result;

/* From an object like that of `check --json`. Not known if the object has no verdict. */
row_result row_result_from_json(const json_t *object);
void row_result_free(row_result *result);

typedef enum {
  STANDING_AS_EXPECTED,
  STANDING_UNEXPECTED,
  STANDING_UNDECIDED,
  STANDING_NOT_RUN,
  STANDING_COUNT
} standing;

standing row_standing(const manifest_row *row, const row_result *result);

#endif

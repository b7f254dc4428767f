/* The progress line of a long run: redrawn on a terminal, and an occasional plain line in a log.
 * A short run shows none. One thread uses it. */
#ifndef LEAPWISE_CLI_PROGRESS_H
#define LEAPWISE_CLI_PROGRESS_H

#include "cli/printer.h"

typedef struct {
  const printer *out;
  bool redraws, is_drawn;
  double started, next_due; /* On the clock of usage_wall_seconds. */
  double rate_since;        /* When the line last counted queries, and how many there were. */
  uint64_t queries_then;
} progress_line;

progress_line progress_start(const printer *out, bool quiet);
void progress_show(progress_line *line, const char *format, ...) PRINTF_LIKE(2, 3); /* If due. */
void progress_clear(progress_line *line); /* Call before printing anything else. */

/* For master_settings.on_progress, with a progress_line as its context. */
void progress_show_engine(void *line, const master_progress *progress);

#endif

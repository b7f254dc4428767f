/* What can be done with a case's result, without the engine. */
#include "cli/capture.h"
#include "cli/evidence/certify.h"
#include "cli/report.h"
#include "cli/report/drawing.h"
#include "cli/report/refutation.h"
#include "core/base/file.h"

#include <string.h>

case_result case_failed(diagnostics *log) {
  const case_result result = {.outcome = VERDICT_ERROR, .log = *log};
  *log = (diagnostics){0};
  return result;
}

bool case_wants_files(const options *flags) {
  return flags->pcap || flags->dot || flags->certificate;
}

static char *draw_refutation(const case_result *result) {
  refutation *found = refutation_new(result);
  drawn_parser sides[2];
  EACH_SIDE (which)
    sides[which] =
        (drawn_parser){&found->task->parsers[which], side_name(which), &found->outcome.runs[which]};
  char *summary = refutation_summary(found), *caption = string_format("refuted: %s", summary);
  char *text = drawing_of(sides, 2, caption);
  free(summary);
  free(caption);
  refutation_free(found);
  return text;
}

static char *draw_every_pair(const case_result *result) {
  VECTOR(drawn_parser) parsers = {0};
  VECTOR_EACH (task, &result->problems)
    EACH_SIDE (which)
      VECTOR_PUSH(&parsers, (drawn_parser){&task->parsers[which], side_name(which), NULL});
  char *text = drawing_of(parsers.items, parsers.count, verdict_name(result->outcome));
  VECTOR_FREE(&parsers);
  return text;
}

static bool write_drawing(const case_result *result, const char *file, diagnostics *log) {
  char *text =
      result->outcome == VERDICT_REFUTED ? draw_refutation(result) : draw_every_pair(result);
  const bool written = file_write(file, text, strlen(text), log);
  free(text);
  return written;
}

/* One failure does not keep the other files from being written. */
bool case_write_files(const case_result *result, const options *flags, diagnostics *log) {
  bool written = true;
  if (flags->pcap && result->outcome == VERDICT_REFUTED)
    written &= capture_write(flags->pcap, &VECTOR_LAST(&result->results).example.input, log);
  if (flags->dot && result->outcome != VERDICT_ERROR)
    written &= write_drawing(result, flags->dot, log);
  if (flags->certificate && result->outcome == VERDICT_PROVED)
    written &= certify_write(result, flags, log);
  return written;
}

void case_result_free(case_result *result) {
  VECTOR_EACH (found, &result->results)
    master_result_free(found);
  VECTOR_EACH (task, &result->problems)
    problem_free(task);
  VECTOR_FREE(&result->results);
  VECTOR_FREE(&result->problems);
  VECTOR_FREE(&result->statistics.workers);
  diagnostics_free(&result->log);
  free(result->reason);
  *result = (case_result){.outcome = VERDICT_ERROR};
}

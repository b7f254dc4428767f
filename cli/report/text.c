/* The verdict for people. */
#include "cli/report.h"
#include "cli/report/claim.h"
#include "cli/report/refutation.h"
#include "cli/report/statistics.h"

#include <string.h>

const char *verdict_name(verdict outcome) {
  static const char *const names[] = {[VERDICT_PROVED] = "proved",
                                      [VERDICT_REFUTED] = "refuted",
                                      [VERDICT_UNDECIDED] = "undecided",
                                      [VERDICT_ERROR] = "error"};
  return names[outcome];
}

char *report_summary(const case_result *result) {
  switch (result->outcome) {
  case VERDICT_PROVED: return claim_summary(&result->problems);
  case VERDICT_UNDECIDED: return string_copy(result->reason);
  case VERDICT_ERROR: return diagnostic_describe(&result->log.error);
  case VERDICT_REFUTED: break;
  }
  refutation *found = refutation_new(result);
  char *summary = refutation_summary(found);
  refutation_free(found);
  return summary;
}

static void print_headline(const printer *out, const case_result *result) {
  static const style looks[] = {[VERDICT_PROVED] = STYLE_GOOD,
                                [VERDICT_REFUTED] = STYLE_BAD,
                                [VERDICT_UNDECIDED] = STYLE_WARY};
  char *summary = report_summary(result), *sentence = string_format("%s.", summary);
  print_styled(out, looks[result->outcome], "%s:", verdict_name(result->outcome));
  print_text(out, " ");
  print_wrapped(out, strlen(verdict_name(result->outcome)) + 2, 2, sentence);
  free(summary);
  free(sentence);
}

void report_text(const printer *out, const case_result *result, const options *flags) {
  if (result->outcome == VERDICT_ERROR)
    return;
  print_headline(out, result);
  if (result->outcome == VERDICT_PROVED)
    claim_print_details(out, &result->problems, flags);
  if (result->certified)
    print_line(out, "The independent checker has verified the proof.");
  if (result->outcome == VERDICT_REFUTED) {
    refutation *found = refutation_new(result);
    refutation_print(out, found, flags);
    refutation_free(found);
    print_newline(out);
  }
  statistics_print(out, &result->statistics, flags->verbose);
}

#include "cli/sweep/output.h"

#include "core/base/usage.h"

bool sweep_output_open(sweep_output *self, const invocation *call, const manifest *cases) {
  const options *flags = &call->flags;
  *self = (sweep_output){.call = call,
                         .results = tally_new(cases),
                         .progress = progress_start(&call->err, flags->quiet)};
  FILE *json_output = flags->json ? call->out.stream : NULL;
  /* Written at once, to find a bad path before the work and to leave no stale report behind. */
  return (!flags->resume ||
          journal_open(&self->recorded, flags->resume, json_output, &self->log)) &&
         (!flags->junit || tally_write_junit(&self->results, flags->junit, &self->log));
}

bool sweep_output_recall(sweep_output *self, uint32_t row, const char *case_digest) {
  const char *name = self->results.cases->rows.items[row].name;
  const row_result earlier = journal_find(&self->recorded, name, case_digest);
  if (earlier.is_known)
    tally_add(&self->results, row, earlier);
  return earlier.is_known;
}

void sweep_output_warn(sweep_output *self, const char *message) {
  const size_t before = self->warned.keys.count;
  if (interner_add_string(&self->warned, message) < before)
    return;
  progress_clear(&self->progress);
  print_styled(&self->call->err, STYLE_WARY, "warning: ");
  print_line(&self->call->err, "%s", message);
}

/* One about no file is about this row alone. */
static void repeat_warnings(sweep_output *self, const manifest_row *row, const json_t *report) {
  const json_t *warnings = json_object_get(report, "warnings");
  for (size_t i = 0; i < json_array_size(warnings); i++) {
    const json_t *warning = json_array_get(warnings, i);
    const char *message = json_string_value(json_object_get(warning, "message"));
    if (!message)
      continue;
    char *text = json_object_get(warning, "file") ? string_copy(message)
                                                  : string_format("%s: %s", row->name, message);
    sweep_output_warn(self, text);
    free(text);
  }
}

static json_t *result_line(const tally *results, uint32_t row, const char *case_digest,
                           json_t *report) {
  const manifest_row *given = &results->cases->rows.items[row];
  const bool as_expected = row_standing(given, &results->results[row]) == STANDING_AS_EXPECTED;
  json_t *line = json_pack("{s:o, s:s, s:b}", "name", json_text(given->name), "expect",
                           expectation_name(given->expect), "as_expected", as_expected);
  json_object_update(line, report);
  json_object_set_new(line, "format", json_integer(JOURNAL_FORMAT));
  json_object_set_new(line, "digest", json_string(case_digest));
  return line;
}

void sweep_output_add(sweep_output *self, uint32_t row, const char *case_digest, json_t *report) {
  const invocation *call = self->call;
  tally_add(&self->results, row, row_result_from_json(report));
  json_t *line = result_line(&self->results, row, case_digest, report);
  journal_record(&self->recorded, line, &self->log);
  repeat_warnings(self, &self->results.cases->rows.items[row], report);
  progress_clear(&self->progress);
  if (call->flags.json)
    json_print_line(call->out.stream, line);
  else
    tally_print_row(&self->results, row, &call->out, call->flags.verbose);
  fflush(call->out.stream);
  json_decref(line);
  json_decref(report);
}

bool sweep_output_carry_on(sweep_output *self) {
  const tally *results = &self->results;
  const size_t rows = results->cases->rows.count, done = rows - results->counts[STANDING_NOT_RUN];
  const double seconds = usage_wall_seconds() - results->started;
  progress_show(&self->progress, "%.0f s: %zu of %zu rows, %zu not as expected, %.0f rows/s",
                seconds, done, rows, done - results->counts[STANDING_AS_EXPECTED],
                (double)(done - results->resumed) / seconds);
  return !atomic_load(&self->call->flags.engine.requests->stop) && !self->log.error.message &&
         !ferror(self->call->out.stream);
}

static exit_status status_of(const tally *results) {
  if (results->counts[STANDING_UNEXPECTED])
    return STATUS_REFUTED;
  return results->counts[STANDING_AS_EXPECTED] == results->cases->rows.count ? STATUS_DONE
                                                                             : STATUS_UNDECIDED;
}

static void close_with_summary(sweep_output *self) {
  const invocation *call = self->call;
  if (!call->flags.json)
    tally_print_summary(&self->results, &call->out);
  else if (!call->flags.quiet)
    tally_print_summary(&self->results, &call->err);
  if (call->flags.junit)
    tally_write_junit(&self->results, call->flags.junit, &self->log);
}

exit_status sweep_output_close(sweep_output *self) {
  progress_clear(&self->progress);
  if (!self->log.error.message)
    close_with_summary(self);
  const exit_status status =
      self->log.error.message ? command_fail(self->call, &self->log) : status_of(&self->results);
  journal_close(&self->recorded);
  interner_free(&self->warned);
  tally_free(&self->results);
  return status;
}

#include "cli/case.h"

#include "cli/evidence/certify.h"
#include "cli/report/statistics.h"
#include "core/base/usage.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* A timeout of zero would mean none. */
#define LEAST_TIMEOUT 1e-6

bool case_load(const char *const paths[2], const options *flags, source inputs[2],
               diagnostics *log) {
  if (!source_load(paths[LEFT], &flags->load, &inputs[LEFT], log))
    return false;
  /* One file is read and preprocessed once, which also lets it be a pipe. */
  if (strcmp(paths[LEFT], paths[RIGHT]) == 0) {
    inputs[RIGHT] = (source){string_copy(inputs[LEFT].path), inputs[LEFT].format,
                             string_copy(inputs[LEFT].text)};
    return true;
  }
  if (source_load(paths[RIGHT], &flags->load, &inputs[RIGHT], log))
    return true;
  source_free(&inputs[LEFT]);
  return false;
}

typedef struct {
  const options *flags;
  transport *workers;
  double started;
  case_result *result;
} case_job;

static master_settings settings_now(const case_job *job) {
  master_settings settings = job->flags->engine;
  settings.wants_certificate |= job->flags->certify || job->flags->certificate;
  if (settings.timeout > 0)
    settings.timeout =
        fmax(settings.timeout - (usage_wall_seconds() - job->started), LEAST_TIMEOUT);
  return settings;
}

static void warn_if_vacuous(const problem *task, const master_result *found, diagnostics *log) {
  const char *name = task->parsers[LEFT].name;
  const bool is_filtered = task->filters[LEFT] != NO_EXPR || task->filters[RIGHT] != NO_EXPR;
  if (found->outcome == VERDICT_PROVED && found->accepts_nothing)
    diagnostics_warn(log, NO_POSITION,
                     "%s%sno packet is accepted by both parsers%s, so the proof says little",
                     name ? name : "", name ? ": " : "", is_filtered ? " and the filters" : "");
}

/* An undecided pair does not end the case, since a later one may be refuted. */
static void take_verdict(case_result *result, const problem *task, const master_result *found) {
  if (found->outcome == VERDICT_PROVED ||
      (found->outcome == VERDICT_UNDECIDED && result->reason && !found->too_large))
    return;
  result->outcome = found->outcome;
  result->too_large = found->too_large;
  result->out_of_memory = found->out_of_memory;
  free(result->reason);
  result->reason = NULL;
  if (found->outcome == VERDICT_UNDECIDED)
    result->reason = result->problems.count > 1 && task->parsers[LEFT].name
                         ? string_format("parser %s: %s", task->parsers[LEFT].name, found->reason)
                         : string_copy(found->reason);
}

static void decide_pair(const case_job *job, size_t number) {
  case_result *result = job->result;
  const problem *task = &result->problems.items[number];
  master_settings settings = settings_now(job);
  char *checkpoint = NULL;
  if (settings.checkpoint && number)
    settings.checkpoint = checkpoint = string_format("%s.%zu", settings.checkpoint, number + 1);
  master_result found;
  master_run(task, &settings, job->workers, &found, &result->log);
  free(checkpoint);
  warn_if_vacuous(task, &found, &result->log);
  take_verdict(result, task, &found);
  statistics_add(&result->statistics, &found.statistics);
  VECTOR_PUSH(&result->results, found);
}

static bool goes_on(const case_job *job) {
  const case_result *result = job->result;
  if (result->outcome != VERDICT_UNDECIDED)
    return result->outcome == VERDICT_PROVED;
  const master_settings settings = settings_now(job);
  return !result->too_large && settings.timeout != LEAST_TIMEOUT &&
         !(settings.requests && atomic_load(&settings.requests->stop));
}

void case_run(const source inputs[2], const options *flags, transport *workers,
              case_result *result) {
  const case_job job = {flags, workers, usage_wall_seconds(), result};
  const read_options reading[2] = {options_for_reading(flags, LEFT),
                                   options_for_reading(flags, RIGHT)};
  *result = (case_result){.outcome = VERDICT_ERROR};
  if (!frontend_pose(inputs, reading, &flags->property, &result->problems, &result->log))
    return;
  assert(result->problems.count > 0);
  result->outcome = VERDICT_PROVED;
  for (size_t number = 0; number < result->problems.count && goes_on(&job); number++)
    decide_pair(&job, number);
  if (flags->certify && result->outcome == VERDICT_PROVED)
    certify_case(result, flags, job.started);
  result->statistics.seconds = usage_wall_seconds() - job.started;
}

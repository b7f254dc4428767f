/* `leapwise sweep`: gives the scheduler the manifest's rows as cases. */
#include "cli/command.h"
#include "cli/destinations.h"
#include "cli/sweep/output.h"
#include "cli/sweep/row_case.h"
#include "cli/sweep/service.h"
#include "master/sweep/scheduler.h"
#include "proto/sweep_codec.h"

#include <string.h>
#include <unistd.h>

enum { LEAST_TASK_LIMIT = 100000, MOST_TASK_LIMIT = 10000000 };

/* A row from its planning to its result. */
typedef struct {
  options flags;
  const loaded_file *files[2];
  case_digest digest;
} open_row;

typedef struct {
  uint32_t files[2]; /* Numbers in the loader; NO_INDEX if the row's flags are bad. */
  open_row *open;
} row_slot;

typedef struct {
  invocation *call;
  const manifest *cases;
  row_slot *slots;
  loader *files;
  transport *workers;
  uint64_t least_budget;
  sweep_output out;
} sweep;

static void announce_files(sweep *self, uint32_t row) {
  options flags = {0};
  diagnostics ignored = {0}; /* It is reported when the row's turn comes. */
  const bool is_good = row_case_flags(self->cases, row, &self->call->flags, &flags, &ignored);
  const char *const *paths = self->cases->rows.items[row].paths;
  EACH_SIDE (which)
    self->slots[row].files[which] =
        is_good ? loader_announce(self->files, paths[which], &flags.load) : NO_INDEX;
  diagnostics_free(&ignored);
  options_free(&flags);
}

static void close_row(sweep *self, uint32_t row) {
  row_slot *slot = &self->slots[row];
  EACH_SIDE (which)
    if (slot->files[which] != NO_INDEX)
      loader_release(self->files, slot->files[which]);
  options_free(&slot->open->flags);
  free(slot->open);
  slot->open = NULL;
}

static void report(sweep *self, uint32_t row, json_t *object) {
  sweep_output_add(&self->out, row, self->slots[row].open->digest.text, object);
  close_row(self, row);
}

static bool recall(sweep *self, uint32_t row) {
  if (!sweep_output_recall(&self->out, row, self->slots[row].open->digest.text))
    return false;
  close_row(self, row);
  return true;
}

static void report_unusable(sweep *self, uint32_t row, const diagnostic *error) {
  self->slots[row].open->digest = row_case_error_digest(error->message);
  if (!recall(self, row))
    report(self, row, json_failure(error));
}

static const diagnostic *load_error(sweep *self, const open_row *open) {
  EACH_SIDE (which) {
    VECTOR_EACH (warning, &open->files[which]->log.warnings) {
      char *message = diagnostic_describe(warning);
      sweep_output_warn(&self->out, message);
      free(message);
    }
    if (!open->files[which]->is_good)
      return &open->files[which]->log.error;
  }
  return NULL;
}

static bool has_own_checkpoint(const sweep *self, const options *flags) {
  const char *own = flags->engine.checkpoint, *common = self->call->flags.engine.checkpoint;
  return own && (!common || strcmp(own, common) != 0);
}

/* The sweep's --checkpoint is the stem of one file for each row that is split. */
static void name_checkpoint(const sweep *self, open_row *open) {
  master_settings *engine = &open->flags.engine;
  if (engine->checkpoint && !has_own_checkpoint(self, &open->flags))
    engine->checkpoint =
        arena_format(&open->flags.storage, "%s.%s", engine->checkpoint, open->digest.text);
}

/* Only rank 0 writes files. */
static row_plan plan_usable(sweep *self, uint32_t row) {
  open_row *open = self->slots[row].open;
  open->digest = row_case_digest(&open->flags, open->files);
  if (recall(self, row))
    return ROW_SETTLED;
  const bool writes = case_wants_files(&open->flags) || has_own_checkpoint(self, &open->flags);
  name_checkpoint(self, open);
  const char *checkpoint = open->flags.engine.checkpoint;
  return writes || (checkpoint && access(checkpoint, F_OK) == 0) ? ROW_FOR_ALL_WORKERS
                                                                 : ROW_FOR_ONE_WORKER;
}

static bool can_write_files(const sweep *self, uint32_t row, const options *flags,
                            diagnostics *log) {
  const char *const *paths = self->cases->rows.items[row].paths;
  const char *inputs[] = {self->cases->path, paths[LEFT], paths[RIGHT]};
  options with_operands = *flags;
  with_operands.operands = (name_list){inputs, COUNT_OF(inputs), COUNT_OF(inputs)};
  return destinations_check(&with_operands, SCOPE_ROW, log);
}

static row_plan plan(void *context, uint32_t row, double *timeout) {
  sweep *self = context;
  row_slot *slot = &self->slots[row];
  open_row open = {0};
  EACH_SIDE (which)
    if (slot->files[which] != NO_INDEX &&
        !(open.files[which] = loader_peek(self->files, slot->files[which])))
      return ROW_NOT_READY;
  diagnostics log = {0};
  const bool has_flags = row_case_flags(self->cases, row, &self->call->flags, &open.flags, &log) &&
                         can_write_files(self, row, &open.flags, &log);
  const diagnostic *error = has_flags ? load_error(self, &open) : &log.error;
  slot->open = memory_copy(&open, sizeof open);
  *timeout = open.flags.engine.timeout;
  if (error)
    report_unusable(self, row, error);
  diagnostics_free(&log);
  return error ? ROW_SETTLED : plan_usable(self, row);
}

/* Whole rows use workers better than split ones do, so the more rows are left to keep the other
 * workers busy, the larger a row may grow. */
static uint64_t task_limit(const sweep *self, uint32_t row) {
  const uint64_t rounds_left = (self->cases->rows.count - 1 - row) / self->workers->worker_count;
  const uint64_t limit = LEAST_TASK_LIMIT * (1 + rounds_left);
  return limit < MOST_TASK_LIMIT ? limit : MOST_TASK_LIMIT;
}

static void encode(void *context, uint32_t row, bytes *message) {
  const sweep *self = context;
  const open_row *open = self->slots[row].open;
  const bool may_split = self->workers->worker_count > 1 || open->flags.engine.checkpoint;
  sweep_request request = {.row = row,
                           .words = open->flags.case_words,
                           .task_limit = may_split ? task_limit(self, row) : 0,
                           .memory_budget = self->least_budget};
  EACH_SIDE (which) {
    const source *input = &open->files[which]->input;
    request.files[which] = (shipped_file){input->path, input->format, input->text};
  }
  sweep_request_encode(message, &request);
}

static void abandon(void *context, uint32_t row, const char *reason) {
  report(context, row,
         json_pack("{s:s, s:s}", "verdict", verdict_name(VERDICT_UNDECIDED), "reason", reason));
}

static void finish(void *context, uint32_t row, uint32_t worker, byte_view text) {
  sweep *self = context;
  json_t *object = json_loadb((const char *)text.data, text.size, 0, NULL);
  row_result result = row_result_from_json(object);
  if (!result.is_known) {
    json_decref(object);
    abandon(self, row, "its worker sent a malformed result");
    return;
  }
  row_result_free(&result);
  /* The worker's own master took itself for rank 0. */
  json_t *site = json_array_get(json_object_get(json_object_get(object, "stats"), "workers"), 0);
  json_object_set_new(site, "rank", json_integer(self->workers->site(self->workers, worker).rank));
  report(self, row, object);
}

static void remove_checkpoints(const char *path, size_t parser_pairs) {
  unlink(path);
  for (size_t pair = 2; pair <= parser_pairs; pair++) {
    char *numbered = string_format("%s.%zu", path, pair);
    unlink(numbered);
    free(numbered);
  }
}

static json_t *report_with_files(const case_result *result, const options *flags) {
  diagnostics log = {0};
  json_t *object =
      case_write_files(result, flags, &log) ? report_json(result, flags) : json_failure(&log.error);
  diagnostics_free(&log);
  return object;
}

static bool has_generated_checkpoint(const open_row *open) {
  const char *path = open->flags.engine.checkpoint;
  return path && strstr(path, open->digest.text);
}

static void run_split(void *context, uint32_t row) {
  sweep *self = context;
  open_row *open = self->slots[row].open;
  master_settings *engine = &open->flags.engine;
  engine->requests = self->call->flags.engine.requests;
  engine->master_memory = launch_memory_budget(self->call->job);
  engine->on_progress = progress_show_engine;
  engine->progress_context = &self->out.progress;
  const source inputs[2] = {open->files[LEFT]->input, open->files[RIGHT]->input};
  case_result result;
  case_run(inputs, &open->flags, self->workers, &result);
  sweep_output_add(&self->out, row, open->digest.text, report_with_files(&result, &open->flags));
  if (result.outcome <= VERDICT_REFUTED && has_generated_checkpoint(open))
    remove_checkpoints(engine->checkpoint, result.problems.count);
  case_result_free(&result);
  close_row(self, row);
}

static bool carry_on(void *context) {
  return sweep_output_carry_on(&((sweep *)context)->out);
}

static void open_workers(sweep *self) {
  const invocation *call = self->call;
  self->workers = launch_transport(call->job, &sweep_service, call->flags.jobs);
  for (uint32_t worker = 0; worker < self->workers->worker_count; worker++) {
    const uint64_t budget = self->workers->site(self->workers, worker).memory_budget;
    if (!self->least_budget || (budget && budget < self->least_budget))
      self->least_budget = budget;
  }
  char *placement = call->flags.verbose ? launch_describe(call->job) : NULL;
  for (char *rest = placement; rest && *rest;)
    print_line(&call->err, "%s", strsep(&rest, "\n"));
  free(placement);
}

static void run_rows(sweep *self) {
  const uint32_t count = (uint32_t)self->cases->rows.count;
  self->slots = memory_zeroed(count, sizeof *self->slots);
  self->files = loader_new();
  for (uint32_t row = 0; row < count; row++)
    announce_files(self, row);
  loader_start(self->files, launch_core_count(self->call->job));
  open_workers(self);
  const sweep_rows rows = {.row_count = count,
                           .patience = self->call->flags.engine.worker_patience,
                           .context = self,
                           .plan = plan,
                           .encode = encode,
                           .finish = finish,
                           .abandon = abandon,
                           .run_split = run_split,
                           .carry_on = carry_on};
  if (sweep_schedule(&rows, self->workers) == SWEEP_LOST_ALL_WORKERS)
    sweep_output_warn(&self->out, "the sweep ends early, as no worker answers");
  self->workers->close(self->workers);
  for (uint32_t row = 0; row < count; row++)
    if (self->slots[row].open)
      close_row(self, row);
  loader_free(self->files);
  free(self->slots);
}

exit_status sweep_command(invocation *call) {
  manifest cases;
  diagnostics log = {0};
  if (!manifest_read(call->flags.operands.items[0], &cases, &log)) {
    manifest_free(&cases);
    return command_fail(call, &log);
  }
  print_diagnostics(&call->err, &log);
  diagnostics_free(&log);
  sweep self = {.call = call, .cases = &cases};
  if (sweep_output_open(&self.out, call, &cases))
    run_rows(&self);
  const exit_status status = sweep_output_close(&self.out);
  manifest_free(&cases);
  return status;
}

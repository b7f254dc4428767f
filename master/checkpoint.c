#include "master/checkpoint.h"

#include "core/base/file.h"
#include "master/snapshot.h"

#include <errno.h>
#include <sys/stat.h>

#define DEFAULT_INTERVAL_SECONDS 60.0
#define LARGEST_CHECKPOINT_BYTES (UINT64_C(64) << 30)

static void schedule_next(run *self) {
  const double interval = self->settings->checkpoint_every;
  self->next_checkpoint = run_now(self) + (interval > 0 ? interval : DEFAULT_INTERVAL_SECONDS);
}

static bool write_file(run *self, diagnostics *log) {
  bytes contents = {0};
  checkpoint_begin(&contents, &self->identity);
  snapshot_encode(self, &contents);
  checkpoint_end(&contents);
  const bool written = file_write(self->settings->checkpoint, contents.items, contents.count, log);
  VECTOR_FREE(&contents);
  self->result->statistics.checkpoints += written;
  schedule_next(self);
  return written;
}

static bool resume(run *self) {
  const char *path = self->settings->checkpoint;
  bytes contents = {0};
  wire_reader body;
  bool resumed = checkpoint_read(path, LARGEST_CHECKPOINT_BYTES, &contents, self->log) &&
                 checkpoint_open(path, &contents, &self->identity, &body, self->log);
  if (resumed && !snapshot_decode(self, &body))
    resumed = diagnostics_fail(self->log, (position){path, 0, 0},
                               "the checkpoint is damaged: its contents do not fit together");
  VECTOR_FREE(&contents);
  master_statistics *totals = &self->result->statistics;
  totals->resumed = resumed;
  totals->resumed_tasks = totals->tasks;
  totals->resumed_conjuncts = self->known.context_count + self->known.hazards.count;
  schedule_next(self);
  return resumed;
}

void checkpoint_open_run(run *self) {
  const master_settings *settings = self->settings;
  if (!settings->checkpoint)
    return;
  self->identity =
      (checkpoint_identity){problem_digest(self->posed), settings->reach, !settings->no_leaps};
  struct stat status;
  const bool is_absent = stat(settings->checkpoint, &status) != 0 && errno == ENOENT;
  if (!(is_absent ? write_file(self, self->log) : resume(self)))
    run_end(self, VERDICT_ERROR);
}

void checkpoint_save(run *self) {
  if (!self->settings->checkpoint || self->current == STAGE_VACUITY)
    return;
  diagnostics problems = {0};
  const bool written = write_file(self, &problems);
  if (!written && !self->checkpoint_is_failing)
    diagnostics_warn(self->log, (position){self->settings->checkpoint, 0, 0},
                     "%s; the previous checkpoint stands", problems.error.message);
  self->checkpoint_is_failing = !written;
  diagnostics_free(&problems);
}

void checkpoint_save_if_due(run *self) {
  master_requests *requests = self->settings->requests;
  const bool is_requested = requests && atomic_load(&requests->checkpoint) &&
                            atomic_exchange(&requests->checkpoint, false);
  if (self->settings->checkpoint && (is_requested || run_now(self) >= self->next_checkpoint))
    checkpoint_save(self);
}

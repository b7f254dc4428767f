#include "master/run.h"

void run_end(run *self, verdict outcome) {
  if (!self->has_ended)
    self->result->outcome = outcome;
  self->has_ended = true;
}

void run_give_up(run *self, const char *format, ...) {
  if (self->has_ended)
    return;
  va_list arguments;
  va_start(arguments, format);
  self->result->reason = string_vformat(format, arguments);
  va_end(arguments);
  run_end(self, VERDICT_UNDECIDED);
}

void run_out_of_memory(run *self, int rank, uint64_t needed_bytes, uint64_t budget_bytes) {
  self->result->out_of_memory |= !self->has_ended && self->current != STAGE_VACUITY;
  const double mebibyte = 1 << 20;
  run_give_up(self, "out of memory: rank %d needs at least %.1f MiB, and its budget is %.1f MiB",
              rank, (double)needed_bytes / mebibyte, (double)budget_bytes / mebibyte);
}

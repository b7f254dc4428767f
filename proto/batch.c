#include "proto/batch.h"

enum { MESSAGE_BATCH = 1, MESSAGE_REPLY, FIRST_FOREIGN_MESSAGE = 32 };

void batch_header_encode(bytes *out, const batch_header *header) {
  wire_put_uint(out, MESSAGE_BATCH);
  wire_put_uint(out, header->job);
  wire_put_uint(out, header->number);
  wire_put_uint(out, header->epoch);
  wire_put_uint(out, header->task_count);
  wire_put_double(out, header->seconds_left);
  wire_put_bool(out, header->has_setup);
  wire_put_bool(out, header->spares_solver);
}

batch_header batch_header_decode(wire_reader *in) {
  wire_require(in, wire_get_uint(in) == MESSAGE_BATCH);
  batch_header header = {.job = wire_get_uint(in)};
  header.number = wire_get_uint(in);
  header.epoch = wire_get_u32(in);
  header.task_count = wire_get_u32(in);
  header.seconds_left = wire_get_double(in);
  header.has_setup = wire_get_bool(in);
  header.spares_solver = wire_get_bool(in);
  return header;
}

void job_setup_encode(bytes *out, const job_setup *setup) {
  wire_put_bool(out, setup->options.follows_guards);
  wire_put_bool(out, setup->options.leaps);
  wire_put_uint(out, setup->options.limits.bdd_steps);
  wire_put_uint(out, setup->options.limits.elimination_rounds);
  wire_put_uint(out, setup->options.limits.widening_delay);
  wire_put_string(out, setup->solver_command);
  wire_put_uint(out, setup->memory);
  wire_put_uint(out, setup->rank_workers);
}

job_setup job_setup_decode(wire_reader *in, arena *strings) {
  job_setup setup = {.options.follows_guards = wire_get_bool(in)};
  setup.options.leaps = wire_get_bool(in);
  setup.options.limits.bdd_steps = wire_get_u32(in);
  setup.options.limits.elimination_rounds = wire_get_u32(in);
  setup.options.limits.widening_delay = wire_get_u32(in);
  setup.solver_command = wire_get_string(in, strings);
  setup.memory = wire_get_uint(in);
  setup.rank_workers = wire_get_u32(in);
  wire_require(in, setup.rank_workers > 0);
  return setup;
}

void reply_header_encode(bytes *out, const reply_header *header) {
  wire_put_uint(out, MESSAGE_REPLY);
  wire_put_uint(out, header->job);
  wire_put_uint(out, header->number);
  wire_put_uint(out, header->status);
  wire_put_string(out, header->reason);
  wire_put_bool(out, header->dropped_state);
  wire_put_uint(out, header->queries);
  wire_put_uint(out, header->solver_queries);
  wire_put_uint(out, header->solver_retries);
  wire_put_uint(out, header->resident_bytes);
  wire_put_uint(out, header->peak_bytes);
  wire_put_double(out, header->cpu_seconds);
}

reply_header reply_header_decode(wire_reader *in, arena *strings) {
  wire_require(in, wire_get_uint(in) == MESSAGE_REPLY);
  reply_header header = {.job = wire_get_uint(in)};
  header.number = wire_get_uint(in);
  header.status = wire_get_below(in, BATCH_STATUS_COUNT);
  header.reason = wire_get_string(in, strings);
  header.dropped_state = wire_get_bool(in);
  header.queries = wire_get_uint(in);
  header.solver_queries = wire_get_uint(in);
  header.solver_retries = wire_get_uint(in);
  header.resident_bytes = wire_get_uint(in);
  header.peak_bytes = wire_get_uint(in);
  header.cpu_seconds = wire_get_double(in);
  wire_require(in, header.cpu_seconds >= 0);
  return header;
}

bool message_is_foreign(const bytes *message) {
  wire_reader in = wire_read(message->items, message->count);
  return wire_get_uint(&in) >= FIRST_FOREIGN_MESSAGE;
}

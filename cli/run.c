/* leapwise run PARSER */
#include "cli/assignments.h"
#include "cli/capture.h"
#include "cli/command.h"
#include "cli/packet_text.h"
#include "cli/report/path.h"
#include "cli/report/store.h"
#include "frontend/text.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_STATES_IN_A_LINE = 16 };

typedef struct {
  const invocation *call;
  const automaton *parser;
  value_list cells;
  uint64_t packet_count;
} runner;

static void print_object(const runner *self, const path *way, final_store *store) {
  json_t *object = path_json(way);
  json_object_set_new(object, "store", store_json(store));
  json_t *members = store_members_json(store);
  if (json_object_size(members))
    json_object_set(object, "members", members);
  json_decref(members);
  json_print_line(self->call->out.stream, object);
  json_decref(object);
}

static void print_outcome(const runner *self, const path *way, const packet *input) {
  const printer *out = &self->call->out;
  char *ending = path_ending(way);
  if (self->call->flags.pcap)
    print_text(out, "%" PRIu64 " ", self->packet_count);
  print_styled(out, way->run->accepted ? STYLE_GOOD : STYLE_BAD, "%s", ending);
  print_text(out, " after %" PRIu64 " of %" PRIu64 " bit%s", way->run->consumed, input->bit_count,
             plural(input->bit_count));
  free(ending);
}

static void print_in_a_line(const printer *out, const path *way, final_store *store) {
  print_text(out, ":");
  for (size_t i = 0; i < way->visits.count; i++)
    if (i < MAX_STATES_IN_A_LINE || i + 1 == way->visits.count)
      print_text(out, " %s", way->visits.items[i].at->name);
    else if (i == MAX_STATES_IN_A_LINE)
      print_text(out, " ...");
  char *headers = store_valid_headers(store);
  print_line(out, "%s%s", *headers ? "; valid: " : "", headers);
  free(headers);
}

static void print_in_full(const printer *out, const path *way, final_store *store, bool whole) {
  print_newline(out);
  print_newline(out);
  path_print(out, way, SIZE_MAX, whole);
  if (way->parser->fields.count)
    print_newline(out);
  store_print(out, store, whole);
}

static bool run_packet(void *context, const packet *input) {
  runner *self = context;
  const options *flags = &self->call->flags;
  const printer *out = &self->call->out;
  self->packet_count++;
  trace run;
  interpreter_run(self->parser, input, &self->cells, &run);
  path way = path_of(self->parser, &run, false);
  final_store store = store_open(self->parser, &run);
  if (flags->json) {
    print_object(self, &way, &store);
  } else {
    print_outcome(self, &way, input);
    if (flags->pcap && !flags->verbose)
      print_in_a_line(out, &way, &store);
    else
      print_in_full(out, &way, &store, flags->verbose);
  }
  store_close(&store);
  path_free(&way);
  trace_free(&run);
  return !ferror(out->stream);
}

static bool read_typed_packet(const options *flags, packet *input, diagnostics *log) {
  const char *given = flags->hex ? flags->hex : flags->bits;
  const bool is_piped = strcmp(given, "-") == 0;
  char *text = is_piped ? text_read("/dev/stdin", log) : string_copy(given);
  const bool read = text && (flags->hex ? packet_read_hex("--hex", text, input, log)
                                        : packet_read_bits("--bits", text, input, log));
  if (read && is_piped && !input->bit_count)
    diagnostics_warn(log, NO_POSITION, "standard input holds no digits, so the packet is empty");
  free(text);
  return read;
}

static bool run_typed_packet(runner *self, diagnostics *log) {
  packet input = {0};
  if (!read_typed_packet(&self->call->flags, &input, log))
    return false;
  if (self->parser->whole_bytes && input.bit_count % 8)
    diagnostics_warn(log, NO_POSITION, "the packet ends inside a byte, which no real one does");
  run_packet(self, &input);
  VECTOR_FREE(&input.data);
  return true;
}

static bool run_first_parser(const invocation *call, const automaton_list *parsers,
                             diagnostics *log) {
  const options *flags = &call->flags;
  runner self = {.call = call, .parser = &parsers->items[0]};
  if (parsers->count > 1)
    diagnostics_warn(log, (position){self.parser->file, 0, 0},
                     "of its %zu parsers, this is the first, %s; --parser chooses another",
                     parsers->count, self.parser->name);
  const bool done = assignments_apply(self.parser, &flags->assignments, &self.cells, log) &&
                    (flags->pcap ? capture_read(flags->pcap, run_packet, &self, log)
                                 : run_typed_packet(&self, log));
  value_list_free(&self.cells);
  return done;
}

exit_status run_command(invocation *call) {
  const options *flags = &call->flags;
  if ((flags->hex != NULL) + (flags->bits != NULL) + (flags->pcap != NULL) == 1)
    return command_on_parsers(call, run_first_parser);
  diagnostics log = {0};
  diagnostics_set_error(&log, NO_POSITION, "run needs exactly one of --hex, --bits and --pcap");
  return command_fail(call, &log);
}

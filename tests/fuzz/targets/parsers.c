/* The front ends. A parser that is accepted must run, and must pose against itself. */
#include "frontend/p4/p4.h"
#include "frontend/p4/preprocess/preprocess.h"
#include "frontend/p4a/p4a.h"
#include "frontend/parsergen/parsergen.h"
#include "frontend/text.h"
#include "tests/fuzz/targets/target.h"

#include <assert.h>
#include <string.h>

enum { PACKET_BYTES = 64 };

static void run_on_own_text(const automaton *parser, const char *text) {
  const size_t length = strlen(text), size = length < PACKET_BYTES ? length : PACKET_BYTES;
  packet input = {.bit_count = 8 * size};
  bytes_append(&input.data, text + length - size, size);
  trace run;
  interpreter_run(parser, &input, NULL, &run);
  assert(run.consumed <= input.bit_count && !(run.accepted && run.ran_short));
  trace_free(&run);
  VECTOR_FREE(&input.data);
}

static void pose_against_itself(const source *input) {
  diagnostics log = {0};
  problem_list problems = {0};
  const bool posed = frontend_pose((source[2]){*input, *input}, (read_options[2]){0},
                                   &(property_options){.outputs = true}, &problems, &log);
  VECTOR_EACH (task, &problems) {
    assert(!posed || problem_well_formed(task));
    problem_free(task);
  }
  VECTOR_FREE(&problems);
  fuzz_conclude(posed, &log);
}

static bool read_parsers(parser_format format, const char *prelude, byte_view input) {
  diagnostics log = {0};
  char *text = text_decode("test", input.data, input.size, &log);
  if (!text)
    return fuzz_conclude(false, &log);
  (void)(p4a_recognises(text) + table_recognises(text) + graph_recognises(text) +
         p4_recognises(text));
  source whole = {string_copy("test"), format, string_format("%s%s", prelude, text)};
  automaton_list parsers = {0};
  const bool accepted = frontend_read(&whole, &(read_options){0}, &parsers, &log);
  VECTOR_EACH (parser, &parsers) {
    assert(automaton_well_formed(parser));
    run_on_own_text(parser, text);
    automaton_free(parser);
  }
  if (accepted)
    pose_against_itself(&whole);
  VECTOR_FREE(&parsers);
  source_free(&whole);
  free(text);
  return fuzz_conclude(accepted, &log);
}

static bool read_p4a(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  return read_parsers(FORMAT_P4A, "", input);
}

static bool read_graph(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  return read_parsers(FORMAT_PARSE_GRAPH, "", input);
}

static bool read_table(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  return read_parsers(FORMAT_TCAM, "", input);
}

static bool read_p4(const fuzz_bench *bench, byte_view input) {
  const char *prelude = bench->preludes[fuzz_take_choice(&input, FUZZ_PRELUDES)];
  return read_parsers(FORMAT_P4, prelude, input);
}

/* Without a slash in any directive, an include cannot lead out of the scratch folder. */
static bool may_leave_folder(byte_view file) {
  diagnostics log = {0};
  char *text = text_decode("test", file.data, file.size, &log);
  char *blanked = text ? p4_blank_comments("test", text, &log) : NULL;
  bool has_slash = false;
  for (const char *at = blanked; at && !has_slash && (at = strchr(at, '#')); at++)
    has_slash = at[strcspn(at, "/\n")] == '/';
  free(blanked);
  free(text);
  diagnostics_free(&log);
  return has_slash;
}

/* The pieces are the program, the file "headers.p4" beside it, and the value of a -D flag. */
static bool preprocess_p4(const fuzz_bench *bench, byte_view input) {
  const byte_view program = fuzz_take_piece(&input), included = fuzz_take_piece(&input);
  if (may_leave_folder(program) || may_leave_folder(included))
    return false;
  char *definition = fuzz_take_string(&input);
  char *path = fuzz_bench_write(bench, "main.p4", program);
  free(fuzz_bench_write(bench, "headers.p4", included));
  const load_options flags = {.definitions = {(const char *[]){definition}, *definition != 0, 1}};
  diagnostics log = {0};
  source loaded = {0};
  const bool accepted = source_load(path, &flags, &loaded, &log);
  source_free(&loaded);
  free(path);
  free(definition);
  return fuzz_conclude(accepted, &log);
}

const fuzz_target parser_targets[] = {
    {"p4a", read_p4a, NULL}, {"graph", read_graph, NULL},         {"table", read_table, NULL},
    {"p4", read_p4, NULL},   {"preprocess", preprocess_p4, NULL}, {0},
};

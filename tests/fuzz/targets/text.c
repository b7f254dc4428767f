/* The readers of text that is not a parser. */
#include "frontend/text.h"

#include "cli/assignments.h"
#include "cli/options.h"
#include "cli/packet_text.h"
#include "cli/sweep/journal.h"
#include "core/base/words.h"
#include "frontend/formula.h"
#include "tests/fuzz/targets/target.h"
#include "worker/solver/reply.h"

#include <assert.h>
#include <string.h>

static bool decode_text(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  diagnostics log = {0};
  char *text = text_decode("test", input.data, input.size, &log);
  const bool accepted = text != NULL;
  if (accepted) {
    json_t *as_utf8 = json_string(text);
    assert(as_utf8 && !strchr(text, '\r'));
    json_decref(as_utf8);
  }
  free(text);
  return fuzz_conclude(accepted, &log);
}

static bool read_formula(const fuzz_bench *bench, byte_view input) {
  problem task = fuzz_take_choice(&input, 2) ? bench->mixed : bench->problems[3];
  task.exprs = (expr_pool){0}; /* The rest stays the bench's. */
  task.names = (arena){0};
  assert(!task.requirements.items && task.assumption == NO_EXPR);
  char *text = fuzz_take_string(&input);
  diagnostics log = {0};
  index_list conjuncts = {0};
  const bool accepted =
      formula_parse(&task, &(formula_source){"--ensure", text, {true, true}}, &conjuncts, &log);
  VECTOR_EACH (conjunct, &conjuncts)
    VECTOR_PUSH(&task.requirements, (requirement){text, *conjunct, {NO_INDEX, NO_INDEX}});
  assert(!accepted || problem_well_formed(&task));
  VECTOR_FREE(&conjuncts);
  free(text);
  VECTOR_FREE(&task.requirements);
  expr_pool_free(&task.exprs);
  arena_free(&task.names);
  return fuzz_conclude(accepted, &log);
}

static bool read_manifest(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  diagnostics log = {0};
  char *text = text_decode("test", input.data, input.size, &log);
  manifest cases = {0};
  const bool accepted = text && manifest_parse("folder/test", text, &cases, &log);
  VECTOR_EACH (row, &cases.rows)
    assert(row->name && (row->fault || (*row->paths[LEFT] && *row->paths[RIGHT])));
  manifest_free(&cases);
  free(text);
  return fuzz_conclude(accepted, &log);
}

/* The flags that are passed on to another rank must mean the same there. */
static bool parse_flags(const name_list *words) {
  const option_origin row = {.scope = SCOPE_ROW};
  options flags = {0}, again = {0};
  diagnostics log = {0};
  const bool accepted = options_parse(&flags, &row, words->items, words->count, &log);
  const name_list *passed_on = &flags.case_words;
  if (accepted && options_parse(&again, &row, passed_on->items, passed_on->count, &log))
    assert(again.case_words.count == passed_on->count);
  options_free(&flags);
  options_free(&again);
  return fuzz_conclude(accepted, &log);
}

static bool split_words(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  char *text = fuzz_take_string(&input);
  arena storage = {0};
  name_list words = {0};
  const char *why_not = NULL;
  const bool is_split = words_split(text, &storage, &words, &why_not);
  assert(is_split || (why_not && !words.count));
  const bool accepted = is_split && parse_flags(&words);
  VECTOR_FREE(&words);
  arena_free(&storage);
  free(text);
  return accepted;
}

static bool read_packet(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  const bool is_bits = fuzz_take_choice(&input, 2);
  __typeof__(packet_read_hex) *const read = is_bits ? packet_read_bits : packet_read_hex;
  char *text = fuzz_take_string(&input);
  diagnostics log = {0};
  packet first = {0}, second = {0};
  const bool accepted = read("test", text, &first, &log);
  char *printed = is_bits ? packet_bits(&first) : packet_hex(&first);
  if (accepted && read("test", printed, &second, &log))
    assert(first.bit_count == second.bit_count &&
           (!first.bit_count || !memcmp(first.data.items, second.data.items, first.data.count)));
  VECTOR_FREE(&first.data);
  VECTOR_FREE(&second.data);
  free(printed);
  free(text);
  return fuzz_conclude(accepted, &log);
}

static bool read_assignment(const fuzz_bench *bench, byte_view input) {
  const automaton *parser = &bench->problems[2].parsers[LEFT];
  char *text = fuzz_take_string(&input);
  diagnostics log = {0};
  value_list cells = {0};
  const bool accepted =
      assignments_apply(parser, &(name_list){(const char *[]){text}, 1, 1}, &cells, &log);
  for (size_t i = 0; accepted && i < cells.count; i++)
    assert(mpz_sgn(&cells.items[i]) >= 0 &&
           mpz_sizeinbase(&cells.items[i], 2) <= parser->cells.items[i].width);
  value_list_free(&cells);
  free(text);
  return fuzz_conclude(accepted, &log);
}

static bool open_results(const char *path, size_t *count) {
  diagnostics log = {0};
  journal results;
  const bool accepted = journal_open(&results, path, NULL, &log);
  row_result found = journal_find(&results, "differs", "0");
  row_result_free(&found);
  *count = results.results.count;
  journal_close(&results);
  return fuzz_conclude(accepted, &log);
}

/* Opening may mend the last line, and must leave a file that reads the same. */
static bool read_results(const fuzz_bench *bench, byte_view input) {
  char *path = fuzz_bench_write(bench, "results", input);
  size_t counts[2];
  const bool accepted = open_results(path, &counts[0]), again = open_results(path, &counts[1]);
  assert(accepted == again && counts[0] == counts[1]);
  free(path);
  return accepted;
}

static bool read_solver_reply(const fuzz_bench *bench, byte_view input) {
  (void)bench;
  const expr_node symbol = {.op = EXPR_VARIABLE, .width = 8, .index = 1};
  char *text = fuzz_take_string(&input);
  reply_reader reply = {text};
  mpz_t value;
  mpz_init(value);
  const bool is_open = reply_take(&reply, "(");
  while (reply_take_value(&reply, &symbol, value))
    assert(mpz_sgn(value) >= 0 && mpz_cmp_ui(value, UINT8_MAX) <= 0);
  const bool accepted = is_open && reply_take(&reply, ")") && reply_is_over(&reply);
  mpz_clear(value);
  free(text);
  return accepted;
}

const fuzz_target text_targets[] = {
    {"text", decode_text, NULL},
    {"formula", read_formula, NULL},
    {"manifest", read_manifest, NULL},
    {"words", split_words, NULL},
    {"packet", read_packet, NULL},
    {"assignment", read_assignment, NULL},
    {"results", read_results, NULL},
    {"solver_reply", read_solver_reply, NULL},
    {0},
};

/* The fields here are constants, so each formula has a value that the test can state. */
#include "frontend/formula.h"
#include "tests/support/written.h"

#include <string.h>

static field *add_field(automaton *parser, const char *name, uint32_t width, uint64_t value) {
  VECTOR_PUSH(&parser->fields, (field){.name = name,
                                       .value = expr_number(&parser->exprs, width, value),
                                       .valid = NO_EXPR,
                                       .length = NO_EXPR});
  return &VECTOR_LAST(&parser->fields);
}

static void add_header(automaton *parser, const char *name, bool is_valid, uint64_t value) {
  field *validity =
      add_field(parser, arena_format(&parser->names, "%s.isValid()", name), 1, is_valid);
  validity->kind = FIELD_VALIDITY;
  const expr valid = validity->value;
  add_field(parser, arena_format(&parser->names, "%s.id", name), 8, value)->valid = valid;
}

static void add_enum(automaton *parser, const char *name, uint64_t red, uint64_t value) {
  field *colour = add_field(parser, name, 2, value);
  colour->kind = FIELD_ENUM;
  VECTOR_PUSH(&colour->members, (enum_member){"Red", red});
  VECTOR_PUSH(&colour->members, (enum_member){"Green", 1 - red});
}

static void add_varbit(automaton *parser, const char *name, uint32_t width, uint64_t value,
                       uint64_t length) {
  field *added = add_field(parser, name, width, value);
  added->kind = FIELD_VARBIT;
  added->length = expr_number(&parser->exprs, width, length);
}

static int set_up(void **context) {
  problem task = problem_empty();
  automaton *p4a = &task.parsers[LEFT], *p4 = &task.parsers[RIGHT];
  p4a->format = FORMAT_P4A;
  add_field(p4a, "eth", 16, 0x86dd);
  add_field(p4a, "ten", 4, 10);
  p4->format = FORMAT_P4;
  field *type = add_field(p4, "hdr.eth.type", 16, 0x86dd);
  VECTOR_PUSH(&type->aliases, "hdr._eth_type0");
  add_field(p4, "ten", 4, 10);
  add_field(p4, "minus", 8, 0xfe)->is_signed = true;
  add_header(p4, "hdr.tag[0]", true, 7);
  add_header(p4, "hdr.tag[1]", false, 8);
  add_header(p4, "hdr.tag[2]", false, 9);
  add_header(p4, "hdr.seven", true, 7);
  add_header(p4, "hdr.eight", true, 8);
  add_enum(p4, "red", 0, 0);
  add_enum(p4, "recoded_red", 1, 1);
  add_enum(p4, "recoded_green", 1, 0);
  add_varbit(p4, "a0", 8, 0xa0, 8);
  add_varbit(p4, "roomy_a0", 16, 0xa000, 8);
  add_varbit(p4, "a", 8, 0xa0, 4);
  *context = memory_copy(&task, sizeof task);
  return 0;
}

static int tear_down(void **context) {
  problem_free(*context);
  free(*context);
  return 0;
}

/* Borrows the problem's pool as that of a parser that has run. */
static bool value_of(const problem *task, expr formula) {
  return written_value_after(&(automaton){.exprs = task->exprs}, &(trace){0}, formula);
}

static index_list conjuncts_of(problem *task, const char *text) {
  index_list conjuncts = {0};
  diagnostics log = {0};
  if (!formula_parse(task, &(formula_source){"--ensure", text, {true, true}}, &conjuncts, &log))
    fail_msg("%s\ngave %s", text, log.error.message);
  return conjuncts;
}

static void expect_true(problem *task, const char *text) {
  index_list conjuncts = conjuncts_of(task, text);
  assert_true(conjuncts.count > 0);
  VECTOR_EACH (conjunct, &conjuncts)
    if (!value_of(task, *conjunct))
      fail_msg("part %td is false in: %s", conjunct - conjuncts.items + 1, text);
  VECTOR_FREE(&conjuncts);
}

static void slices_follow_their_file(void **task) {
  expect_true(*task, "left.eth[0:7] == 0x86 && right.hdr.eth.type[7:0] == 0xdd");
  expect_true(*task, "left.eth[8:15][0:3] == right.hdr.eth.type[7:0][7:4]");
  expect_true(*task, "(left.ten ++ 0xf)[2:5] == 0b1011 && (right.ten ++ 0b1)[2:0] == 5");
}

static void literals_are_read_as_either_format_writes_them(void **task) {
  expect_true(*task, "left.ten == 10 && left.ten == 1010 && left.eth[1:4] == 0000");
  expect_true(*task, "left.eth[2:5] == 0001 && right.ten == 0010 && left.ten ++ 11 == 43");
  expect_true(*task, "right.ten == 4w10 && right.ten == 0o12 && right.ten == 0d10");
  expect_true(*task, "0x0_86DD == left.eth && right.ten == 4w0b10_10 && right.ten == 2 * 7 - 4");
}

static void operators_bind_as_in_p4(void **task) {
  expect_true(*task, "right.ten & 3 == 2 && right.ten | 1 ^ 3 & 2 == 11");
  expect_true(*task, "right.ten + 2 * 4 == 2 && right.ten - 3 - 2 == 5 && -right.ten == 6");
  expect_true(*task, "right.ten >> 1 + 1 == 2 && right.ten << 16 == 0 && ~right.ten == 5");
  expect_true(*task,
              "(true || false && false) && (false ==> false ==> false) && !(true ==> false)");
  expect_true(*task, "(false && false ==> false) && (right.ten > 3 ? left.ten : 0) == 10");
  expect_true(*task, "right.ten <= 10 && right.ten >= 10 && right.ten < 11 && !(right.ten > 10)");
  expect_true(*task, "right.ten != 9 && (bit<16>) right.ten < left.eth && !(right.ten <= 9)");
}

static void signed_fields_keep_their_sign(void **task) {
  expect_true(*task, "right.minus == -2 && right.minus < 0 && right.minus == 0xfe");
  expect_true(*task, "right.minus >> 1 == -1 && right.minus[7:0] > 0 && right.minus > -128");
  expect_true(*task, "(int<16>) right.minus == -2 && right.minus < 8s1");
}

static void p4_names_resolve(void **task) {
  expect_true(*task, "right.hdr.tag[0].isValid() && !right.hdr.tag[ 01 ].isValid ( )");
  expect_true(*task, "right.hdr.tag[2].id == 9 && right.hdr._eth_type0 == left.eth");
}

static void enums_compare_by_member(void **task) {
  expect_true(*task, "right.red == Colour.Red && Colour.Green != right.red");
  expect_true(*task, "right.red == right.recoded_red && right.red != right.recoded_green");
}

static void headers_and_varbits_compare_whole(void **task) {
  expect_true(*task, "right.hdr.tag[0] == right.hdr.seven && right.hdr.seven != right.hdr.eight");
  expect_true(*task, "right.hdr.tag[1] == right.hdr.tag[2] && right.hdr.tag[1] != right.hdr.eight");
  expect_true(*task, "right.a0 == right.roomy_a0 && right.a0 != right.a");
}

static void conjuncts_are_split(void **task) {
  index_list conjuncts = conjuncts_of(*task, "true && (false && true) && (true || true && true)");
  assert_int_equal(conjuncts.count, 4);
  assert_false(value_of(*task, conjuncts.items[1]));
  VECTOR_FREE(&conjuncts);
}

static void expect_fault(problem *task, const written_fault *fault, bool may_name_right) {
  index_list conjuncts = {0};
  diagnostics log = {0};
  const formula_source formula = {"--flag", fault->text, {true, may_name_right}};
  assert_false(formula_parse(task, &formula, &conjuncts, &log));
  written_expect_error(&log, fault);
  assert_string_equal(log.error.file, "--flag");
  const char *last_line = strrchr(fault->text, '\n');
  assert_string_equal(log.error.source_line, last_line ? last_line + 1 : fault->text);
  diagnostics_free(&log);
}

static void faults_are_reported_where_they_are(void **task) {
  static const written_fault faults[] = {
      {"", 1, 1, "the text ends"},
      {"true &&\n left.eht == 0", 2, 2, "did you mean 'left.eth'?"},
      {"right.hdr.tag[0].isValid", 1, 1, "did you mean 'right.hdr.tag[0].isValid()'?"},
      {"0 == eth", 1, 6, "start with 'left.' or 'right.'"},
      {"left.eth = 0", 1, 10, "equality is '=='"},
      {"left.eth == 0 0", 1, 15, "expected an operator"},
      {"left.eth", 1, 1, "expected a condition"},
      {"left.eth == left.ten", 1, 10, "bit<16> and bit<4>"},
      {"right.minus == left.eth[0:7]", 1, 13, "int<8> and bit<8>"},
      {"left.ten == 16", 1, 13, "16 does not fit bit<4>"},
      {"left.ten == -1", 1, 14, "does not fit bit<4>"},
      {"right.ten == 1010", 1, 14, "does not fit"},
      {"right.minus < 128", 1, 15, "does not fit int<8>"},
      {"left.eth == 0010", 1, 13, "looks binary"},
      {"left.ten ++ 5 == 0", 1, 13, "no width"},
      {"left.ten == 0xg", 1, 13, "not a number"},
      {"left.ten == 0w0", 1, 13, "a width is from 1"},
      {"left.eth[7:0] == 0", 1, 9, "[first:last]"},
      {"right.ten[0:3] == 0", 1, 10, "[high:low]"},
      {"right.ten[4:0] == 0", 1, 10, "bits 0 to 3"},
      {"right.red == Colour.Gren", 1, 14, "did you mean 'Green'?"},
      {"right.red == 0", 1, 14, "holds no number"},
      {"right.hdr.seven == 0", 1, 1, "not a field"},
      {"right.hdr.seven == right.hdr.eth", 1, 17, "the same fields"}};
  for (size_t i = 0; i < COUNT_OF(faults); i++)
    expect_fault(*task, &faults[i], true);
  expect_fault(*task, &(written_fault){"right.ten == 0", 1, 1, "cannot name the right"}, false);
  char deep[10000] = {0};
  memset(deep, '(', sizeof deep - 1);
  expect_fault(*task, &(written_fault){deep, 1, 201, "nested more than"}, true);
}

static void names_in_a_parse_graph_may_have_dashes(void **unused) {
  (void)unused;
  problem task = problem_empty();
  task.parsers[LEFT].format = FORMAT_PARSE_GRAPH;
  add_field(&task.parsers[LEFT], "ieee802-1q.vlan-id", 12, 5);
  expect_true(&task, "left.ieee802-1q.vlan-id - 1 == 4");
  problem_free(&task);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(slices_follow_their_file),
      cmocka_unit_test(literals_are_read_as_either_format_writes_them),
      cmocka_unit_test(operators_bind_as_in_p4),
      cmocka_unit_test(signed_fields_keep_their_sign),
      cmocka_unit_test(p4_names_resolve),
      cmocka_unit_test(enums_compare_by_member),
      cmocka_unit_test(headers_and_varbits_compare_whole),
      cmocka_unit_test(conjuncts_are_split),
      cmocka_unit_test(faults_are_reported_where_they_are),
      cmocka_unit_test(names_in_a_parse_graph_may_have_dashes)};
  return cmocka_run_group_tests(tests, set_up, tear_down);
}

/* Recursive descent over .p4a. No word is reserved: what follows a keyword tells it from a name. */
#include "frontend/p4a/syntax.h"

#include <inttypes.h>

static void skip_semicolons(scanner *in) {
  while (scanner_skip(in, ";"))
    continue;
}

static bool parse_concatenation(scanner *in, p4a_file *file);

static bool parse_primary(scanner *in, p4a_file *file) {
  if (scanner_skip(in, "(")) {
    if (!scanner_descend(in) || !parse_concatenation(in, file))
      return false;
    scanner_ascend(in);
    return scanner_expect(in, ")");
  }
  if (in->current.kind != LEXEME_NAME && in->current.kind != LEXEME_NUMBER)
    return scanner_expected(in, "a header or a literal");
  const p4a_term_kind kind = in->current.kind == LEXEME_NAME ? P4A_HEADER : P4A_LITERAL;
  VECTOR_PUSH(&file->terms, (p4a_term){.kind = kind, .word = scanner_take(in)});
  return true;
}

static bool parse_slice(scanner *in, p4a_file *file) {
  p4a_term slice = {.kind = P4A_SLICE, .word = scanner_take(in)};
  if (!scanner_decimal(in, "a bit number", UINT32_MAX, &slice.first_bit) ||
      !scanner_expect(in, ":") ||
      !scanner_decimal(in, "a bit number", UINT32_MAX, &slice.last_bit) || !scanner_expect(in, "]"))
    return false;
  if (slice.first_bit > slice.last_bit)
    return diagnostics_fail(in->log, slice.word.where,
                            "a .p4a slice is [first:last], where bit 0 is the first on the wire");
  VECTOR_PUSH(&file->terms, slice);
  return true;
}

static bool parse_operand(scanner *in, p4a_file *file) {
  bool parsed = parse_primary(in, file);
  while (parsed && scanner_at(in, "["))
    parsed = parse_slice(in, file);
  return parsed;
}

static bool parse_concatenation(scanner *in, p4a_file *file) {
  if (!parse_operand(in, file))
    return false;
  while (scanner_at(in, "++")) {
    const lexeme word = scanner_take(in);
    if (!parse_operand(in, file))
      return false;
    VECTOR_PUSH(&file->terms, (p4a_term){.kind = P4A_CONCAT, .word = word});
  }
  return true;
}

static bool parse_expression(scanner *in, p4a_file *file, p4a_span *terms) {
  terms->first = file->terms.count;
  const bool parsed = parse_concatenation(in, file);
  terms->end = file->terms.count;
  return parsed;
}

/* NAME, the separator and a width, as in an extract and in a declaration. */
static bool parse_sized_header(scanner *in, p4a_file *file, const char *separator, lexeme *name) {
  if (!scanner_name(in, "a header's name", name) || !scanner_expect(in, separator))
    return false;
  const position where = in->current.where;
  uint32_t width;
  if (!scanner_decimal(in, "a width in bits", EXPR_MAX_WIDTH, &width))
    return false;
  if (!width)
    return diagnostics_fail(in->log, where, "a header has at least one bit");
  const uint32_t number = interner_add(&file->header_names, name->text, name->length);
  if (number == file->headers.count)
    VECTOR_PUSH(&file->headers, (p4a_header){name->where, width});
  const p4a_header *known = &file->headers.items[number];
  return known->width == width ||
         diagnostics_fail(in->log, where,
                          "header '%.*s' has %" PRIu32 " bits here but %" PRIu32 " at line %" PRIu32
                          "; a header has one width",
                          LEXEME_SHOWN(*name), width, known->width, known->where.line);
}

static bool at_assignment(const scanner *in) {
  return scanner_second_is(in, ":=") || scanner_second_is(in, "<");
}

static bool parse_statement(scanner *in, p4a_file *file, p4a_statement *statement) {
  if (in->current.kind == LEXEME_NAME && at_assignment(in)) {
    statement->header = scanner_take(in);
    return (scanner_skip(in, ":=") || (scanner_skip(in, "<") && scanner_expect(in, "-"))) &&
           parse_expression(in, file, &statement->value);
  }
  if (scanner_skip(in, "extract"))
    return scanner_expect(in, "(") && parse_sized_header(in, file, ",", &statement->header) &&
           scanner_expect(in, ")");
  return scanner_expected(in, "extract, an assignment with ':=', select or goto");
}

static bool parse_statements(scanner *in, p4a_file *file, const lexeme *state_name) {
  bool extracts = false;
  while (!(scanner_at(in, "goto") || scanner_at(in, "select")) || at_assignment(in)) {
    p4a_statement statement = {0};
    if (!parse_statement(in, file, &statement))
      return false;
    extracts |= statement.value.first == statement.value.end;
    VECTOR_PUSH(&file->statements, statement);
    skip_semicolons(in);
  }
  return extracts ||
         diagnostics_fail(in->log, state_name->where,
                          "state '%.*s' has no extract; every state must consume some bits",
                          LEXEME_SHOWN(*state_name));
}

static bool parse_pattern(scanner *in, p4a_file *file) {
  if (in->current.kind != LEXEME_NUMBER && !scanner_at(in, "_"))
    return scanner_expected(in, "a literal or '_'");
  VECTOR_PUSH(&file->patterns, scanner_take(in));
  return true;
}

static bool parse_patterns(scanner *in, p4a_file *file, size_t key_count) {
  if (scanner_skip(in, "_"))
    return true;
  const position where = in->current.where;
  const size_t first = file->patterns.count;
  const bool is_tuple = scanner_skip(in, "(");
  do {
    if (!parse_pattern(in, file))
      return false;
  } while (is_tuple && scanner_skip(in, ","));
  if (is_tuple && !scanner_expect(in, ")"))
    return false;
  const size_t count = file->patterns.count - first;
  return count == key_count ||
         diagnostics_fail(in->log, where,
                          "this case has %zu pattern%s, but the select has %zu key%s", count,
                          count == 1 ? "" : "s", key_count, key_count == 1 ? "" : "s");
}

static bool parse_target(scanner *in, p4a_file *file, position where, size_t first_pattern) {
  p4a_case choice = {.where = where, .patterns = {first_pattern, file->patterns.count}};
  scanner_skip(in, "goto");
  if (!scanner_name(in, "a state's name, accept or reject", &choice.target))
    return false;
  VECTOR_PUSH(&file->cases, choice);
  return true;
}

static bool parse_keys(scanner *in, p4a_file *file) {
  do {
    p4a_key key = {.text = in->current};
    if (!parse_expression(in, file, &key.value))
      return false;
    key.text.length = (size_t)(in->previous_end - key.text.text);
    VECTOR_PUSH(&file->keys, key);
  } while (scanner_skip(in, ","));
  return true;
}

static bool parse_select(scanner *in, p4a_file *file) {
  const size_t first_key = file->keys.count;
  if (!scanner_expect(in, "(") || !parse_keys(in, file) || !scanner_expect(in, ")") ||
      !scanner_expect(in, "{"))
    return false;
  while (!scanner_skip(in, "}")) {
    const position where = in->current.where;
    const size_t first_pattern = file->patterns.count;
    if (!parse_patterns(in, file, file->keys.count - first_key) || !scanner_expect(in, "=>") ||
        !parse_target(in, file, where, first_pattern))
      return false;
    scanner_skip(in, ",");
    skip_semicolons(in);
  }
  return true;
}

static bool declare_state(const scanner *in, p4a_file *file, const lexeme *name) {
  if (lexeme_is(name, "accept") || lexeme_is(name, "reject"))
    return diagnostics_fail(in->log, name->where, "'%.*s' is built in and cannot be defined",
                            LEXEME_SHOWN(*name));
  if (file->states.count == AUTOMATON_MAX_STATES)
    return diagnostics_fail(in->log, name->where, "more than %d states", AUTOMATON_MAX_STATES);
  const uint32_t number = interner_add(&file->state_names, name->text, name->length);
  return number == file->states.count ||
         diagnostics_fail(in->log, name->where, "state '%.*s' is already defined at line %" PRIu32,
                          LEXEME_SHOWN(*name), file->states.items[number].name.where.line);
}

static bool parse_state(scanner *in, p4a_file *file) {
  p4a_state parsed = {.statements.first = file->statements.count,
                      .keys.first = file->keys.count,
                      .cases.first = file->cases.count};
  if (!scanner_name(in, "a state, 'header' or 'start'", &parsed.name) || !scanner_expect(in, "{") ||
      !declare_state(in, file, &parsed.name) || !parse_statements(in, file, &parsed.name))
    return false;
  parsed.ending = in->current.where;
  if (scanner_skip(in, "select") ? !parse_select(in, file)
                                 : !parse_target(in, file, parsed.ending, file->patterns.count))
    return false;
  parsed.statements.end = file->statements.count;
  parsed.keys.end = file->keys.count;
  parsed.cases.end = file->cases.count;
  VECTOR_PUSH(&file->states, parsed);
  skip_semicolons(in);
  return scanner_expect(in, "}");
}

static bool parse_item(scanner *in, p4a_file *file) {
  if (scanner_second_is(in, "{"))
    return parse_state(in, file);
  lexeme name;
  if (scanner_skip(in, "header"))
    return parse_sized_header(in, file, ":", &name);
  if (!scanner_skip(in, "start"))
    return parse_state(in, file);
  if (file->start.kind != LEXEME_END)
    return diagnostics_fail(in->log, in->current.where,
                            "the start is already given at line %" PRIu32, file->start.where.line);
  return scanner_name(in, "a state's name", &file->start);
}

bool p4a_parse(scanner *in, p4a_file *file) {
  while (in->current.kind != LEXEME_END) {
    if (!parse_item(in, file))
      return false;
    skip_semicolons(in);
  }
  return file->states.count ||
         diagnostics_fail(in->log, in->current.where, "the file has no state");
}

void p4a_file_free(p4a_file *file) {
  interner_free(&file->header_names);
  interner_free(&file->state_names);
  VECTOR_FREE(&file->headers);
  VECTOR_FREE(&file->states);
  VECTOR_FREE(&file->statements);
  VECTOR_FREE(&file->keys);
  VECTOR_FREE(&file->cases);
  VECTOR_FREE(&file->patterns);
  VECTOR_FREE(&file->terms);
}

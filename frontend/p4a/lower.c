/* From .p4a syntax to an automaton. Header n is variable n, cell n and field n. A state's
 * statements run in order, so each is evaluated on the values that the earlier ones left. */
#include "frontend/numeral.h"
#include "frontend/p4a/syntax.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { OWN_WIDTH = 0 };

typedef struct {
  const p4a_file *file;
  automaton *parser;
  expr_pool *pool;
  expr *values;        /* Of each header, at this point of the state. */
  index_list assigned; /* The headers that the state has written. */
  index_list operands;
  mpz_t number;
  diagnostics *log;
} lowering;

static void declare_header(lowering *l, uint32_t number) {
  automaton *parser = l->parser;
  const p4a_header *header = &l->file->headers.items[number];
  const byte_view key = interner_key(&l->file->header_names, number);
  const char *name = arena_copy_prefix(&parser->names, (const char *)key.data, key.size);
  const expr initial = expr_leaf(l->pool, EXPR_CELL, LEFT, number, header->width);
  l->values[number] = expr_leaf(l->pool, EXPR_VARIABLE, LEFT, number, header->width);
  VECTOR_PUSH(&parser->cells,
              (cell){.name = name, .width = header->width, .kind = CELL_UNSPECIFIED});
  VECTOR_PUSH(&parser->variables, (variable){name, header->where, header->width, initial});
  VECTOR_PUSH(&parser->fields, (field){.name = name,
                                       .where = header->where,
                                       .kind = FIELD_BITS,
                                       .is_output = true,
                                       .value = l->values[number],
                                       .valid = NO_EXPR,
                                       .length = NO_EXPR});
}

static uint32_t resolve_header(const lowering *l, const lexeme *name) {
  return lexeme_resolve(name, &l->file->header_names, "header",
                        "; extract it somewhere, or declare it with 'header NAME: WIDTH'", l->log);
}

/* The expression functions return NO_EXPR after an error. */
#define NO_VALUE(...) (diagnostics_set_error(__VA_ARGS__), NO_EXPR)

static expr lower_literal(lowering *l, const lexeme *word, uint32_t wanted) {
  const bool is_hex = strncasecmp(word->text, "0x", 2) == 0;
  const size_t prefix = is_hex || strncasecmp(word->text, "0b", 2) == 0 ? 2 : 0;
  const size_t digits =
      numeral_read(word->text + prefix, word->length - prefix, is_hex ? 16 : 2, l->number);
  const size_t own_width = is_hex ? 4 * digits : digits;
  if (own_width > EXPR_MAX_WIDTH || word->length > prefix + EXPR_MAX_WIDTH)
    return NO_VALUE(l->log, word->where, "a value has at most %d bits", EXPR_MAX_WIDTH);
  if (!digits)
    return NO_VALUE(l->log, word->where,
                    "'%.*s' is not a literal: bare digits are binary, and hex starts with 0x",
                    LEXEME_SHOWN(*word));
  if (wanted == OWN_WIDTH)
    wanted = (uint32_t)own_width;
  if (is_hex && mpz_sizeinbase(l->number, 2) > wanted)
    return NO_VALUE(l->log, word->where, "%.*s does not fit a width of %" PRIu32,
                    LEXEME_SHOWN(*word), wanted);
  if (!is_hex && own_width != wanted)
    return NO_VALUE(l->log, word->where,
                    "the binary literal %.*s has width %zu, but width %" PRIu32 " is needed here",
                    LEXEME_SHOWN(*word), own_width, wanted);
  return expr_constant(l->pool, wanted, l->number);
}

static expr lower_slice(const lowering *l, const p4a_term *slice, expr operand) {
  const uint32_t final = expr_width(l->pool, operand) - 1;
  const uint32_t first = slice->first_bit < final ? slice->first_bit : final;
  const uint32_t last = slice->last_bit < final ? slice->last_bit : final;
  if (slice->last_bit > final)
    diagnostics_warn(l->log, slice->word.where,
                     "the slice [%" PRIu32 ":%" PRIu32 "] reaches past a value of width %" PRIu32
                     " and is clamped to [%" PRIu32 ":%" PRIu32 "]",
                     slice->first_bit, slice->last_bit, final + 1, first, last);
  return expr_slice(l->pool, operand, final - last, last - first + 1);
}

static expr lower_term(lowering *l, const p4a_term *term, uint32_t wanted) {
  if (term->kind == P4A_LITERAL)
    return lower_literal(l, &term->word, wanted);
  if (term->kind == P4A_HEADER) {
    const uint32_t header = resolve_header(l, &term->word);
    return header == NO_INDEX ? NO_EXPR : l->values[header];
  }
  const expr last = VECTOR_POP(&l->operands);
  if (term->kind == P4A_SLICE)
    return lower_slice(l, term, last);
  const expr first = VECTOR_POP(&l->operands);
  if (expr_width(l->pool, first) + expr_width(l->pool, last) > EXPR_MAX_WIDTH)
    return NO_VALUE(l->log, term->word.where, "a value has at most %d bits", EXPR_MAX_WIDTH);
  return expr_binary(l->pool, EXPR_CONCAT, first, last);
}

/* Only a lone literal adapts to the wanted width. */
static expr lower_expression(lowering *l, p4a_span terms, uint32_t wanted) {
  if (terms.end - terms.first > 1)
    wanted = OWN_WIDTH;
  for (size_t i = terms.first; i < terms.end; i++) {
    const expr value = lower_term(l, &l->file->terms.items[i], wanted);
    if (value == NO_EXPR)
      return NO_EXPR;
    VECTOR_PUSH(&l->operands, value);
  }
  return VECTOR_POP(&l->operands);
}

static expr lower_extract(const lowering *l, position where, uint32_t width, state *at) {
  if (width > STATE_MAX_NEED - at->need)
    return NO_VALUE(l->log, where, "a state extracts at most %" PRIu32 " bits", STATE_MAX_NEED);
  const expr bits = expr_leaf(l->pool, EXPR_PACKET, LEFT, at->need, width);
  at->consume = at->need += width;
  return bits;
}

static bool lower_statement(lowering *l, const p4a_statement *statement, state *at) {
  const lexeme *name = &statement->header;
  const uint32_t header = resolve_header(l, name);
  if (header == NO_INDEX)
    return false;
  const uint32_t width = l->file->headers.items[header].width;
  const expr value = statement->value.first == statement->value.end
                         ? lower_extract(l, name->where, width, at)
                         : lower_expression(l, statement->value, width);
  if (value == NO_EXPR)
    return false;
  if (expr_width(l->pool, value) != width)
    return diagnostics_fail(l->log, name->where,
                            "header '%.*s' has width %" PRIu32 ", but the value has width %" PRIu32,
                            LEXEME_SHOWN(*name), width, expr_width(l->pool, value));
  l->values[header] = value;
  VECTOR_PUSH(&l->assigned, header);
  return true;
}

/* The key's source text, on one line. */
static const char *key_label(automaton *parser, const lexeme *text) {
  char *label = arena_zeroed(&parser->names, text->length + 1, 1), *end = label;
  scanner in = scanner_open(NULL, text->text, false, NULL);
  while (in.current.text < text->text + text->length) {
    if (in.current.text != in.previous_end)
      *end++ = ' ';
    const lexeme word = scanner_take(&in);
    end = mempcpy(end, word.text, word.length);
  }
  return label;
}

static bool lower_key(lowering *l, const p4a_key *key, state *at) {
  const expr value = lower_expression(l, key->value, OWN_WIDTH);
  if (value != NO_EXPR)
    VECTOR_PUSH(&at->keys, (branch_key){key_label(l->parser, &key->text), value});
  return value != NO_EXPR;
}

static bool lower_guard(lowering *l, p4a_span patterns, const state *at, expr *guard) {
  *guard = NO_EXPR;
  for (size_t i = patterns.first; i < patterns.end; i++) {
    const lexeme *pattern = &l->file->patterns.items[i];
    if (pattern->kind != LEXEME_NUMBER)
      continue;
    const expr key = at->keys.items[i - patterns.first].value;
    const expr literal = lower_literal(l, pattern, expr_width(l->pool, key));
    if (literal == NO_EXPR)
      return false;
    const expr matches = expr_binary(l->pool, EXPR_EQ, key, literal);
    *guard = *guard == NO_EXPR ? matches : expr_binary(l->pool, EXPR_AND, *guard, matches);
  }
  return true;
}

static uint32_t resolve_target(const lowering *l, const lexeme *name) {
  if (lexeme_is(name, "accept"))
    return STATE_ACCEPT;
  if (lexeme_is(name, "reject"))
    return STATE_REJECT;
  return lexeme_resolve(name, &l->file->state_names, "state", "", l->log);
}

static bool covers_everything(const state *at) {
  return at->transitions.count && VECTOR_LAST(&at->transitions).guard == NO_EXPR;
}

static bool lower_case(lowering *l, const p4a_case *choice, state *at) {
  transition way = {.where = choice->where};
  if (!lower_guard(l, choice->patterns, at, &way.guard))
    return false;
  way.target = resolve_target(l, &choice->target);
  if (!covers_everything(at))
    VECTOR_PUSH(&at->transitions, way);
  return way.target != NO_INDEX;
}

static void commit_assignments(lowering *l, state *at) {
  VECTOR_EACH (header, &l->assigned) {
    const expr on_entry = l->parser->fields.items[*header].value;
    if (l->values[*header] != on_entry)
      VECTOR_PUSH(&at->updates, (update){*header, l->values[*header]});
    l->values[*header] = on_entry;
  }
  l->assigned.count = 0;
}

static bool lower_state(lowering *l, const p4a_state *written, state *at) {
  const p4a_file *file = l->file;
  at->name = arena_copy_prefix(&l->parser->names, written->name.text, written->name.length);
  at->where = written->name.where;
  for (size_t i = written->statements.first; i < written->statements.end; i++)
    if (!lower_statement(l, &file->statements.items[i], at))
      return false;
  for (size_t i = written->keys.first; i < written->keys.end; i++)
    if (!lower_key(l, &file->keys.items[i], at))
      return false;
  for (size_t i = written->cases.first; i < written->cases.end; i++)
    if (!lower_case(l, &file->cases.items[i], at))
      return false;
  if (!covers_everything(at))
    VECTOR_PUSH(&at->transitions,
                (transition){NO_EXPR, STATE_REJECT, written->ending, "NoMatch", NULL});
  commit_assignments(l, at);
  return true;
}

static bool lower_file(lowering *l) {
  const p4a_file *file = l->file;
  for (uint32_t number = 0; number < file->headers.count; number++)
    declare_header(l, number);
  if (file->start.kind != LEXEME_END)
    l->parser->start = lexeme_resolve(&file->start, &file->state_names, "state", "", l->log);
  if (l->parser->start == NO_INDEX)
    return false;
  VECTOR_EACH (written, &file->states) {
    VECTOR_PUSH(&l->parser->states, (state){0});
    if (!lower_state(l, written, &VECTOR_LAST(&l->parser->states)))
      return false;
  }
  return true;
}

bool p4a_lower(const p4a_file *file, automaton *parser, diagnostics *log) {
  lowering l = {.file = file,
                .parser = parser,
                .pool = &parser->exprs,
                .values = memory_zeroed(file->headers.count, sizeof(expr)),
                .log = log};
  mpz_init(l.number);
  const bool lowered = lower_file(&l);
  mpz_clear(l.number);
  free(l.values);
  VECTOR_FREE(&l.assigned);
  VECTOR_FREE(&l.operands);
  return lowered;
}

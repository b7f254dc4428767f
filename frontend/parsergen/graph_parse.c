/* The syntax of parse graphs. Every clause is optional, but their order is fixed. */
#include "frontend/numeral.h"
#include "frontend/parsergen/graph.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum {
  DEFAULT_MAX_LENGTH = 512,
  MAX_COUNT = 65535,
  MAX_KEYS = 8192, /* In one map; each is compared with every other. */
  MAX_KEY_BITS = 4096
};

static bool parse_extract_mark(scanner *in, graph_field *parsed) {
  if (!scanner_skip(in, ":"))
    return true;
  if (in->current.length != strlen("extract") ||
      strncasecmp(in->current.text, "extract", in->current.length) != 0)
    return scanner_expected(in, "'extract'");
  scanner_take(in);
  parsed->is_extracted = true;
  return true;
}

static bool parse_field(scanner *in, graph_header *header, bool is_pseudo, uint32_t *offset) {
  graph_field parsed = {.offset = *offset, .is_pseudo = is_pseudo};
  if (!scanner_name(in, "a field's name", &parsed.name) || !scanner_expect(in, ":"))
    return false;
  if (!is_pseudo && scanner_skip(in, "*"))
    header->has_variable_size = true;
  else if (!scanner_decimal(in, "a width in bits", EXPR_MAX_WIDTH, &parsed.width))
    return false;
  *offset += parsed.width;
  if (*offset > EXPR_MAX_WIDTH)
    return diagnostics_fail(in->log, parsed.name.where, "a header has at most %d bits",
                            EXPR_MAX_WIDTH);
  if (header->has_variable_size && !is_pseudo)
    parsed.width = 0;
  if (interner_add(&header->field_names, parsed.name.text, parsed.name.length) <
      header->fields.count)
    return diagnostics_fail(in->log, parsed.name.where, "field '%.*s' is repeated in this header",
                            LEXEME_SHOWN(parsed.name));
  const bool marked = parse_extract_mark(in, &parsed);
  VECTOR_PUSH(&header->fields, parsed);
  return marked;
}

static bool parse_fields(scanner *in, graph_header *header, bool is_pseudo) {
  uint32_t offset = header->fixed_bits;
  if (!scanner_expect(in, "{"))
    return false;
  do {
    if (!parse_field(in, header, is_pseudo, &offset))
      return false;
  } while (scanner_skip(in, ",") && !scanner_at(in, "}"));
  if (!is_pseudo)
    header->fixed_bits = offset;
  return scanner_skip(in, "}") || scanner_expected(in, "',' or '}'");
}

static bool parse_field_use(scanner *in, const graph_header *header, uint32_t *number) {
  lexeme name;
  if (!scanner_name(in, "a field's name", &name))
    return false;
  *number = lexeme_resolve(&name, &header->field_names, "field", " in this header", in->log);
  return *number < header->fields.count &&
         (header->fields.items[*number].width ||
          diagnostics_fail(in->log, name.where,
                           "field '%.*s' cannot be read: it has no fixed place and width",
                           LEXEME_SHOWN(name)));
}

/* Leaves the don't-care bits in `mask`. */
static bool read_ternary_key(const scanner *in, uint32_t width, graph_key *key) {
  const size_t digits = key->text.length - 1;
  if (digits < width)
    return diagnostics_fail(in->log, key->text.where,
                            "this key has %zu digits, but the map's fields have %" PRIu32 " bits",
                            digits, width);
  for (size_t bit = 0; bit < digits; bit++) {
    const char digit = key->text.text[digits - bit];
    if (digit != '0')
      mpz_setbit(digit == 'x' ? key->mask : key->value, bit);
  }
  return true;
}

static bool read_key(const scanner *in, uint32_t width, graph_key *key) {
  const lexeme *word = &key->text;
  if (word->length > MAX_KEY_BITS + 1)
    return diagnostics_fail(in->log, word->where, "a key has at most %d digits", MAX_KEY_BITS);
  if (word->text[0] == 'b' && strspn(word->text + 1, "01x") == word->length - 1)
    return read_ternary_key(in, width, key);
  const size_t prefix = strncasecmp(word->text, "0x", 2) == 0 ? 2 : 0;
  return (word->kind == LEXEME_NUMBER &&
          numeral_read(word->text + prefix, word->length - prefix, prefix ? 16 : 10, key->value)) ||
         scanner_expected(in, "a key such as 17, 0x0800 or b01xx");
}

static graph_key *add_key(graph_header *header, lexeme text) {
  VECTOR_PUSH(&header->keys, (graph_key){.text = text});
  graph_key *key = &VECTOR_LAST(&header->keys);
  mpz_inits(key->value, key->mask, NULL);
  return key;
}

static void free_key(graph_key *key) {
  mpz_clears(key->value, key->mask, NULL);
}

static bool parse_case(scanner *in, graph_header *header, uint32_t width) {
  const size_t first = header->keys.count;
  do {
    if (header->keys.count == MAX_KEYS)
      return diagnostics_fail(in->log, in->current.where, "a map has at most %d keys", MAX_KEYS);
    if (!read_key(in, width, add_key(header, in->current)))
      return false;
    scanner_take(in);
  } while (scanner_skip(in, ","));
  lexeme target;
  if (!scanner_expect(in, ":") || !scanner_name(in, "a header's name", &target))
    return false;
  for (size_t i = first; i < header->keys.count; i++)
    header->keys.items[i].target_name = target;
  return true;
}

static bool is_repeated_later(const graph_header *header, size_t number) {
  const graph_key *key = &header->keys.items[number];
  for (size_t i = number + 1; i < header->keys.count; i++)
    if (mpz_cmp(key->value, header->keys.items[i].value) == 0 &&
        mpz_cmp(key->mask, header->keys.items[i].mask) == 0)
      return true;
  return false;
}

/* Keeps the last of each repeated key, cuts keys to the map's width and inverts their masks. */
static void settle_keys(graph_header *header, uint32_t width) {
  size_t kept = 0;
  for (size_t i = 0; i < header->keys.count; i++) {
    graph_key *key = &header->keys.items[i];
    if (is_repeated_later(header, i)) {
      free_key(key);
      continue;
    }
    mpz_com(key->mask, key->mask);
    mpz_fdiv_r_2exp(key->mask, key->mask, width);
    mpz_and(key->value, key->value, key->mask);
    header->keys.items[kept++] = *key;
  }
  header->keys.count = kept;
}

static bool parse_map_fields(scanner *in, graph_header *header, uint32_t *width) {
  do {
    const position where = in->current.where;
    uint32_t number;
    if (!parse_field_use(in, header, &number))
      return false;
    VECTOR_PUSH(&header->map_fields, number);
    *width += header->fields.items[number].width;
    if (*width > MAX_KEY_BITS)
      return diagnostics_fail(in->log, where, "a map reads at most %d bits", MAX_KEY_BITS);
  } while (scanner_skip(in, ","));
  return true;
}

static bool parse_map(scanner *in, graph_header *header) {
  uint32_t width = 0;
  if (!scanner_expect(in, "(") || !parse_map_fields(in, header, &width) ||
      !scanner_expect(in, ")") || !scanner_expect(in, "{"))
    return false;
  for (bool more = true; more && !scanner_at(in, "}"); more = scanner_skip(in, ","))
    if (!parse_case(in, header, width))
      return false;
  settle_keys(header, width);
  return scanner_skip(in, "}") || scanner_expected(in, "',' or '}'");
}

static bool parse_next_header(scanner *in, graph_header *header) {
  if (scanner_second_is(in, "(") && scanner_skip(in, "map"))
    return parse_map(in, header);
  return scanner_name(in, "a header's name or a map", &add_key(header, in->current)->target_name);
}

static bool parse_factor(scanner *in, graph_header *header, char operation) {
  graph_factor factor = {.operation = operation, .field = NO_INDEX};
  if (scanner_at(in, "("))
    return diagnostics_fail(in->log, in->current.where,
                            "parser-gen drops the parentheses in a length; multiply them out");
  if (in->current.kind != LEXEME_NAME) {
    if (!scanner_decimal(in, "a decimal number or a field", UINT32_MAX, &factor.number))
      return false;
  } else if (!header->has_variable_size) {
    scanner_take(in); /* This header's length is ignored. */
  } else if (!parse_field_use(in, header, &factor.field)) {
    return false;
  }
  VECTOR_PUSH(&header->length, factor);
  return true;
}

static bool parse_length(scanner *in, graph_header *header) {
  header->length_where = in->current.where;
  bool parsed = parse_factor(in, header, '+');
  while (parsed && (scanner_at(in, "+") || scanner_at(in, "-") || scanner_at(in, "*")))
    parsed = parse_factor(in, header, scanner_take(in).text[0]);
  if (parsed && (scanner_at(in, "<<") || scanner_at(in, ">>")))
    return diagnostics_fail(in->log, in->current.where,
                            "parser-gen cannot compile a shift in a length; use +, - and *");
  return parsed;
}

/* A private counter's name has a space in it, which no max_var can spell. */
static void use_counter(parse_graph *graph, graph_header *header, const char *prefix, lexeme name) {
  char *key = string_format("%s%.*s", prefix, (int)name.length, name.text);
  header->counter = interner_add_string(&graph->counter_names, key);
  free(key);
  if (header->counter == graph->limits.count)
    VECTOR_PUSH(&graph->limits, GRAPH_NO_LIMIT);
}

static bool parse_counter(scanner *in, parse_graph *graph, graph_header *header) {
  lexeme shared;
  if (scanner_skip(in, "max_var")) {
    if (!scanner_expect(in, "=") || !scanner_name(in, "a counter's name", &shared))
      return false;
    use_counter(graph, header, "", shared);
  }
  if (!scanner_skip(in, "max"))
    return true;
  if (header->counter == NO_INDEX)
    use_counter(graph, header, "header ", header->name);
  return scanner_expect(in, "=") &&
         scanner_decimal(in, "a count", MAX_COUNT, &graph->limits.items[header->counter]);
}

/* It only steers parser-gen's test packets. */
static bool skip_default(scanner *in) {
  if (in->current.kind != LEXEME_NAME && in->current.kind != LEXEME_NUMBER)
    return scanner_expected(in, "a key");
  scanner_take(in);
  return true;
}

static bool parse_clauses(scanner *in, parse_graph *graph, graph_header *header) {
  return (!scanner_skip(in, "fields") || parse_fields(in, header, false)) &&
         (!scanner_skip(in, "pseudo-fields") || parse_fields(in, header, true)) &&
         (!scanner_skip(in, "next_header") ||
          (scanner_expect(in, "=") && parse_next_header(in, header))) &&
         (!scanner_skip(in, "next_header_def") || (scanner_expect(in, "=") && skip_default(in))) &&
         parse_counter(in, graph, header) &&
         (!scanner_skip(in, "length") || (scanner_expect(in, "=") && parse_length(in, header))) &&
         (!scanner_skip(in, "max_length") ||
          (scanner_expect(in, "=") &&
           scanner_decimal(in, "a length in bits", EXPR_MAX_WIDTH, &header->max_length))) &&
         (scanner_skip(in, "}") ||
          scanner_expected(in, "'}' or a clause in the order fields, pseudo-fields, next_header, "
                               "next_header_def, max_var, max, length, max_length"));
}

static bool check_size(const graph_header *header, diagnostics *log) {
  if (header->has_variable_size)
    return header->length.count ||
           diagnostics_fail(log, header->name.where, "header '%.*s' has a * field but no length",
                            LEXEME_SHOWN(header->name));
  return header->fixed_bits % 8 == 0 ||
         diagnostics_fail(log, header->name.where,
                          "header '%.*s' has %" PRIu32 " bits, which is not a multiple of 8",
                          LEXEME_SHOWN(header->name), header->fixed_bits);
}

static bool parse_header(scanner *in, parse_graph *graph) {
  lexeme name;
  if (!scanner_name(in, "a header's name", &name) || !scanner_expect(in, "{"))
    return false;
  const uint32_t number = interner_add(&graph->header_names, name.text, name.length);
  if (number < graph->headers.count)
    return diagnostics_fail(in->log, name.where,
                            "header '%.*s' is already defined at line %" PRIu32, LEXEME_SHOWN(name),
                            graph->headers.items[number].name.where.line);
  VECTOR_PUSH(&graph->headers, (graph_header){.name = name, .counter = NO_INDEX});
  graph_header *header = &VECTOR_LAST(&graph->headers);
  if (!parse_clauses(in, graph, header))
    return false;
  if (!header->max_length)
    header->max_length = DEFAULT_MAX_LENGTH;
  return check_size(header, in->log);
}

bool graph_parse(scanner *in, parse_graph *graph) {
  do {
    if (!parse_header(in, graph))
      return false;
  } while (in->current.kind != LEXEME_END);
  return true;
}

void graph_free(parse_graph *graph) {
  VECTOR_EACH (header, &graph->headers) {
    VECTOR_EACH (key, &header->keys)
      free_key(key);
    interner_free(&header->field_names);
    VECTOR_FREE(&header->fields);
    VECTOR_FREE(&header->map_fields);
    VECTOR_FREE(&header->keys);
    VECTOR_FREE(&header->length);
  }
  interner_free(&graph->header_names);
  interner_free(&graph->counter_names);
  VECTOR_FREE(&graph->headers);
  VECTOR_FREE(&graph->limits);
}

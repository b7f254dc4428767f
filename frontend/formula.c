/* The syntax of formulas, and their names. Operators bind as in P4, and ==> binds least. */
#include "frontend/formula.h"

#include "core/base/suggest.h"
#include "frontend/formula_value.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char *const side_names[] = {"left", "right"};

typedef struct {
  interner names; /* Of the fields, then their aliases. Filled on first use. */
  VECTOR(const field *) fields;
} field_index;

typedef struct {
  const formula_source *formula;
  scanner in;
  formula_builder builder;
  field_index indexes[2];
  bytes path; /* The name being read. */
} reader;

static void index_name(field_index *index, const char *name, const field *named) {
  if (interner_add_string(&index->names, name) == index->fields.count)
    VECTOR_PUSH(&index->fields, named);
}

static const field *find_field(reader *r, side owner) {
  field_index *index = &r->indexes[owner];
  const automaton *parser = &r->builder.task->parsers[owner];
  if (!index->fields.count) {
    VECTOR_EACH (named, &parser->fields)
      index_name(index, named->name, named);
    VECTOR_EACH (named, &parser->fields)
      VECTOR_EACH (alias, &named->aliases)
        index_name(index, *alias, named);
  }
  const uint32_t number = interner_find(&index->names, r->path.items, r->path.count);
  return number < index->fields.count ? index->fields.items[number] : NULL;
}

static bool is_group(const automaton *parser, const char *name) {
  const size_t length = strlen(name);
  VECTOR_EACH (named, &parser->fields)
    if (strncmp(named->name, name, length) == 0 &&
        (named->name[length] == '.' || named->name[length] == '['))
      return true;
  return false;
}

static void refuse_name(const reader *r, side owner, const char *name, position where) {
  const automaton *parser = &r->builder.task->parsers[owner];
  name_list known = {0};
  VECTOR_EACH (named, &parser->fields)
    VECTOR_PUSH(&known, named->name);
  const char *nearest = suggest_nearest(name, known.items, known.count);
  const char *prefix = side_names[owner];
  if (nearest)
    diagnostics_set_error(r->in.log, where, "unknown name '%s.%s'; did you mean '%s.%s'?", prefix,
                          name, prefix, nearest);
  else if (known.count)
    diagnostics_set_error(r->in.log, where, "unknown name '%s.%.200s'; names look like '%s.%s'",
                          prefix, name, prefix, known.items[0]);
  else
    diagnostics_set_error(r->in.log, where, "unknown name '%s.%.200s'; that parser has no fields",
                          prefix, name);
  VECTOR_FREE(&known);
}

/* With the current lexeme a dot, appends the name after it. */
static bool append_member(reader *r, bool dashes_in_names) {
  r->in.dashes_in_names = dashes_in_names;
  const bool has_dot = scanner_expect(&r->in, ".");
  r->in.dashes_in_names = false;
  lexeme name;
  if (!has_dot || !scanner_name(&r->in, "a name", &name))
    return false;
  if (r->path.count)
    bytes_append(&r->path, ".", 1);
  bytes_append(&r->path, name.text, name.length);
  if (!scanner_skip(&r->in, "("))
    return true;
  bytes_append(&r->path, "()", 2);
  return scanner_expect(&r->in, ")");
}

static bool at_index(const reader *r) {
  scanner ahead = r->in;
  return scanner_skip(&ahead, "[") && !scanner_second_is(&ahead, ":");
}

static bool append_index(reader *r) {
  uint32_t index;
  scanner_take(&r->in);
  if (!scanner_decimal(&r->in, "a stack index", UINT32_MAX, &index))
    return false;
  char text[sizeof "[4294967295]"];
  bytes_append(&r->path, text, (size_t)snprintf(text, sizeof text, "[%" PRIu32 "]", index));
  return scanner_expect(&r->in, "]");
}

static const char *path_text(reader *r) {
  return arena_copy_prefix(&r->builder.storage, (const char *)r->path.items, r->path.count);
}

static bool parse_field(reader *r, side owner, operand *value) {
  const automaton *parser = &r->builder.task->parsers[owner];
  const position where = scanner_take(&r->in).where;
  if (!r->formula->may_name[owner])
    return diagnostics_fail(r->in.log, where, "%s cannot name the %s parser's values",
                            r->formula->flag, side_names[owner]);
  r->path.count = 0;
  bool read = append_member(r, parser->format == FORMAT_PARSE_GRAPH);
  while (read && (scanner_at(&r->in, ".") || (at_index(r) && !find_field(r, owner))))
    read = scanner_at(&r->in, ".") ? append_member(r, parser->format == FORMAT_PARSE_GRAPH)
                                   : append_index(r);
  if (!read)
    return false;
  const field *named = find_field(r, owner);
  if (named) {
    *value = operand_of_field(&r->builder, where, owner, named);
    return true;
  }
  *value = (operand){.kind = OPERAND_GROUP, .where = where, .name = path_text(r), .owner = owner};
  if (is_group(parser, value->name))
    return true;
  refuse_name(r, owner, value->name, where);
  return false;
}

static bool parse_enum_member(reader *r, operand *value) {
  const lexeme first = scanner_take(&r->in);
  r->path.count = 0;
  bytes_append(&r->path, first.text, first.length);
  while (scanner_at(&r->in, ".") || at_index(r))
    if (scanner_at(&r->in, ".") ? !append_member(r, false) : !append_index(r))
      return false;
  *value = (operand){.kind = OPERAND_MEMBER, .where = first.where, .name = path_text(r)};
  return true;
}

static bool parse_formula(reader *r, operand *value);
static bool parse_unary(reader *r, operand *value);

static bool parse_primary(reader *r, operand *value) {
  const lexeme word = r->in.current;
  EACH_SIDE (owner)
    if (lexeme_is(&word, side_names[owner]))
      return parse_field(r, owner, value);
  if (scanner_skip(&r->in, "true") || scanner_skip(&r->in, "false")) {
    expr_pool *pool = &r->builder.task->exprs;
    *value = operand_of_bits(word.where, expr_number(pool, 1, lexeme_is(&word, "true")));
    return true;
  }
  if (word.kind == LEXEME_NAME)
    return parse_enum_member(r, value);
  if (scanner_skip(&r->in, "("))
    return parse_formula(r, value) && scanner_expect(&r->in, ")");
  if (word.kind != LEXEME_NUMBER)
    return scanner_expected(&r->in, "a name or a number");
  scanner_take(&r->in);
  return operand_of_literal(&r->builder, &word, value);
}

static bool parse_slice(reader *r, operand *value) {
  const position where = scanner_take(&r->in).where;
  uint32_t from, to;
  return scanner_decimal(&r->in, "a bit number", UINT32_MAX, &from) &&
         scanner_expect(&r->in, ":") && scanner_decimal(&r->in, "a bit number", UINT32_MAX, &to) &&
         scanner_expect(&r->in, "]") && operand_slice(&r->builder, where, from, to, value);
}

static bool parse_cast(reader *r, operand *value) {
  scanner_take(&r->in);
  const lexeme type = scanner_take(&r->in);
  uint32_t width;
  if (!scanner_expect(&r->in, "<") || !scanner_decimal(&r->in, "a width", EXPR_MAX_WIDTH, &width))
    return false;
  if (!width)
    return diagnostics_fail(r->in.log, type.where, "a value has at least one bit");
  return scanner_expect(&r->in, ">") && scanner_expect(&r->in, ")") && parse_unary(r, value) &&
         operand_cast(&r->builder, width, lexeme_is(&type, "int"), value);
}

static bool parse_unary(reader *r, operand *value) {
  const lexeme symbol = r->in.current;
  if (!scanner_descend(&r->in))
    return false;
  bool read;
  if (scanner_skip(&r->in, "!") || scanner_skip(&r->in, "~") || scanner_skip(&r->in, "-")) {
    read = parse_unary(r, value) && operand_unary(&r->builder, &symbol, value);
  } else if (scanner_at(&r->in, "(") &&
             (scanner_second_is(&r->in, "bit") || scanner_second_is(&r->in, "int"))) {
    read = parse_cast(r, value);
  } else {
    read = parse_primary(r, value);
    while (read && scanner_at(&r->in, "["))
      read = parse_slice(r, value);
  }
  scanner_ascend(&r->in);
  return read;
}

/* From 1 for the loosest; 0 if the lexeme is no operator that groups to the left. */
static size_t precedence(const lexeme *symbol) {
  static const char *const levels[][4] = {
      {"||"}, {"&&"}, {"==", "!="}, {"<", "<=", ">", ">="}, {"|"},
      {"^"},  {"&"},  {"<<", ">>"}, {"++", "+", "-"},       {"*"}};
  for (size_t level = 0; level < COUNT_OF(levels); level++)
    for (size_t i = 0; i < COUNT_OF(levels[0]) && levels[level][i]; i++)
      if (lexeme_is(symbol, levels[level][i]))
        return level + 1;
  return 0;
}

static bool parse_binary(reader *r, size_t looser, operand *value) {
  if (!parse_unary(r, value))
    return false;
  while (precedence(&r->in.current) > looser) {
    const lexeme symbol = scanner_take(&r->in);
    operand second;
    if (!parse_binary(r, precedence(&symbol), &second) ||
        !operand_binary(&r->builder, &symbol, value, second))
      return false;
  }
  return true;
}

static bool parse_nested(reader *r, bool (*parse)(reader *, operand *), operand *value) {
  const bool read = scanner_descend(&r->in) && parse(r, value);
  scanner_ascend(&r->in);
  return read;
}

static bool parse_choice(reader *r, operand *value) {
  operand then, otherwise;
  return parse_binary(r, 0, value) &&
         (!scanner_skip(&r->in, "?") ||
          (parse_nested(r, parse_formula, &then) && scanner_expect(&r->in, ":") &&
           parse_nested(r, parse_choice, &otherwise) &&
           operand_choose(&r->builder, value, then, otherwise)));
}

static bool parse_formula(reader *r, operand *value) {
  if (!parse_choice(r, value))
    return false;
  if (scanner_at(&r->in, "=") || scanner_at(&r->in, "=>"))
    return scanner_expected(&r->in, "an operator (equality is '==' and implication is '==>')");
  if (!scanner_at(&r->in, "==>"))
    return true;
  const lexeme symbol = scanner_take(&r->in);
  operand conclusion;
  return parse_nested(r, parse_formula, &conclusion) &&
         operand_binary(&r->builder, &symbol, value, conclusion);
}

/* Each node once: a field's own expression may share its parts. */
static void append_conjuncts(const expr_pool *pool, expr whole, index_list *conjuncts) {
  index_list pending = {0};
  interner seen = {0};
  VECTOR_PUSH(&pending, whole);
  while (pending.count) {
    const expr id = VECTOR_POP(&pending);
    const size_t known = seen.keys.count;
    const expr_node *node = expr_at(pool, id);
    if (interner_add(&seen, &id, sizeof id) < known)
      continue;
    if (node->op == EXPR_AND) {
      VECTOR_PUSH(&pending, node->operands[1]);
      VECTOR_PUSH(&pending, node->operands[0]);
    } else {
      VECTOR_PUSH(conjuncts, id);
    }
  }
  VECTOR_FREE(&pending);
  interner_free(&seen);
}

static void attach_source_line(const char *text, diagnostic *error) {
  for (uint32_t line = 1; line < error->line; line++)
    text += strcspn(text, "\n") + 1;
  error->source_line = string_copy_prefix(text, strcspn(text, "\n"));
}

bool formula_parse(problem *task, const formula_source *formula, index_list *conjuncts,
                   diagnostics *log) {
  const bool had_error = log->error.message != NULL;
  reader r = {.formula = formula,
              .in = scanner_open(formula->flag, formula->text, false, log),
              .builder = {.task = task, .log = log}};
  operand whole;
  const bool read = parse_formula(&r, &whole) &&
                    (r.in.current.kind == LEXEME_END || scanner_expected(&r.in, "an operator")) &&
                    operand_as_truth(&r.builder, &whole);
  if (read)
    append_conjuncts(&task->exprs, whole.bits, conjuncts);
  else if (!had_error)
    attach_source_line(formula->text, &log->error);
  EACH_SIDE (owner) {
    interner_free(&r.indexes[owner].names);
    VECTOR_FREE(&r.indexes[owner].fields);
  }
  VECTOR_FREE(&r.path);
  formula_builder_free(&r.builder);
  return read;
}

/* Statements, local declarations, parser states and transitions. */
#include "frontend/p4/syntax/grammar.h"

#include <string.h>

static p4_node *read_statement(p4_reader *in);

static void read_local_name(p4_reader *in, p4_node *declared) {
  (declared->kind == P4_VARIABLE ? p4_read_declarator : p4_read_name)(in, declared);
  p4_declare_local(in, declared->name);
}

/* An extern's abstract methods are not read, so they must leave the parser's own names alone. */
static void skip_methods(p4_reader *in, const p4_node *instance) {
  const p4_token *end = p4_skip_brackets(in->at, in->log);
  for (const p4_token *token = in->at + 1; end && token < end; token++)
    if (!p4_token_is(token - 1, ".") && !p4_token_is(token, instance->name) &&
        p4_is_local(in, token)) {
      diagnostics_set_error(in->log, token->where,
                            "the methods of the extern '%s' are not modelled, and may change %s",
                            instance->name, p4_describe_token(&in->program->storage, token));
      end = NULL;
    }
  p4_continue_at(in, end);
}

static p4_node *read_local_without_end(p4_reader *in, p4_node *declared) {
  declared->kind = p4_take(in, "const") ? P4_CONSTANT : P4_VARIABLE;
  declared->type = p4_read_type(in);
  if (declared->kind == P4_VARIABLE && p4_at(in, "(")) {
    declared->kind = P4_INSTANCE;
    declared->items = p4_read_arguments(in);
  }
  read_local_name(in, declared);
  if (declared->kind == P4_CONSTANT && !p4_at(in, "="))
    p4_expected(in, "'='");
  if (!p4_take(in, "="))
    return declared;
  if (declared->kind == P4_INSTANCE && p4_at(in, "{"))
    skip_methods(in, declared);
  else
    declared->first = p4_read_expression(in);
  return declared;
}

p4_node *p4_read_local(p4_reader *in, p4_node *declared) {
  read_local_without_end(in, declared);
  p4_expect(in, ";");
  return declared;
}

static bool at_declaration(p4_reader *in) {
  const p4_token *start = in->at;
  if (start->kind == P4_TOKEN_WORD && start[1].kind == P4_TOKEN_WORD)
    return true;
  if (!p4_starts_type(in, start))
    return false;
  p4_read_type(in);
  const bool is_invocation = p4_at(in, ".");
  p4_continue_at(in, start);
  return !is_invocation;
}

static const char *take_compound_operator(p4_reader *in) {
  if (p4_at(in, ">") && !strncmp(in->at->text, ">>=", 3)) {
    in->at += 3;
    return ">>";
  }
  if (!p4_token_among(in->at, "+= -= *= /= %= &= |= ^= <<= |+|= |-|="))
    return NULL;
  const p4_token *sign = in->at++;
  return arena_copy_prefix(&in->program->storage, sign->text, sign->length - 1);
}

/* A declaration, an assignment or a call, without its ';'. */
static p4_node *read_simple_statement(p4_reader *in, p4_node *statement) {
  if (at_declaration(in))
    return read_local_without_end(in, statement);
  p4_node *target = p4_read_expression(in);
  statement->kind = P4_ASSIGN;
  statement->where = in->at->where;
  statement->name = take_compound_operator(in);
  if (!statement->name && target->kind == P4_CALL && !p4_at(in, "="))
    return target;
  if (!statement->name)
    p4_expect(in, "=");
  statement->first = target;
  statement->second = p4_read_expression(in);
  return statement;
}

static p4_node *read_parenthesised(p4_reader *in) {
  p4_expect(in, "(");
  p4_node *inner = p4_read_expression(in);
  p4_expect(in, ")");
  return inner;
}

static void read_if(p4_reader *in, p4_node *statement) {
  statement->kind = P4_IF;
  statement->first = read_parenthesised(in);
  statement->second = read_statement(in);
  if (p4_take(in, "else"))
    statement->third = read_statement(in);
}

static void read_switch(p4_reader *in, p4_node *statement) {
  p4_chain cases = {0};
  statement->kind = P4_SWITCH;
  statement->first = read_parenthesised(in);
  p4_expect(in, "{");
  while (p4_before(in, "}")) {
    p4_node *one = p4_new_node(in, P4_CASE);
    one->first = p4_read_expression(in);
    p4_expect(in, ":");
    if (p4_at(in, "{"))
      one->second = p4_read_block(in);
    p4_chain_add(&cases, one);
  }
  statement->items = cases.head;
}

static const p4_node *read_simple_statements(p4_reader *in) {
  p4_chain statements = {0};
  if (!p4_token_among(in->at, "; )"))
    do
      p4_chain_add(&statements, read_simple_statement(in, p4_new_node(in, P4_BLOCK)));
    while (p4_take(in, ","));
  return statements.head;
}

static void read_for(p4_reader *in, p4_node *statement) {
  p4_expect(in, "(");
  statement->items = read_simple_statements(in);
  if (statement->items && statement->items->kind == P4_VARIABLE && p4_take(in, "in")) {
    statement->kind = P4_FOR_IN;
    statement->first = p4_read_keyset(in);
  } else {
    statement->kind = P4_FOR;
    p4_expect(in, ";");
    statement->first = p4_read_expression(in);
    p4_expect(in, ";");
    statement->third = read_simple_statements(in);
  }
  p4_expect(in, ")");
  statement->second = read_statement(in);
}

static void read_jump(p4_reader *in, p4_node *statement) {
  statement->kind = P4_JUMP;
  statement->name = p4_take_any(in);
  if (!p4_at(in, ";"))
    statement->first = p4_read_expression(in);
  p4_expect(in, ";");
}

static p4_node *read_statement(p4_reader *in) {
  p4_node *statement = p4_new_node(in, P4_BLOCK);
  p4_descend(in);
  p4_read_annotations(in, statement);
  if (p4_at(in, "{")) {
    statement = p4_read_block(in);
  } else if (p4_take(in, "if")) {
    read_if(in, statement);
  } else if (p4_take(in, "switch")) {
    read_switch(in, statement);
  } else if (p4_take(in, "for")) {
    read_for(in, statement);
  } else if (p4_token_among(in->at, "return break continue")) {
    read_jump(in, statement);
  } else if (p4_token_among(in->at, "transition exit else")) {
    p4_expected(in, "a statement that is allowed here");
  } else if (!p4_take(in, ";")) {
    statement = read_simple_statement(in, statement);
    p4_expect(in, ";");
  }
  in->depth--;
  return statement;
}

p4_node *p4_read_block(p4_reader *in) {
  p4_node *block = p4_new_node(in, P4_BLOCK);
  p4_chain statements = {0};
  const size_t outer_locals = in->open_locals.count;
  p4_expect(in, "{");
  while (p4_before(in, "}"))
    p4_chain_add(&statements, read_statement(in));
  block->items = statements.head;
  p4_forget_locals(in, outer_locals);
  return block;
}

static const char *text_since(p4_reader *in, const p4_token *start) {
  bytes text = {0};
  for (const p4_token *token = start; token < in->at && !in->failed; token++) {
    if (token > start && token[-1].text + token[-1].length != token->text)
      VECTOR_PUSH(&text, ' ');
    bytes_append(&text, token->text, token->length);
  }
  const char *kept = arena_copy_prefix(&in->program->storage, (const char *)text.items, text.count);
  VECTOR_FREE(&text);
  return kept;
}

static p4_node *read_keys(p4_reader *in) {
  p4_node *list = p4_new_node(in, P4_LIST);
  p4_chain keys = {0};
  p4_expect(in, "(");
  while (p4_before(in, ")")) {
    const p4_token *start = in->at;
    p4_chain_add(&keys, p4_read_expression(in));
    keys.tail->text = text_since(in, start);
    p4_expect_separator(in, ")");
  }
  list->items = keys.head;
  return list;
}

/* Tells the tuples "(a, b)" and "(a &&& b)" from "(a + 1) * 2" and "(bit<8>) a". */
static bool at_label_tuple(p4_reader *in) {
  const p4_token *after = p4_token_among(in->at, "( {") ? p4_skip_brackets(in->at, in->log) : NULL;
  return after && p4_token_among(after, ": , ) }") && !p4_token_is(in->at + 2, "=");
}

static p4_node *read_label(p4_reader *in) {
  if (!at_label_tuple(in))
    return p4_read_keyset(in);
  p4_node *list = p4_new_node(in, P4_LIST);
  p4_chain parts = {0};
  const char *closing = *p4_take_any(in) == '(' ? ")" : "}";
  p4_descend(in);
  while (p4_before(in, closing)) {
    p4_chain_add(&parts, read_label(in));
    p4_expect_separator(in, closing);
  }
  in->depth--;
  list->items = parts.head;
  return *closing == ')' && parts.head && parts.head == parts.tail ? parts.tail : list;
}

static p4_node *read_transition(p4_reader *in) {
  p4_node *way = p4_new_node(in, P4_NAME);
  if (!p4_take(in, "select")) {
    p4_read_name(in, way);
    p4_expect(in, ";");
    return way;
  }
  p4_chain cases = {0};
  way->kind = P4_SELECT;
  way->first = read_keys(in);
  p4_expect(in, "{");
  while (p4_before(in, "}")) {
    p4_node *one = p4_new_node(in, P4_CASE);
    one->first = read_label(in);
    p4_expect(in, ":");
    p4_read_name(in, one);
    p4_expect(in, ";");
    p4_chain_add(&cases, one);
  }
  way->items = cases.head;
  return way;
}

static void read_state(p4_reader *in, p4_node *declared) {
  p4_chain statements = {0};
  const size_t outer_locals = in->open_locals.count;
  declared->kind = P4_STATE;
  p4_read_name(in, declared);
  p4_expect(in, "{");
  while (in->at->kind != P4_TOKEN_END && !p4_token_among(in->at, "} transition"))
    p4_chain_add(&statements, read_statement(in));
  declared->items = statements.head;
  if (p4_take(in, "transition"))
    declared->first = read_transition(in);
  p4_expect(in, "}");
  p4_forget_locals(in, outer_locals);
}

static void read_value_set(p4_reader *in, p4_node *declared) {
  declared->kind = P4_VALUE_SET;
  p4_expect(in, "<");
  declared->type = p4_read_type(in);
  p4_expect(in, ">");
  declared->first = read_parenthesised(in);
  read_local_name(in, declared);
  p4_expect(in, ";");
}

p4_node *p4_read_parser_item(p4_reader *in) {
  p4_node *declared = p4_new_node(in, P4_VARIABLE);
  p4_read_annotations(in, declared);
  if (p4_take(in, "state"))
    read_state(in, declared);
  else if (p4_take(in, "value_set"))
    read_value_set(in, declared);
  else
    p4_read_local(in, declared);
  return declared;
}

/* Token handling and the rules that all parts of the grammar share. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/syntax/grammar.h"

/* Of a token that is one character in UTF-8. */
static unsigned code_point(const p4_token *token) {
  unsigned code = (unsigned char)*token->text & 0xffU >> token->length;
  for (uint32_t i = 1; i < token->length; i++)
    code = code << 6 | ((unsigned char)token->text[i] & 0x3fU);
  return code;
}

const char *p4_describe_token(arena *strings, const p4_token *token) {
  if (token->kind == P4_TOKEN_END)
    return "the end of the file";
  if (token->kind == P4_TOKEN_STRING)
    return "a string";
  /* Text from a web page or a terminal brings characters that look like others, or like nothing. */
  if (token->length <= sizeof(uint32_t) && (*token->text < ' ' || *token->text > '~'))
    return arena_format(strings, "the character U+%04X", code_point(token));
  return arena_format(strings, "'%.*s'", token->length < 64 ? (int)token->length : 64, token->text);
}

void p4_continue_at(p4_reader *in, const p4_token *token) {
  in->failed |= !token;
  in->at = in->failed ? &VECTOR_LAST(&in->program->tokens) : token;
}

void p4_expected(p4_reader *in, const char *what) {
  if (!in->failed)
    diagnostics_set_error(in->log, in->at->where, "expected %s before %s", what,
                          p4_describe_token(&in->program->storage, in->at));
  p4_continue_at(in, NULL);
}

bool p4_at(const p4_reader *in, const char *text) {
  return p4_token_is(in->at, text);
}

bool p4_take(p4_reader *in, const char *text) {
  const bool is_there = p4_at(in, text);
  in->at += is_there;
  return is_there;
}

void p4_expect(p4_reader *in, const char *text) {
  if (!p4_take(in, text) && !in->failed)
    p4_expected(in, arena_format(&in->program->storage, "'%s'", text));
}

bool p4_before(p4_reader *in, const char *closing) {
  if (in->at->kind != P4_TOKEN_END && !p4_at(in, closing))
    return true;
  p4_expect(in, closing);
  return false;
}

void p4_expect_separator(p4_reader *in, const char *closing) {
  if (!p4_at(in, closing) && !p4_take(in, ",") && !in->failed)
    p4_expected(in, arena_format(&in->program->storage, "',' or '%s'", closing));
}

const char *p4_take_any(p4_reader *in) {
  const p4_token *token = in->at;
  const size_t quote = token->kind == P4_TOKEN_STRING;
  in->at += token->kind != P4_TOKEN_END;
  return arena_copy_prefix(&in->program->storage, token->text + quote, token->length - 2 * quote);
}

void p4_read_name(p4_reader *in, p4_node *named) {
  if (in->at->kind != P4_TOKEN_WORD)
    p4_expected(in, "a name");
  named->where = in->at->where;
  named->name = p4_take_any(in);
}

void p4_descend(p4_reader *in) {
  if (++in->depth <= P4_MAX_NESTING || in->failed)
    return;
  diagnostics_set_error(in->log, in->at->where, "this is nested more than %d deep", P4_MAX_NESTING);
  p4_continue_at(in, NULL);
}

void p4_declare_local(p4_reader *in, const char *name) {
  const uint32_t number = interner_add_string(&in->local_names, name);
  if (number == in->in_scope.count)
    VECTOR_PUSH(&in->in_scope, 0);
  in->in_scope.items[number]++;
  VECTOR_PUSH(&in->open_locals, number);
}

void p4_forget_locals(p4_reader *in, size_t kept) {
  while (in->open_locals.count > kept)
    in->in_scope.items[VECTOR_POP(&in->open_locals)]--;
}

bool p4_is_local(const p4_reader *in, const p4_token *token) {
  const uint32_t number = interner_find(&in->local_names, token->text, token->length);
  return number < in->in_scope.count && in->in_scope.items[number];
}

p4_node *p4_new_node(p4_reader *in, p4_node_kind kind) {
  p4_node *made = arena_zeroed(&in->program->storage, 1, sizeof *made);
  made->kind = kind;
  made->where = in->at->where;
  return made;
}

void p4_chain_add(p4_chain *list, p4_node *item) {
  if (list->tail)
    list->tail->next = item;
  else
    list->head = item;
  list->tail = item;
}

size_t p4_list_length(const p4_node *list) {
  size_t length = 0;
  for (; list; list = list->next)
    length++;
  return length;
}

/* With these, a vendor's compiler builds another parser than the one that the code describes. */
static const char altering_annotations[] = "terminate_parsing force_shift nv_transition_from";

static void read_annotation(p4_reader *in, p4_node *annotated) {
  const bool is_pragma = p4_is_pragma(in->at);
  const p4_token *name = in->at + 1 + is_pragma, *end = p4_skip_annotation(in->at, in->log);
  annotated->is_optional |= p4_token_is(name, "optional");
  if (end && p4_token_among(name, altering_annotations)) {
    diagnostics_set_error(in->log, name->where,
                          "the annotation %s changes what the parser does, and is not modelled; "
                          "write its effect in P4",
                          p4_describe_token(&in->program->storage, name));
    end = NULL;
  }
  const ptrdiff_t brackets = is_pragma ? 0 : 2;
  if (end && end - name == 2 + brackets) {
    in->at = name + 1 + brackets / 2;
    if (p4_token_is(name, "name"))
      annotated->public_name = p4_take_any(in);
    else if (p4_token_is(name, "match"))
      annotated->match_kind = p4_take_any(in);
  }
  p4_continue_at(in, end);
}

void p4_read_annotations(p4_reader *in, p4_node *annotated) {
  while (p4_at(in, "@"))
    read_annotation(in, annotated);
}

bool p4_declares_type(p4_node_kind kind) {
  return kind >= P4_TYPEDEF && kind != P4_FUNCTION;
}

static const char base_types[] = "bit int varbit bool error string void _";

bool p4_starts_type(const p4_reader *in, const p4_token *token) {
  const bool is_global = p4_token_is(token, ".");
  token += is_global;
  if (token->kind != P4_TOKEN_WORD || p4_token_is(token + 1, "."))
    return false;
  if (p4_token_among(token, base_types) || p4_token_is(token, "tuple"))
    return true;
  if (!is_global && p4_is_local(in, token))
    return false;
  const uint32_t found = p4_program_find(in->program, token->text, token->length);
  return interner_find(&in->type_parameters, token->text, token->length) != NO_INDEX ||
         (found != NO_INDEX && p4_declares_type(in->program->declarations.items[found].kind));
}

const p4_node *p4_read_type_arguments(p4_reader *in) {
  p4_chain arguments = {0};
  p4_expect(in, "<");
  while (p4_before(in, ">")) {
    p4_chain_add(&arguments, p4_read_type(in));
    p4_expect_separator(in, ">");
  }
  return arguments.head;
}

static p4_node *read_width(p4_reader *in) {
  p4_node *width;
  if (p4_take(in, "(")) {
    width = p4_read_expression(in);
    p4_expect(in, ")");
  } else if (in->at->kind == P4_TOKEN_NUMBER) {
    width = p4_new_node(in, P4_NUMBER);
    width->name = p4_take_any(in);
  } else {
    width = p4_new_node(in, P4_NAME);
    p4_read_name(in, width);
  }
  p4_expect(in, ">");
  return width;
}

static p4_node *read_plain_type(p4_reader *in) {
  p4_node *type = p4_new_node(in, p4_at(in, "tuple") ? P4_TYPE_TUPLE : P4_TYPE_NAME);
  type->is_global = p4_take(in, ".");
  if (in->at->kind != P4_TOKEN_WORD)
    p4_expected(in, "a type");
  const bool has_width = p4_token_among(in->at, "bit int varbit");
  if (p4_token_among(in->at, base_types))
    type->kind = P4_TYPE_BASE;
  type->name = p4_take_any(in);
  if (has_width && p4_take(in, "<"))
    type->first = read_width(in);
  else if (type->kind != P4_TYPE_BASE && p4_at(in, "<"))
    type->type_arguments = p4_read_type_arguments(in);
  return type;
}

/* After the '['. */
static p4_node *read_stack_of(p4_reader *in, const p4_node *element) {
  p4_node *stack = p4_new_node(in, P4_TYPE_STACK);
  stack->where = element->where;
  stack->type = element;
  stack->first = p4_read_expression(in);
  p4_expect(in, "]");
  return stack;
}

p4_node *p4_read_type(p4_reader *in) {
  p4_descend(in);
  p4_node *type = read_plain_type(in);
  while (p4_take(in, "["))
    type = read_stack_of(in, type);
  in->depth--;
  return type;
}

void p4_read_declarator(p4_reader *in, p4_node *declared) {
  p4_read_name(in, declared);
  if (p4_take(in, "["))
    declared->type = read_stack_of(in, declared->type);
}

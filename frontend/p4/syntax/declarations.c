/* Top-level declarations, whose kind the outline has already told. */
#include "frontend/p4/syntax/grammar.h"

static void read_name_and_type_parameters(p4_reader *in, p4_node *declared) {
  p4_read_name(in, declared);
  if (!p4_take(in, "<"))
    return;
  p4_chain names = {0};
  while (p4_before(in, ">")) {
    p4_node *parameter = p4_new_node(in, P4_TYPE_NAME);
    p4_read_name(in, parameter);
    interner_add_string(&in->type_parameters, parameter->name);
    p4_chain_add(&names, parameter);
    p4_expect_separator(in, ">");
  }
  declared->type_parameters = names.head;
}

static p4_direction read_direction(p4_reader *in) {
  if (p4_take(in, "in"))
    return P4_IN;
  if (p4_take(in, "out"))
    return P4_OUT;
  return p4_take(in, "inout") ? P4_INOUT : P4_DIRECTIONLESS;
}

static const p4_node *read_parameters(p4_reader *in) {
  p4_chain parameters = {0};
  p4_expect(in, "(");
  while (p4_before(in, ")")) {
    p4_node *parameter = p4_new_node(in, P4_PARAMETER);
    p4_read_annotations(in, parameter);
    parameter->direction = read_direction(in);
    parameter->type = p4_read_type(in);
    p4_read_declarator(in, parameter);
    p4_declare_local(in, parameter->name);
    if (p4_take(in, "="))
      parameter->first = p4_read_expression(in);
    p4_chain_add(&parameters, parameter);
    p4_expect_separator(in, ")");
  }
  return parameters.head;
}

static void read_fields(p4_reader *in, p4_node *declared) {
  p4_chain fields = {0};
  read_name_and_type_parameters(in, declared);
  p4_expect(in, "{");
  while (p4_before(in, "}")) {
    p4_node *member = p4_new_node(in, P4_VARIABLE);
    p4_read_annotations(in, member);
    member->type = p4_read_type(in);
    p4_read_declarator(in, member);
    p4_expect(in, ";");
    p4_chain_add(&fields, member);
  }
  declared->items = fields.head;
}

static void read_enum(p4_reader *in, p4_node *declared) {
  p4_chain members = {0};
  if (declared->kind == P4_ENUM) {
    if (in->at->kind != P4_TOKEN_END && !p4_token_is(in->at + 1, "{"))
      declared->type = p4_read_type(in);
    p4_read_name(in, declared);
  }
  p4_expect(in, "{");
  while (p4_before(in, "}")) {
    p4_node *member = p4_new_node(in, P4_VARIABLE);
    p4_read_annotations(in, member);
    p4_read_name(in, member);
    if (declared->type) {
      p4_expect(in, "=");
      member->first = p4_read_expression(in);
    }
    p4_chain_add(&members, member);
    p4_expect_separator(in, "}");
  }
  declared->items = members.head;
}

static void read_typedef(p4_reader *in, p4_node *declared) {
  if (p4_token_among(in->at, "struct header header_union enum")) {
    p4_node *inner = p4_new_node(in, p4_at(in, "struct") ? P4_STRUCT : P4_UNION);
    if (p4_token_among(in->at, "header enum"))
      inner->kind = p4_at(in, "enum") ? P4_ENUM : P4_HEADER;
    in->at++;
    (inner->kind == P4_ENUM ? read_enum : read_fields)(in, inner);
    declared->type = inner;
  } else {
    declared->type = p4_read_type(in);
  }
  p4_read_name(in, declared);
  p4_expect(in, ";");
}

static void read_signature(p4_reader *in, p4_node *declared) {
  read_name_and_type_parameters(in, declared);
  declared->parameters = read_parameters(in);
}

static void read_extern(p4_reader *in, p4_node *declared) {
  p4_chain methods = {0};
  read_name_and_type_parameters(in, declared);
  if (p4_take(in, ";"))
    return;
  p4_expect(in, "{");
  while (p4_before(in, "}")) {
    p4_node *method = p4_new_node(in, P4_FUNCTION);
    p4_read_annotations(in, method);
    p4_take(in, "abstract");
    if (!p4_at(in, declared->name) || !p4_token_is(in->at + 1, "("))
      method->type = p4_read_type(in);
    read_signature(in, method);
    p4_expect(in, ";");
    p4_chain_add(&methods, method);
  }
  declared->items = methods.head;
}

static void read_function(p4_reader *in, p4_node *declared) {
  const bool is_extern = p4_take(in, "extern");
  declared->type = p4_read_type(in);
  read_signature(in, declared);
  if (is_extern)
    p4_expect(in, ";");
  else
    declared->first = p4_read_block(in);
}

static void read_parser(p4_reader *in, p4_node *declared) {
  p4_chain items = {0};
  read_signature(in, declared);
  if (p4_at(in, "("))
    declared->constructor_parameters = read_parameters(in);
  p4_expect(in, "{");
  while (p4_before(in, "}"))
    if (!p4_take(in, ";"))
      p4_chain_add(&items, p4_read_parser_item(in));
  declared->items = items.head;
}

static void read_declaration(p4_reader *in, p4_node *declared) {
  const p4_node_kind kind = declared->kind;
  p4_read_annotations(in, declared);
  if (kind != P4_FUNCTION && kind != P4_CONSTANT && kind != P4_INSTANCE)
    declared->name = p4_take_any(in); /* The keyword, which is the name of `error`. */
  switch (kind) {
  case P4_CONSTANT:
  case P4_INSTANCE: p4_read_local(in, declared); break;
  case P4_TYPEDEF: read_typedef(in, declared); break;
  case P4_HEADER:
  case P4_UNION:
  case P4_STRUCT: read_fields(in, declared); break;
  case P4_ENUM:
  case P4_ERRORS: read_enum(in, declared); break;
  case P4_EXTERN: read_extern(in, declared); break;
  case P4_FUNCTION: read_function(in, declared); break;
  case P4_PARSER: read_parser(in, declared); break;
  case P4_SKIPPED: p4_read_name(in, declared); break;
  default: read_signature(in, declared); break;
  }
}

const p4_node *p4_program_tree(p4_program *program, uint32_t declaration, diagnostics *log) {
  p4_declaration *outlined = &program->declarations.items[declaration];
  if (outlined->tree)
    return outlined->tree;
  p4_reader in = {.program = program, .at = outlined->start, .log = log};
  p4_node *declared = p4_new_node(&in, outlined->kind);
  read_declaration(&in, declared);
  interner_free(&in.type_parameters);
  interner_free(&in.local_names);
  VECTOR_FREE(&in.in_scope);
  VECTOR_FREE(&in.open_locals);
  outlined->tree = in.failed ? NULL : declared;
  return outlined->tree;
}

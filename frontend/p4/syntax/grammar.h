/* Recursive descent over one top-level declaration. After the first error the reader stands at the
 * end of the input, so every rule returns soon, with a tree that is then thrown away. */
#ifndef LEAPWISE_FRONTEND_P4_SYNTAX_GRAMMAR_H
#define LEAPWISE_FRONTEND_P4_SYNTAX_GRAMMAR_H

#include "frontend/p4/syntax/syntax.h"

typedef struct {
  p4_program *program;
  const p4_token *at;
  bool failed;
  unsigned depth;
  interner type_parameters, local_names; /* They hide top-level names. */
  index_list in_scope;                   /* For each local name, how many declarations are open. */
  index_list open_locals;                /* The names of those declarations, the latest last. */
  diagnostics *log;
} p4_reader;

typedef struct {
  const p4_node *head;
  p4_node *tail;
} p4_chain;

/* Return the token after the brackets or the annotation, or NULL with an error. */
const p4_token *p4_skip_brackets(const p4_token *opening, diagnostics *log);
const p4_token *p4_skip_annotation(const p4_token *at, diagnostics *log);
bool p4_is_pragma(const p4_token *at); /* "@pragma name arguments", which ends with its line. */
const char *p4_describe_token(arena *strings, const p4_token *token);

bool p4_at(const p4_reader *in, const char *text);
bool p4_take(p4_reader *in, const char *text);
void p4_expect(p4_reader *in, const char *text);
void p4_expected(p4_reader *in, const char *what);
/* Whether a list goes on; if not, takes `closing`. */
bool p4_before(p4_reader *in, const char *closing);
void p4_expect_separator(p4_reader *in, const char *closing);
const char *p4_take_any(p4_reader *in);           /* Returns a copy of the token's text. */
void p4_read_name(p4_reader *in, p4_node *named); /* Sets its name and position. */
/* Continues at `token`; NULL means that an error was logged. */
void p4_continue_at(p4_reader *in, const p4_token *token);
void p4_descend(p4_reader *in); /* The caller decrements `depth` afterwards. */

void p4_declare_local(p4_reader *in, const char *name);
void p4_forget_locals(p4_reader *in, size_t kept); /* All but the first `kept` of `open_locals`. */
bool p4_is_local(const p4_reader *in, const p4_token *token);

p4_node *p4_new_node(p4_reader *in, p4_node_kind kind);
void p4_chain_add(p4_chain *list, p4_node *item);

void p4_read_annotations(p4_reader *in, p4_node *annotated);
bool p4_starts_type(const p4_reader *in, const p4_token *token);
p4_node *p4_read_type(p4_reader *in);
/* The name after a type, and the size in "T name[size]", which p4c takes for "T[size] name". */
void p4_read_declarator(p4_reader *in, p4_node *declared);
const p4_node *p4_read_type_arguments(p4_reader *in);
p4_node *p4_read_expression(p4_reader *in);
p4_node *p4_read_keyset(p4_reader *in); /* An expression, a mask or a range. */
const p4_node *p4_read_arguments(p4_reader *in);
p4_node *p4_read_block(p4_reader *in);
/* A state, or a declaration at the top of a parser. */
p4_node *p4_read_parser_item(p4_reader *in);
/* A constant, a variable or an instance, whose annotations were read into `declared`. */
p4_node *p4_read_local(p4_reader *in, p4_node *declared);

#endif

/* A .p4a file as written. Names are resolved later, since they may be used before they appear. */
#ifndef LEAPWISE_FRONTEND_P4A_SYNTAX_H
#define LEAPWISE_FRONTEND_P4A_SYNTAX_H

#include "core/model/automaton.h"
#include "frontend/scanner.h"

/* The items first to end - 1 of one of the file's vectors. */
typedef struct {
  size_t first, end;
} p4a_span;

typedef enum { P4A_HEADER, P4A_LITERAL, P4A_SLICE, P4A_CONCAT } p4a_term_kind;

/* Expressions are spans of terms in postfix order. */
typedef struct {
  p4a_term_kind kind;
  lexeme word;
  uint32_t first_bit, last_bit; /* P4A_SLICE */
} p4a_term;

typedef struct {
  lexeme header;
  p4a_span value; /* Empty for an extract. */
} p4a_statement;

typedef struct {
  lexeme text;
  p4a_span value;
} p4a_key;

/* A goto is a case with no patterns, as is a lone _. */
typedef struct {
  position where;
  p4a_span patterns;
  lexeme target;
} p4a_case;

typedef struct {
  lexeme name;
  position ending; /* Of its select or goto. */
  p4a_span statements, keys, cases;
} p4a_state;

typedef struct {
  position where;
  uint32_t width;
} p4a_header;

/* A zeroed file is empty. Its lexemes borrow the scanned text. */
typedef struct {
  interner header_names, state_names; /* Numbered as `headers` and `states`. */
  VECTOR(p4a_header) headers;
  VECTOR(p4a_state) states;
  VECTOR(p4a_statement) statements;
  VECTOR(p4a_key) keys;
  VECTOR(p4a_case) cases;
  VECTOR(lexeme) patterns;
  VECTOR(p4a_term) terms;
  lexeme start; /* LEXEME_END if the file names none. */
} p4a_file;

/* The caller frees `file` and `parser`, also on failure. */
bool p4a_parse(scanner *in, p4a_file *file);
bool p4a_lower(const p4a_file *file, automaton *parser, diagnostics *log);
void p4a_file_free(p4a_file *file);

#endif

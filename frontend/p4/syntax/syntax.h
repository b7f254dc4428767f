/* A P4 program as syntax trees. Reading a program only outlines its top-level declarations; each
 * is parsed when first asked for, so controls and unused declarations cost next to nothing. */
#ifndef LEAPWISE_FRONTEND_P4_SYNTAX_SYNTAX_H
#define LEAPWISE_FRONTEND_P4_SYNTAX_SYNTAX_H

#include "core/base/interner.h"
#include "frontend/p4/syntax/lexer.h"

/* Each comment names the members of p4_node that the kind uses. */
typedef enum {
  P4_TYPE_BASE,  /* name: bit, int, varbit, bool, error, string, void or _; first: the width */
  P4_TYPE_NAME,  /* name, is_global, type_arguments */
  P4_TYPE_TUPLE, /* type_arguments */
  P4_TYPE_STACK, /* type[first] */

  P4_NUMBER,    /* name: as written */
  P4_STRING,    /* name: without quotes */
  P4_BOOLEAN,   /* name */
  P4_NAME,      /* name, is_global, type_arguments */
  P4_MEMBER,    /* first.name<type_arguments> */
  P4_INDEX,     /* first[second] */
  P4_SLICE,     /* first[second name third], where name is ":" or "+:" */
  P4_CALL,      /* first(items), each with an optional label */
  P4_UNARY,     /* name first */
  P4_BINARY,    /* first name second; in a select label also "&&&" and ".." */
  P4_CHOICE,    /* first ? second : third */
  P4_CAST,      /* (type) first */
  P4_LIST,      /* {items}, each with an optional label */
  P4_INVALID,   /* {#} */
  P4_DOTS,      /* ... */
  P4_DONT_CARE, /* _ or default */

  P4_BLOCK,  /* items */
  P4_ASSIGN, /* first = second, or first name= second */
  P4_IF,     /* if (first) second else third */
  P4_SWITCH, /* switch (first) items: P4_CASE with the block, if any, as `second` */
  P4_FOR,    /* for (items; first; third) second */
  P4_FOR_IN, /* for (items in first) second, where items is one P4_VARIABLE */
  P4_JUMP,   /* name: return, break or continue; first */
  P4_STATE,  /* name, items; first: a P4_NAME, a P4_SELECT or NULL */
  P4_SELECT, /* select (first: P4_LIST) items */
  P4_CASE,   /* first: the label; name: the next state */

  P4_CONSTANT,    /* type name = first */
  P4_VARIABLE,    /* type name = first; also a field, or an enum's member */
  P4_PARAMETER,   /* direction type name = first */
  P4_VALUE_SET,   /* value_set<type>(first) name */
  P4_INSTANCE,    /* type(items) name */
  P4_TYPEDEF,     /* type name, for `type` too; `type` may be a declaration itself */
  P4_HEADER,      /* name<type_parameters> items */
  P4_UNION,       /* likewise */
  P4_STRUCT,      /* likewise */
  P4_ENUM,        /* type name items */
  P4_ERRORS,      /* items */
  P4_EXTERN,      /* name<type_parameters> items: its methods, as P4_FUNCTION */
  P4_FUNCTION,    /* type name<type_parameters>(parameters) first; an extern has no `first` */
  P4_PARSER,      /* name<type_parameters>(parameters)(constructor_parameters) items */
  P4_PARSER_TYPE, /* name<type_parameters>(parameters) */
  P4_PACKAGE,     /* likewise */
  P4_SKIPPED      /* name: a control or an action */
} p4_node_kind;

typedef enum { P4_DIRECTIONLESS, P4_IN, P4_OUT, P4_INOUT } p4_direction;

/* Lists are chained through `next`. */
typedef struct p4_node p4_node;
struct p4_node {
  p4_node_kind kind;
  p4_direction direction;
  bool is_global, is_optional;
  position where;
  const char *name, *label;
  const char *text;                     /* Of a select's key, as written. */
  const char *public_name, *match_kind; /* From @name and @match. */
  const p4_node *type, *first, *second, *third;
  const p4_node *items, *type_arguments, *type_parameters, *parameters, *constructor_parameters;
  const p4_node *next;
};

typedef struct {
  p4_node_kind kind;
  const p4_token *start; /* Its first token, annotations included. */
  const p4_token *name;
  uint32_t namesake; /* An earlier declaration of this name, or NO_INDEX. */
  const p4_node *tree;
} p4_declaration;

/* Borrows the text that it was read from. A zeroed program is empty. */
typedef struct {
  const char *path;
  p4_token_list tokens;
  VECTOR(p4_declaration) declarations;
  interner names;
  index_list latest; /* For each name, its last declaration. */
  arena storage;
} p4_program;

bool p4_program_read(const char *path, const char *text, p4_program *program, diagnostics *log);
void p4_program_free(p4_program *program);

/* The last top-level declaration of that name, or NO_INDEX. Errors are declared as "error". */
uint32_t p4_program_find(const p4_program *program, const char *name, size_t length);
/* NULL with an error if the declaration is malformed. */
const p4_node *p4_program_tree(p4_program *program, uint32_t declaration, diagnostics *log);

bool p4_declares_type(p4_node_kind kind);
size_t p4_list_length(const p4_node *list);

#endif

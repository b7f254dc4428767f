/* Names, types and values. A parser is typed as it is lowered, once for each use of a generic
 * declaration, because widths and sizes are expressions that must be evaluated.
 *
 * Everything lives in the context's arena. A function that returns a pointer returns NULL after
 * logging an error, and passes a NULL value or type argument on as NULL. */
#ifndef LEAPWISE_FRONTEND_P4_TYPING_CONTEXT_H
#define LEAPWISE_FRONTEND_P4_TYPING_CONTEXT_H

#include "frontend/p4/syntax/syntax.h"
#include "frontend/p4/typing/terms.h"

typedef enum {
  TYPE_BOOL,
  TYPE_BITS, /* Also a serializable enum. */
  TYPE_ENUM, /* Also `error`. */
  TYPE_VARBIT,
  TYPE_STRUCT, /* Also a tuple, whose members are f0, f1, ... */
  TYPE_HEADER,
  TYPE_UNION,
  TYPE_STACK,
  /* The kinds below cannot be stored. */
  TYPE_INTEGER,
  TYPE_LIST, /* {a, b}, {#}, ... and c ? 1 : 2 take their type from where they are used. */
  TYPE_INVALID,
  TYPE_DEFAULT,
  TYPE_CHOICE,
  TYPE_STRING,
  TYPE_VOID,
  TYPE_OBJECT /* An extern, a parser or a value set. */
} p4_type_kind;

enum { P4_ENUM_WIDTH = 16 };

typedef struct p4_type p4_type;
typedef struct p4_scope p4_scope;

typedef struct {
  const char *name;
  const p4_node *declared; /* NULL in a tuple. */
  const p4_type *type;
  uint32_t slot;   /* Its first slot in a struct or union. */
  uint32_t lowest; /* Its lowest bit when the whole is packed. */
} p4_member;

/* A value is a row of terms, its slots. A scalar has one; a varbit its bits, highest first and
 * padded with zeros, then its length; a header the three below; a struct or union those of its
 * members; a stack those of its elements, then nextIndex. */
enum { HEADER_VALID, HEADER_BITS, HEADER_LENGTH, HEADER_SLOTS };

struct p4_type {
  p4_type_kind kind;
  const char *name;
  const p4_node *declared;
  uint64_t width; /* Of a scalar, or of all parts packed, with a varbit at its longest. */
  uint64_t leaf_count;
  const p4_member *members;
  const p4_member *varbit; /* In a header; or NULL. */
  const p4_type *element;
  const p4_scope *scope; /* Binds the type parameters of `declared`. */
  uint32_t slot_count, depth;
  uint32_t count;      /* Of members or elements. */
  uint32_t roster;     /* TYPE_ENUM: its place in p4_enums. */
  uint32_t first_code; /* TYPE_ENUM: of its first member. */
  bool is_signed;
  bool is_fixed; /* It has a fixed layout in a packet. */
};

typedef struct p4_value p4_value;
struct p4_value {
  const p4_type *type;
  bool is_type;                 /* It names the type, as in E.member or T.minSizeInBits(). */
  const expr *slots;            /* TYPE_CHOICE: the condition. */
  const struct p4_place *place; /* Instead of slots: where they can be read. */
  mpz_srcptr integer;           /* TYPE_INTEGER */
  const p4_value *const *items; /* TYPE_LIST and TYPE_CHOICE */
  const char *const *labels;    /* TYPE_LIST: each item's field name, or NULL. */
  uint32_t count;
  const struct p4_object *object; /* TYPE_OBJECT */
};

/* NULL is the top level. */
struct p4_scope {
  const p4_scope *outer;
};

/* The enum members of both programs of a comparison. One name has one code everywhere, from 1. */
typedef struct {
  interner members, types;
  VECTOR(index_list) rosters; /* For each type name, the codes that either program gives it. */
  bool has_grown;             /* A roster gained a member after it was first made. */
} p4_enums;

typedef struct {
  p4_program *program;
  p4_enums *enums;
  p4_terms terms;
  arena storage;
  interner keys; /* With `entries`, the table behind p4_remember. */
  VECTOR(const void *) entries;
  bytes key;
  unsigned depth;
  diagnostics *log;
  /* The owner's source of unspecified values: the same for the same name. */
  const p4_value *(*unspecified)(void *owner, const char *name, const p4_type *type,
                                 position where);
  void *owner;
} p4_context;

#define P4_FAIL(context, ...) (diagnostics_set_error((context)->log, __VA_ARGS__), NULL)
#define P4_NEW(context, type, count) ((type *)p4_allocate(context, count, sizeof(type)))

void p4_context_free(p4_context *context);
void p4_enums_free(p4_enums *enums);
NEVER_NULL void *p4_allocate(p4_context *context, size_t count, size_t size);

/* One table for scopes, members and caches: from two pointers and a name to a pointer. */
void p4_remember(p4_context *context, const void *owner, const void *topic, const char *name,
                 const void *entry);
const void *p4_recall(p4_context *context, const void *owner, const void *topic, const char *name);

bool p4_spend(p4_context *context, size_t steps, position where); /* Fails past the limit. */
/* Guards each recursive step against the limits on nesting and work. After success, the caller
 * decrements `depth` when it is done. */
bool p4_enter(p4_context *context, position where);

p4_scope *p4_new_scope(p4_context *context, const p4_scope *outer);
/* Fails if the scope already has the name, or if `meaning` is NULL. */
bool p4_bind(p4_context *context, const p4_scope *scope, const p4_node *declared,
             const p4_value *meaning);
const p4_value *p4_find_local(p4_context *context, const p4_scope *scope, const char *name);
/* The one top-level declaration that `use` names; the last, if it is an overloaded function. */
const p4_node *p4_find_global(p4_context *context, const p4_node *use);

#endif

/* The one parser representation that every front end produces.
 *
 * A state waits until `need` bits lie after the cursor; a packet that ends first is rejected. It
 * then evaluates all its expressions at once, on the store as it was on entry and on those bits,
 * applies the updates, moves the cursor by `consume`, and takes the first transition whose guard
 * holds. Front ends fill the vectors directly and then call automaton_finish. */
#ifndef LEAPWISE_CORE_MODEL_AUTOMATON_H
#define LEAPWISE_CORE_MODEL_AUTOMATON_H

#include "core/base/diagnostic.h"
#include "core/model/expr.h"

#define STATE_ACCEPT (UINT32_MAX - 1)
#define STATE_REJECT (UINT32_MAX - 2)
#define STATE_MAX_NEED (UINT32_C(1) << 31)
enum { AUTOMATON_MAX_STATES = 1 << 22 };

typedef enum { FORMAT_P4A, FORMAT_P4, FORMAT_PARSE_GRAPH, FORMAT_TCAM } parser_format;

typedef enum {
  CELL_UNSPECIFIED, /* What a read before any write sees. --initial decides what it may be. */
  CELL_INPUT        /* A port or a value-set entry: arbitrary, and the same on both sides. */
} cell_kind;

/* A value that is fixed before the parser starts. */
typedef struct {
  const char *name;
  name_list aliases; /* Names that a compiler may have given it, for matching the two sides. */
  uint32_t width;
  cell_kind kind;
} cell;

typedef struct {
  const char *name;
  position where;
  uint32_t width;
  expr initial; /* Over cells and constants. */
} variable;

typedef enum { FIELD_BITS, FIELD_BOOL, FIELD_VALIDITY, FIELD_ENUM, FIELD_VARBIT } field_kind;

typedef struct {
  const char *name;
  uint64_t code;
} enum_member;

/* What users can name in formulas, compare with --outputs and see in `run`: a header of a .p4a
 * file, or a leaf of a P4 parameter. Its expressions range over variables and cells. */
typedef struct {
  const char *name; /* "hdr.ipv4.ttl"; a header's validity is "hdr.ipv4.isValid()". */
  name_list aliases;
  position where;
  field_kind kind;
  bool is_signed, is_output;
  uint32_t parameter; /* P4: position of the parameter that holds it. */
  expr value;         /* FIELD_VARBIT: the bits in use are the highest, and the rest are zero. */
  expr valid;         /* Whether its header is valid; NO_EXPR outside a P4 header. */
  expr length;        /* FIELD_VARBIT: bits in use. Otherwise NO_EXPR. */
  VECTOR(enum_member) members; /* Of an `enum bit<N>` or a FIELD_ENUM, such as `error`. */
} field;

typedef struct {
  uint32_t variable; /* At most once in a state. */
  expr value;
} update;

typedef struct {
  expr guard;      /* NO_EXPR always holds. */
  uint32_t target; /* A state, STATE_ACCEPT or STATE_REJECT. */
  position where;
  const char *error; /* For STATE_REJECT: the error's name, or NULL for none. */
  const char *label; /* For reports, such as "row at line 12"; or NULL. */
} transition;

/* A value that the state branches on. For reports only. */
typedef struct {
  const char *label;
  expr value;
} branch_key;

typedef struct {
  const char *name;
  position where;
  bool is_continuation;   /* A later piece of a source state: paths do not list it again. */
  uint32_t need, consume; /* consume <= need <= STATE_MAX_NEED. Reads stay below `need`. */
  VECTOR(update) updates;
  VECTOR(transition) transitions; /* The last one has no guard. */
  VECTOR(branch_key) keys;
} state;

/* A zeroed automaton is empty. It owns its vectors; its strings are literals or live in `names`. */
typedef struct {
  const char *name; /* The P4 parser's name, or NULL. */
  const char *file;
  parser_format format;
  bool whole_bytes; /* Packets are whole bytes. */
  /* Bits past the packet's end read as zero, and only consuming them rejects. */
  bool reads_zeros_past_end;
  const char *short_packet_error; /* The error's name when the packet ends too early. */
  uint32_t start;                 /* A state. */
  VECTOR(state) states;
  VECTOR(variable) variables;
  VECTOR(cell) cells;
  VECTOR(field) fields;
  expr_pool exprs;
  arena names;
} automaton;

typedef VECTOR(automaton) automaton_list;

/* Establishes what the engine and the checker rely on:
 * - No run takes infinitely many steps without consuming. A loop that consumes nothing is given a
 *   counter, and rejects with `idle_error` once it has gone round `idle_rounds` times.
 * - Every state can be reached along transitions, and every variable is updated in some state: one
 *   that is not is replaced by its initial value. States and variables are renumbered in order.
 * - automaton_well_formed holds. */
void automaton_finish(automaton *parser, uint32_t idle_rounds, const char *idle_error);

/* Whether every index, width and packet read is in range, and each expression has only the leaves
 * that its place allows. For decoders and assertions. */
bool automaton_well_formed(const automaton *parser);

void automaton_free_state(state *at);
void automaton_free(automaton *parser); /* Leaves it zeroed. */

#endif

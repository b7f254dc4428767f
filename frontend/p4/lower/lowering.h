/* Lowers one P4 parser to an automaton by executing each of its states symbolically.
 *
 * Storage is a row of slots, each of which becomes a variable. A state is cut into pieces, each of
 * which becomes a state of the automaton: a piece reads the packet first, then writes slots, then
 * may reject, then branches. A term that outlives its piece is saved in a variable by emit.c.
 * Code under a condition runs with `when` set to it, and its writes and rejections are guarded. */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_LOWERING_H
#define LEAPWISE_FRONTEND_P4_LOWER_LOWERING_H

#include "frontend/p4/p4.h"
#include "frontend/p4/typing/resolve.h"

/* A name, then the names that p4c may turn it into. */
typedef struct {
  const char *const *names;
  uint32_t count;
} p4_path;

typedef struct {
  const char *name;
  position where;
  uint32_t width;
  expr initial;
  expr blank; /* What it holds when unspecified, or inside an invalid header. */
  expr current;
  uint32_t epoch, stretch; /* When `current` was set. */
  bool is_dirty;
} p4_slot;

typedef struct {
  p4_path path;
  uint32_t width;
  cell_kind kind;
  const char *cause; /* If not NULL, it stands for a result of this, which is not modelled. */
  position where;
  uint32_t rivals; /* An input union member's validity: one more than the union's first cell. */
} p4_cell;

/* One of the spots that a place may be, given a run-time index. */
typedef struct {
  expr when;
  uint32_t slot;     /* Its first slot; for a field, its header's. */
  const expr *terms; /* If not NULL, `slot` indexes these instead, and writes are lost. */
} p4_spot;

/* What an expression such as hdr.stack.last.field[3:0] refers to. */
typedef struct p4_place {
  const p4_spot *spots; /* The last is taken if no other holds. */
  uint32_t count;
  bool is_writable;
  bool in_header, is_slice; /* With either, it is the bits from `lowest` up of one slot. */
  uint32_t lowest;
  const p4_type *in_union; /* Of a header that is a union's member; or NULL. */
  uint32_t union_offset;   /* The header's first slot, counted from the union's. */
} p4_place;

typedef enum {
  OBJECT_PACKET,
  OBJECT_PARSER,
  OBJECT_VALUE_SET,
  OBJECT_INTERNET_CHECKSUM,
  OBJECT_VSS_CHECKSUM,
  OBJECT_TOFINO_CHECKSUM,
  OBJECT_PARSER_COUNTER,
  OBJECT_UNMODELLED
} p4_object_kind;

typedef struct p4_object {
  p4_object_kind kind;
  const char *name;      /* Its control-plane name. */
  const p4_scope *scope; /* A parser's constructor arguments. */
  const p4_type *type;   /* An extern's own; a value set's elements'. */
  uint32_t size;         /* A value set's. */
  uint32_t slot;         /* A modelled extern's state. */
} p4_object;

/* What the parsers of a comparison need of the value sets of one control-plane name. */
typedef struct {
  uint32_t lookups; /* Places in the automata that look a key up. */
  uint32_t size;    /* The largest declared size, if a lookup is in a loop; otherwise 0. */
} p4_demand;

/* Found by lowering both sides once. If that leaves it unsettled, they are lowered again. */
typedef struct {
  p4_enums enums;
  interner value_sets;
  VECTOR(p4_demand) demands;
  bool is_settled;
} p4_agreement;

typedef struct {
  const p4_object *set;
  uint32_t piece;
  position where;
} p4_lookup;

/* A call of Checksum.subtract_all_and_deposit. */
typedef struct {
  uint32_t piece;
  uint32_t sum, is_odd, is_armed; /* Slots. */
  const p4_value *target;
  position where;
} p4_deposit;

/* The function that is being expanded. */
typedef struct {
  const p4_type *result_type;
  const p4_value *result; /* From the returns so far; or NULL. */
  expr broken, continued; /* Where the innermost loop was left; NO_EXPR outside a loop. */
  size_t return_count;    /* Of the returns so far that can be reached. */
} p4_frame;

typedef struct {
  uint32_t epoch;
  bool is_extract;
} p4_piece;

typedef struct {
  p4_context context;
  p4_resolver resolver;
  p4_terms *terms;
  p4_agreement *agreement;
  bool orders_errors; /* Spend states on which of two errors comes first. */

  /* Until emit.c rewrites it, its expressions are terms and its updates name slots. */
  automaton out;
  VECTOR(p4_piece) pieces; /* For each state of `out`. */
  index_list piece_of_epoch;
  VECTOR(p4_slot) slots;
  VECTOR(p4_cell) cells;
  VECTOR(p4_lookup) lookups;
  VECTOR(p4_deposit) deposits;
  uint64_t leaf_count;

  uint32_t piece;   /* The one being written. */
  uint32_t stretch; /* Numbers the runs of pieces that follow each other without a branch. */
  index_list dirty;
  expr when;
  size_t write_count, exit_count; /* Of writes; and of returns, breaks and continues. */
  expr advanced_index;            /* The latest nextIndex that an extract raised. */
  bool skips_checks;              /* The expression's bounds were checked a moment ago. */
  const p4_object *instance;      /* The parser whose code this is. */
  const p4_object *top;
  const char *parameter_name; /* Of the argument being evaluated, which names an instance. */
  p4_frame *frame;            /* NULL outside functions. */
} p4_lowering;

/* A parser that `main` names. */
typedef struct {
  const p4_node *type;      /* Its name, with any type arguments. */
  const p4_node *arguments; /* Of its constructor. */
  const char *instance_name;
} p4_entry;

typedef VECTOR(p4_entry) p4_entry_list;

/* Fills the empty `entries` with those called `wanted`, or with all if that is NULL. */
bool p4_find_parsers(p4_program *program, const char *wanted, p4_entry_list *entries,
                     diagnostics *log);

/* Appends the finished parser to `parsers`, and its notes. */
bool p4_lower(p4_program *program, const p4_entry *entry, p4_agreement *agreement,
              bool orders_errors, automaton_list *parsers, p4_notes *notes, diagnostics *log);

/* Turns terms into the automaton's expressions. `cell_origins` gets, for each of the automaton's
 * cells, its place in `cells`. */
void p4_emit(p4_lowering *self, index_list *cell_origins);

/* Refuses a parser that branches on what is not modelled, and notes the fields that hold it. */
bool p4_find_gaps(p4_lowering *self, const index_list *cell_origins, uint32_t parser,
                  p4_notes *notes);

/* Copies a position into the automaton, which outlives the program. */
position p4_keep_position(p4_lowering *self, position where);

#endif

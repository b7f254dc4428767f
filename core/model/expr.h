/* Plain bit-vector expressions, kept exactly as they were built: nothing here simplifies.
 *
 * A pool holds a DAG in which operands precede their users, so one forward loop evaluates it and
 * nothing needs to recurse. Truth values are vectors of width 1. Operators mean what they mean in
 * SMT-LIB, division by zero and long shifts included. */
#ifndef LEAPWISE_CORE_MODEL_EXPR_H
#define LEAPWISE_CORE_MODEL_EXPR_H

#include "core/base/vector.h"

#include <gmp.h>
#include <stdbool.h>

enum { EXPR_MAX_WIDTH = 1 << 20 };

typedef uint32_t expr;
#define NO_EXPR NO_INDEX

typedef enum { LEFT, RIGHT } side;
#define EACH_SIDE(name) for (side name = LEFT; (name) <= RIGHT; (name)++)

/* The numbers are stored in files: add new ones at the end. */
typedef enum {
  EXPR_CONSTANT, /* pool.constants[index] */
  EXPR_VARIABLE, /* The whole of variable `index`. */
  EXPR_CELL,     /* The whole of cell `index`: a value fixed before the parser starts. */
  EXPR_PACKET,   /* `width` bits that start `index` bits after the cursor, the first one highest. */
  EXPR_BOUND,    /* Symbol `index` of the enclosing EXPR_FORALL. */
  EXPR_NOT,
  EXPR_AND,
  EXPR_OR,
  EXPR_XOR,
  EXPR_ADD,
  EXPR_SUB,
  EXPR_MUL,
  EXPR_UDIV,
  EXPR_UREM,
  EXPR_SHL, /* As in SMT-LIB, the amount has the width of the value. */
  EXPR_LSHR,
  EXPR_ASHR,
  EXPR_EQ,
  EXPR_ULT,
  EXPR_SLT,
  EXPR_CONCAT, /* The first operand is the high part. */
  EXPR_SLICE,  /* `width` bits from bit `index` up, where bit 0 is the lowest. */
  EXPR_ITE,
  EXPR_FORALL, /* Binds every EXPR_BOUND below it. Never nested, and never in an automaton. */
  EXPR_OP_COUNT
} expr_op;

typedef struct {
  expr_op op;
  side owner;     /* Whose variable or cell, in a formula about two parsers. Otherwise LEFT. */
  uint32_t width; /* 1 to EXPR_MAX_WIDTH. */
  uint32_t index;
  expr operands[3]; /* The first expr_arity(op) count. */
} expr_node;

/* A zeroed pool is empty. */
typedef struct {
  VECTOR(expr_node) nodes;
  VECTOR(__mpz_struct) constants;
} expr_pool;

void expr_pool_free(expr_pool *pool);

static inline unsigned expr_arity(expr_op op) {
  if (op <= EXPR_BOUND)
    return 0;
  if (op == EXPR_NOT || op == EXPR_SLICE || op == EXPR_FORALL)
    return 1;
  return op == EXPR_ITE ? 3 : 2;
}

/* Whether the node may be appended: its operands exist and all widths fit. For decoders. */
bool expr_well_formed(const expr_pool *pool, const expr_node *node);
/* Every builder asserts expr_well_formed, so check users' widths first. */
expr expr_append(expr_pool *pool, expr_node node);

/* Borrowed until the pool next grows. */
static inline const expr_node *expr_at(const expr_pool *pool, expr id) {
  return &pool->nodes.items[id];
}
static inline uint32_t expr_width(const expr_pool *pool, expr id) {
  return pool->nodes.items[id].width;
}
static inline mpz_srcptr expr_value(const expr_pool *pool, expr constant) {
  return &pool->constants.items[pool->nodes.items[constant].index];
}

expr expr_constant(expr_pool *pool, uint32_t width, mpz_srcptr value); /* Taken modulo 2^width. */
expr expr_number(expr_pool *pool, uint32_t width, uint64_t value);     /* Likewise. */
expr expr_leaf(expr_pool *pool, expr_op op, side owner, uint32_t index, uint32_t width);
expr expr_not(expr_pool *pool, expr operand);
expr expr_binary(expr_pool *pool, expr_op op, expr first, expr second);
expr expr_slice(expr_pool *pool, expr operand, uint32_t lowest, uint32_t width);
expr expr_ite(expr_pool *pool, expr condition, expr then, expr otherwise);
expr expr_forall(expr_pool *pool, expr body);
/* Truncates, or extends with zeros or with the sign. */
expr expr_resize(expr_pool *pool, expr operand, uint32_t width, bool is_signed);

/* Sets `result` to the value of an operator node, given its operands' values. `first_width` is the
 * width of the first operand. `result` must not be one of the operands. */
void expr_apply(const expr_node *node, uint32_t first_width, const mpz_srcptr operands[3],
                mpz_ptr result);

/* Lists the nodes below some roots at a cost that follows their number, not the pool's size.
 * A zeroed walk is ready; one walk serves any pool. */
typedef struct {
  index_list order; /* Operands before their users, each node once since the last restart. */
  index_list stack, marks;
  uint32_t round;
} expr_walk;

void expr_walk_restart(expr_walk *walk);
void expr_walk_add(expr_walk *walk, const expr_pool *pool, expr root);
/* Where a listed node stands in `order`, so that callers can keep results in a parallel array. */
uint32_t expr_walk_place(const expr_walk *walk, expr id);
void expr_walk_free(expr_walk *walk);

/* Copies `root` into another pool. `leaf` makes the copy of each leaf but the constants. */
typedef expr (*expr_leaf_copier)(void *context, expr_pool *to, const expr_node *leaf);
expr expr_copy(expr_pool *to, const expr_pool *from, expr root, expr_walk *scratch,
               expr_leaf_copier leaf, void *context);

#endif

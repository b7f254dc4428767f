/* The engine's hash-consed, simplified bit-vector terms. Equal numbers mean equal terms.
 *
 * A leaf is a run of bits from a numbered source, and offsets count from the first, highest bit, as
 * on the wire. A concatenation is a left-nested list of parts that are not concatenations; a
 * constant over 64 bits is such a list. Operand order depends only on structure, so every worker
 * builds the same term from the same input. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_H

#include "core/model/expr.h"
#include "core/symbolic/terms/span.h"

typedef uint32_t term;
typedef index_list term_list;
#define NO_TERM NO_INDEX
enum { TERM_FALSE, TERM_TRUE };
enum { TERM_WORD_BITS = 64 };

typedef struct {
  uint64_t hash;
  uint32_t width;
  /* EXPR_CONSTANT: low and high half. EXPR_VARIABLE, the only other leaf: source and offset.
   * EXPR_SLICE: operand and offset. Otherwise the operands. */
  uint32_t arguments[3];
  uint16_t depth; /* Saturates. The length of a concatenation does not count. */
  uint8_t op;
  bool has_leaves : 1, has_locals : 1;
} term_node;

typedef struct {
  VECTOR(term_node) nodes;
  term *table;
  size_t table_size;
  struct term_recollection *recent;
  term_list pending_parts;
} term_store;

void term_store_init(term_store *terms);
void term_store_free(term_store *terms);

/* By value, since making a term moves the nodes. */
static inline term_node term_at(const term_store *terms, term t) {
  return terms->nodes.items[t];
}
static inline uint32_t term_width(const term_store *terms, term t) {
  return terms->nodes.items[t].width;
}
static inline bool term_is(const term_store *terms, term t, expr_op op) {
  return terms->nodes.items[t].op == op;
}
static inline term term_operand(const term_store *terms, term t, unsigned which) {
  return terms->nodes.items[t].arguments[which];
}
static inline bool term_is_constant(const term_store *terms, term t) {
  return !terms->nodes.items[t].has_leaves;
}
/* Whether it only copies bits and constants. */
static inline bool term_is_wiring(const term_store *terms, term t) {
  return terms->nodes.items[t].depth <= (term_is(terms, t, EXPR_CONCAT) ? 1 : 0);
}
static inline uint64_t term_word_value(const term_store *terms, term word) {
  return (uint64_t)term_operand(terms, word, 1) << 32 | term_operand(terms, word, 0);
}
static inline span term_span(const term_store *terms, term leaf) {
  return (span){term_operand(terms, leaf, 0), term_operand(terms, leaf, 1),
                term_width(terms, leaf)};
}
static inline uint64_t word_mask(uint32_t width) {
  return width >= TERM_WORD_BITS ? UINT64_MAX : (UINT64_C(1) << width) - 1;
}

/* Constants and leaves. */
term term_word(term_store *terms, uint32_t width, uint64_t value); /* At most 64 bits. */
term term_zeros(term_store *terms, uint32_t width);
term term_from_number(term_store *terms, uint32_t width, mpz_srcptr value);
void term_to_number(const term_store *terms, term constant, mpz_ptr value);
term term_leaf(term_store *terms, span bits);

/* Structure. `high` may be NO_TERM, for nothing. */
term term_concat(term_store *terms, term high, term low);
term term_slice(term_store *terms, term whole, uint32_t offset, uint32_t width);
void term_append_parts(const term_store *terms, term whole, term_list *parts);

/* Cuts up to four equally wide terms wherever one of them has a boundary between parts, and
 * appends `count` pieces for each cut, highest first. */
void term_align(term_store *terms, const term *wholes, unsigned count, term_list *rows);

/* Operators. */
term term_not(term_store *terms, term operand);
term term_binary(term_store *terms, expr_op op, term first, term second);
term term_ite(term_store *terms, term condition, term then, term otherwise);
/* Whether it is a sum, a difference or a multiple, of a width that has a normal form. */
bool term_is_sum(const term_store *terms, term t);
/* The operator of `like`, on other operands. */
term term_rebuild(term_store *terms, const term_node *like, const term operands[3]);

static inline term term_and(term_store *terms, term first, term second) {
  return term_binary(terms, EXPR_AND, first, second);
}
static inline term term_or(term_store *terms, term first, term second) {
  return term_binary(terms, EXPR_OR, first, second);
}
static inline term term_and_not(term_store *terms, term first, term second) {
  return term_and(terms, first, term_not(terms, second));
}
static inline term term_equal(term_store *terms, term first, term second) {
  return term_binary(terms, EXPR_EQ, first, second);
}

#endif

/* Hash-consing, and the terms that have no operands. The table is open-addressed over node numbers
 * because a general map would triple the size of a node, and this is the engine's hottest path. */
#include "core/symbolic/terms/term_internal.h"

#include <assert.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { FIRST_TABLE_SIZE = 1024, RECENT_COUNT = 4096 };

struct term_recollection {
  term_question question;
  term answer;
};

static void grow_table(term_store *terms, size_t size) {
  free(terms->table);
  terms->table = memory_resize(NULL, size, sizeof *terms->table);
  memset(terms->table, 0xff, size * sizeof *terms->table);
  terms->table_size = size;
  for (term t = 0; t < terms->nodes.count; t++) {
    size_t slot = terms->nodes.items[t].hash & (size - 1);
    while (terms->table[slot] != NO_TERM)
      slot = (slot + 1) & (size - 1);
    terms->table[slot] = t;
  }
}

void term_store_init(term_store *terms) {
  *terms = (term_store){.recent = memory_zeroed(RECENT_COUNT, sizeof *terms->recent)};
  grow_table(terms, FIRST_TABLE_SIZE);
  term_word(terms, 1, TERM_FALSE);
  term_word(terms, 1, TERM_TRUE);
}

void term_store_free(term_store *terms) {
  VECTOR_FREE(&terms->nodes);
  VECTOR_FREE(&terms->pending_parts);
  free(terms->table);
  free(terms->recent);
  *terms = (term_store){0};
}

static void derive_from_operands(const term_store *terms, term_node *node) {
  uint64_t words[4] = {node->arguments[0], node->arguments[1], node->arguments[2],
                       (uint64_t)node->op << 32 | node->width};
  node->has_leaves = node->op == EXPR_VARIABLE;
  node->has_locals = node->has_leaves && node->arguments[0] == SOURCE_LOCAL;
  for (unsigned i = 0; i < expr_arity(node->op); i++) {
    const term_node *operand = &terms->nodes.items[node->arguments[i]];
    const bool same_list = node->op == EXPR_CONCAT && operand->op == EXPR_CONCAT;
    const uint16_t depth =
        same_list || operand->depth == UINT16_MAX ? operand->depth : (uint16_t)(operand->depth + 1);
    words[i] = operand->hash;
    node->depth = depth > node->depth ? depth : node->depth;
    node->has_leaves |= operand->has_leaves;
    node->has_locals |= operand->has_locals;
  }
  node->hash = XXH3_64bits(words, sizeof words);
}

term term_intern(term_store *terms, expr_op op, uint32_t width, uint32_t first, uint32_t second,
                 uint32_t third) {
  assert(width > 0);
  term_node node = {.op = (uint8_t)op, .width = width, .arguments = {first, second, third}};
  derive_from_operands(terms, &node);
  const size_t mask = terms->table_size - 1;
  size_t slot = node.hash & mask;
  for (; terms->table[slot] != NO_TERM; slot = (slot + 1) & mask) {
    const term_node *known = &terms->nodes.items[terms->table[slot]];
    if (known->hash == node.hash && known->op == op && known->width == width &&
        memcmp(known->arguments, node.arguments, sizeof node.arguments) == 0)
      return terms->table[slot];
  }
  if (terms->nodes.count >= INT32_MAX)
    memory_exhausted();
  const term made = (term)terms->nodes.count;
  VECTOR_PUSH(&terms->nodes, node);
  terms->table[slot] = made;
  if (2 * terms->nodes.count > terms->table_size)
    grow_table(terms, 4 * terms->table_size);
  return made;
}

static size_t recent_slot(term_question question) {
  return XXH3_64bits(&question, sizeof question) % RECENT_COUNT;
}

term term_recall(const term_store *terms, term_question question) {
  const struct term_recollection *entry = &terms->recent[recent_slot(question)];
  return memcmp(&entry->question, &question, sizeof question) == 0 ? entry->answer : NO_TERM;
}

term term_remember(term_store *terms, term_question question, term answer) {
  terms->recent[recent_slot(question)] = (struct term_recollection){question, answer};
  return answer;
}

term term_word(term_store *terms, uint32_t width, uint64_t value) {
  assert(width <= TERM_WORD_BITS);
  value &= word_mask(width);
  return term_intern(terms, EXPR_CONSTANT, width, (uint32_t)value, (uint32_t)(value >> 32), 0);
}

term term_leaf(term_store *terms, span bits) {
  return term_intern(terms, EXPR_VARIABLE, bits.width, bits.source, bits.offset, 0);
}

term term_from_number(term_store *terms, uint32_t width, mpz_srcptr value) {
  term result = NO_TERM;
  for (uint32_t left = width; left > 0;) {
    const uint32_t taken = (left - 1) % TERM_WORD_BITS + 1;
    left -= taken;
    const term word = term_word(terms, taken, mpz_getlimbn(value, left / TERM_WORD_BITS));
    result = term_concat(terms, result, word);
  }
  return result;
}

term term_zeros(term_store *terms, uint32_t width) {
  const mp_limb_t none = 0;
  mpz_t zero;
  return term_from_number(terms, width, mpz_roinit_n(zero, &none, 1));
}

void term_to_number(const term_store *terms, term constant, mpz_ptr value) {
  assert(term_is_constant(terms, constant));
  mpz_set_ui(value, 0);
  for (mp_bitcnt_t lowest = 0; constant != NO_TERM;) {
    const bool is_list = term_is(terms, constant, EXPR_CONCAT);
    const term word = is_list ? term_operand(terms, constant, 1) : constant;
    for (uint64_t bits = term_word_value(terms, word); bits; bits &= bits - 1)
      mpz_setbit(value, lowest + (unsigned)__builtin_ctzll(bits));
    lowest += term_width(terms, word);
    constant = is_list ? term_operand(terms, constant, 0) : NO_TERM;
  }
}

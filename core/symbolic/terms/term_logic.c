/* Bitwise operators, choice and equality. Only local rules: BDDs do the Boolean reasoning. */
#include "core/symbolic/terms/term_internal.h"

#include <assert.h>

static bool are_complements(const term_store *terms, term first, term second) {
  return (term_is(terms, first, EXPR_NOT) && term_operand(terms, first, 0) == second) ||
         (term_is(terms, second, EXPR_NOT) && term_operand(terms, second, 0) == first);
}

static bool is_shallow(const term_store *terms, term first, term second) {
  return term_at(terms, first).depth + term_at(terms, second).depth <= TERM_RECURSION_DEPTH;
}

static bool has_parts(const term_store *terms, term first, term second) {
  return term_is(terms, first, EXPR_CONCAT) || term_is(terms, second, EXPR_CONCAT);
}

/* Applies `op` to each pair of aligned pieces, and joins the results with `join`. */
static term piecewise(term_store *terms, expr_op op, expr_op join, term first, term second) {
  term_list rows = {0};
  term_align(terms, (const term[]){first, second}, 2, &rows);
  term result = NO_TERM;
  for (size_t i = 0; i < rows.count; i += 2) {
    const term piece = term_binary(terms, op, rows.items[i], rows.items[i + 1]);
    result = result == NO_TERM ? piece : term_binary(terms, join, result, piece);
  }
  VECTOR_FREE(&rows);
  return result;
}

term term_not(term_store *terms, term operand) {
  const term_node node = term_at(terms, operand);
  if (node.op == EXPR_CONSTANT)
    return term_word(terms, node.width, ~term_word_value(terms, operand));
  if (node.op == EXPR_NOT)
    return node.arguments[0];
  if (node.op != EXPR_CONCAT || node.depth > TERM_RECURSION_DEPTH)
    return term_intern(terms, EXPR_NOT, node.width, operand, 0, 0);
  term_list parts = {0};
  term_append_parts(terms, operand, &parts);
  term result = NO_TERM;
  VECTOR_EACH (part, &parts)
    result = term_concat(terms, result, term_not(terms, *part));
  VECTOR_FREE(&parts);
  return result;
}

/* `op` of the operand and a constant whose bits all equal `bit`. */
static term with_uniform(term_store *terms, expr_op op, term operand, bool bit) {
  if (op == EXPR_XOR)
    return bit ? term_not(terms, operand) : operand;
  if (bit == (op == EXPR_AND))
    return operand;
  const term zeros = term_zeros(terms, term_width(terms, operand));
  return bit ? term_not(terms, zeros) : zeros;
}

/* A mask selects slices, which is what lets liveness ignore the bits that it hides. */
static term with_word(term_store *terms, expr_op op, term operand, uint64_t word) {
  const uint32_t width = term_width(terms, operand);
  if (term_is(terms, operand, EXPR_CONSTANT)) {
    const uint64_t value = term_word_value(terms, operand);
    if (op == EXPR_XOR)
      return term_word(terms, width, value ^ word);
    return term_word(terms, width, op == EXPR_AND ? value & word : value | word);
  }
  term result = NO_TERM;
  for (uint32_t start = 0, end = 1; start < width; start = end++) {
    const uint64_t bit = word >> (width - 1 - start) & 1;
    while (end < width && (word >> (width - 1 - end) & 1) == bit)
      end++;
    const term run = term_slice(terms, operand, start, end - start);
    result = term_concat(terms, result, with_uniform(terms, op, run, bit));
  }
  return result;
}

term term_bitwise(term_store *terms, expr_op op, term first, term second) {
  if (first == second)
    return op == EXPR_XOR ? term_zeros(terms, term_width(terms, first)) : first;
  if (are_complements(terms, first, second))
    return with_uniform(terms, op == EXPR_AND ? EXPR_AND : EXPR_OR, first, op != EXPR_AND);
  if (term_is(terms, second, EXPR_CONSTANT))
    return with_word(terms, op, first, term_word_value(terms, second));
  if (has_parts(terms, first, second) && is_shallow(terms, first, second))
    return piecewise(terms, op, EXPR_CONCAT, first, second);
  if (op == EXPR_XOR && term_is(terms, first, EXPR_NOT))
    return term_not(terms, term_binary(terms, op, term_operand(terms, first, 0), second));
  if (op == EXPR_XOR && term_is(terms, second, EXPR_NOT))
    return term_not(terms, term_binary(terms, op, first, term_operand(terms, second, 0)));
  return term_intern(terms, op, term_width(terms, first), first, second, 0);
}

/* What is left of a choice once `condition` is known. */
static term arm_given(const term_store *terms, term t, term condition, bool holds) {
  if (term_is(terms, t, EXPR_ITE) && term_operand(terms, t, 0) == condition)
    return term_operand(terms, t, holds ? 1 : 2);
  return t;
}

term term_ite(term_store *terms, term condition, term then, term otherwise) {
  assert(term_width(terms, condition) == 1);
  assert(term_width(terms, then) == term_width(terms, otherwise));
  if (term_is_constant(terms, condition))
    return condition == TERM_TRUE ? then : otherwise;
  if (term_is(terms, condition, EXPR_NOT))
    return term_ite(terms, term_operand(terms, condition, 0), otherwise, then);
  then = arm_given(terms, then, condition, true);
  otherwise = arm_given(terms, otherwise, condition, false);
  if (then == otherwise)
    return then;
  if (then == TERM_TRUE)
    return term_or(terms, condition, otherwise);
  if (then == TERM_FALSE)
    return term_and_not(terms, otherwise, condition);
  if (otherwise == TERM_TRUE)
    return term_or(terms, term_not(terms, condition), then);
  if (otherwise == TERM_FALSE)
    return term_and(terms, condition, then);
  return term_intern(terms, EXPR_ITE, term_width(terms, then), condition, then, otherwise);
}

/* Comparing arm by arm hands the conditions to the BDDs, and leaves them simpler atoms. */
static term equal_by_cases(term_store *terms, term condition, term first, term second) {
  const term_question question = {EXPR_EQ, first, second, 0};
  const term known = term_recall(terms, question);
  if (known != NO_TERM)
    return known;
  const term then = term_equal(terms, arm_given(terms, first, condition, true),
                               arm_given(terms, second, condition, true));
  const term otherwise = term_equal(terms, arm_given(terms, first, condition, false),
                                    arm_given(terms, second, condition, false));
  return term_remember(terms, question, term_ite(terms, condition, then, otherwise));
}

term term_equality(term_store *terms, term first, term second) {
  if (first == second)
    return TERM_TRUE;
  if (term_width(terms, first) == 1)
    return term_not(terms, term_binary(terms, EXPR_XOR, first, second));
  if (term_is(terms, first, EXPR_CONSTANT) && term_is(terms, second, EXPR_CONSTANT))
    return TERM_FALSE;
  if ((term_is_sum(terms, first) || term_is_sum(terms, second)) &&
      is_shallow(terms, first, second) && term_balance(terms, &first, &second)) {
    if (!term_is_sum(terms, first) && !term_is_sum(terms, second))
      return term_equal(terms, first, second);
    return term_intern(terms, EXPR_EQ, 1, first, second, 0);
  }
  if (is_shallow(terms, first, second)) {
    if (has_parts(terms, first, second))
      return piecewise(terms, EXPR_EQ, EXPR_AND, first, second);
    if (term_is(terms, first, EXPR_ITE))
      return equal_by_cases(terms, term_operand(terms, first, 0), first, second);
    if (term_is(terms, second, EXPR_ITE))
      return equal_by_cases(terms, term_operand(terms, second, 0), first, second);
  }
  if (term_is(terms, first, EXPR_NOT) &&
      (term_is(terms, second, EXPR_NOT) || term_is(terms, second, EXPR_CONSTANT)) &&
      is_shallow(terms, first, second))
    return term_equal(terms, term_not(terms, first), term_not(terms, second));
  return term_intern(terms, EXPR_EQ, 1, first, second, 0);
}

static bool is_commutative(expr_op op) {
  return op == EXPR_AND || op == EXPR_OR || op == EXPR_XOR || op == EXPR_ADD || op == EXPR_MUL ||
         op == EXPR_EQ;
}

/* Constants go last. */
static bool precedes(const term_store *terms, term first, term second) {
  const term_node a = term_at(terms, first), b = term_at(terms, second);
  return a.has_leaves != b.has_leaves ? a.has_leaves : a.hash < b.hash;
}

term term_binary(term_store *terms, expr_op op, term first, term second) {
  if (op == EXPR_CONCAT)
    return term_concat(terms, first, second);
  assert(term_width(terms, first) == term_width(terms, second));
  const bool swap = is_commutative(op) && precedes(terms, second, first);
  const term a = swap ? second : first, b = swap ? first : second;
  if (op == EXPR_AND || op == EXPR_OR || op == EXPR_XOR)
    return term_bitwise(terms, op, a, b);
  return op == EXPR_EQ ? term_equality(terms, a, b) : term_arithmetic(terms, op, a, b);
}

term term_rebuild(term_store *terms, const term_node *like, const term operands[3]) {
  switch (like->op) {
  case EXPR_NOT: return term_not(terms, operands[0]);
  case EXPR_SLICE: return term_slice(terms, operands[0], like->arguments[1], like->width);
  case EXPR_ITE: return term_ite(terms, operands[0], operands[1], operands[2]);
  default: return term_binary(terms, like->op, operands[0], operands[1]);
  }
}

/* Concatenation and slicing. Slices sink to the leaves and neighbours fuse, so that the same bits
 * give the same term however a parser cut them up. */
#include "core/symbolic/terms/term_internal.h"

#include <assert.h>

enum { MAX_ALIGNED = 4 };

static term link_part(term_store *terms, term list, term part) {
  if (list == NO_TERM)
    return part;
  const uint32_t width = term_width(terms, list) + term_width(terms, part);
  return term_intern(terms, EXPR_CONCAT, width, list, part, 0);
}

static term append_word(term_store *terms, term before, term last, term word) {
  const uint32_t last_width = term_width(terms, last), width = term_width(terms, word);
  const uint32_t room = TERM_WORD_BITS - last_width, moved = width < room ? width : room;
  const uint64_t value = term_word_value(terms, word);
  const uint64_t filled = term_word_value(terms, last) << moved | value >> (width - moved);
  const term list = link_part(terms, before, term_word(terms, last_width + moved, filled));
  return moved == width ? list : link_part(terms, list, term_word(terms, width - moved, value));
}

static term append_part(term_store *terms, term list, term part) {
  const bool is_list = term_is(terms, list, EXPR_CONCAT);
  const term before = is_list ? term_operand(terms, list, 0) : NO_TERM;
  const term last = is_list ? term_operand(terms, list, 1) : list;
  const term_node high = term_at(terms, last), low = term_at(terms, part);
  if (high.op != low.op)
    return link_part(terms, list, part);
  if (low.op == EXPR_CONSTANT && high.width < TERM_WORD_BITS)
    return append_word(terms, before, last, part);
  if ((low.op != EXPR_VARIABLE && low.op != EXPR_SLICE) || high.arguments[0] != low.arguments[0] ||
      high.arguments[1] + high.width != low.arguments[1])
    return link_part(terms, list, part);
  const uint32_t origin = high.arguments[0], offset = high.arguments[1];
  const uint32_t width = high.width + low.width;
  return link_part(terms, before,
                   low.op == EXPR_VARIABLE ? term_leaf(terms, (span){origin, offset, width})
                                           : term_slice(terms, origin, offset, width));
}

/* Appends the pieces that were stacked, lowest first, above `base`. */
static term append_pending(term_store *terms, term list, size_t base) {
  while (terms->pending_parts.count > base) {
    const term piece = VECTOR_POP(&terms->pending_parts);
    list = term_concat(terms, list, piece);
  }
  return list;
}

term term_concat(term_store *terms, term high, term low) {
  if (high == NO_TERM)
    return low;
  const size_t base = terms->pending_parts.count;
  for (; term_is(terms, low, EXPR_CONCAT); low = term_operand(terms, low, 0))
    VECTOR_PUSH(&terms->pending_parts, term_operand(terms, low, 1));
  return append_pending(terms, append_part(terms, high, low), base);
}

static term slice_list(term_store *terms, term list, uint32_t offset, uint32_t end) {
  const size_t base = terms->pending_parts.count;
  while (term_is(terms, list, EXPR_CONCAT) && (offset > 0 || end < term_width(terms, list))) {
    const term before = term_operand(terms, list, 0), last = term_operand(terms, list, 1);
    const uint32_t boundary = term_width(terms, before);
    if (offset >= boundary)
      return append_pending(terms, term_slice(terms, last, offset - boundary, end - offset), base);
    if (end > boundary) {
      VECTOR_PUSH(&terms->pending_parts, term_slice(terms, last, 0, end - boundary));
      end = boundary;
    }
    list = before;
  }
  return append_pending(terms, term_slice(terms, list, offset, end - offset), base);
}

static term slice_operands(term_store *terms, term whole, uint32_t offset, uint32_t width) {
  const term_question question = {EXPR_SLICE, whole, offset, width};
  const term known = term_recall(terms, question);
  if (known != NO_TERM)
    return known;
  const term_node node = term_at(terms, whole);
  term operands[3] = {node.arguments[0]};
  for (unsigned i = node.op == EXPR_ITE ? 1 : 0; i < expr_arity(node.op); i++)
    operands[i] = term_slice(terms, node.arguments[i], offset, width);
  return term_remember(terms, question, term_rebuild(terms, &node, operands));
}

term term_slice(term_store *terms, term whole, uint32_t offset, uint32_t width) {
  const term_node node = term_at(terms, whole);
  assert(width > 0 && width <= node.width && offset <= node.width - width);
  if (width == node.width)
    return whole;
  switch (node.op) {
  case EXPR_CONSTANT:
    return term_word(terms, width, term_word_value(terms, whole) >> (node.width - offset - width));
  case EXPR_VARIABLE:
    return term_leaf(terms, (span){node.arguments[0], node.arguments[1] + offset, width});
  case EXPR_SLICE: return term_slice(terms, node.arguments[0], node.arguments[1] + offset, width);
  case EXPR_CONCAT: return slice_list(terms, whole, offset, offset + width);
  case EXPR_NOT:
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_XOR:
  case EXPR_ITE:
    if (node.depth <= TERM_RECURSION_DEPTH)
      return slice_operands(terms, whole, offset, width);
    break;
  default: break;
  }
  return term_intern(terms, EXPR_SLICE, width, whole, offset, 0);
}

void term_append_parts(const term_store *terms, term whole, term_list *parts) {
  size_t count = 1;
  for (term list = whole; term_is(terms, list, EXPR_CONCAT); list = term_operand(terms, list, 0))
    count++;
  VECTOR_RESERVE(parts, parts->count + count);
  parts->count += count;
  term *next = parts->items + parts->count;
  for (; term_is(terms, whole, EXPR_CONCAT); whole = term_operand(terms, whole, 0))
    *--next = term_operand(terms, whole, 1);
  *--next = whole;
}

void term_align(term_store *terms, const term *wholes, unsigned count, term_list *rows) {
  assert(count <= MAX_ALIGNED);
  term_list parts = {0};
  size_t current[MAX_ALIGNED];
  uint32_t used[MAX_ALIGNED] = {0};
  for (unsigned i = 0; i < count; i++) {
    current[i] = parts.count;
    term_append_parts(terms, wholes[i], &parts);
  }
  for (uint32_t left = term_width(terms, wholes[0]); left > 0;) {
    uint32_t width = left;
    for (unsigned i = 0; i < count; i++) {
      const uint32_t unused = term_width(terms, parts.items[current[i]]) - used[i];
      width = unused < width ? unused : width;
    }
    for (unsigned i = 0; i < count; i++) {
      const term part = parts.items[current[i]];
      VECTOR_PUSH(rows, term_slice(terms, part, used[i], width));
      used[i] += width;
      if (used[i] == term_width(terms, part)) {
        current[i]++;
        used[i] = 0;
      }
    }
    left -= width;
  }
  VECTOR_FREE(&parts);
}

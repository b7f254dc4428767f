#include "core/symbolic/terms/term_packing.h"

/* Takes the place of an operator, and is followed by a reference. */
enum { ROOT_MARK = 127 };

static void put(bytes *out, uint64_t value) {
  for (; value >= 0x80; value >>= 7)
    VECTOR_PUSH(out, (uint8_t)(value | 0x80));
  VECTOR_PUSH(out, (uint8_t)value);
}

/* Rotating the numbers makes the reserved sources, which are the highest, short too. */
#define SOURCE_ROTATION (UINT32_MAX - SOURCE_WINDOW + 1)

typedef struct {
  const term_store *terms;
  bytes *out;
  uint32_t written;
} packer;

static uint32_t put_node(void *context, term t, const uint32_t operands[3]) {
  packer *job = context;
  const term_node node = term_at(job->terms, t);
  put(job->out, node.op);
  for (unsigned i = 0; i < expr_arity(node.op); i++)
    put(job->out, job->written - operands[i]);
  if (node.op == EXPR_CONSTANT) {
    put(job->out, node.width);
    put(job->out, term_word_value(job->terms, t));
  } else if (node.op == EXPR_VARIABLE || node.op == EXPR_SLICE) {
    put(job->out, node.width);
    put(job->out, node.arguments[1]);
  }
  if (node.op == EXPR_VARIABLE)
    put(job->out, (uint32_t)(node.arguments[0] + SOURCE_ROTATION));
  return job->written++;
}

void terms_pack(const term_store *terms, term_map *scratch, const term *roots, size_t count,
                bytes *out) {
  packer job = {terms, out, 0};
  term_map_clear(scratch);
  for (size_t i = 0; i < count; i++) {
    const uint32_t number =
        term_fold(terms, scratch, roots[i], &(term_visitor){NULL, put_node, &job});
    put(out, ROOT_MARK);
    put(out, job.written - number);
  }
}

typedef struct {
  term_store *terms;
  byte_view rest;
  leaf_bounds bounds;
  term_list nodes;
  bool failed;
} unpacker;

static uint64_t get(unpacker *in) {
  uint64_t value = 0;
  for (unsigned shift = 0; shift < 64 && in->rest.size; shift += 7) {
    const uint8_t byte = *in->rest.data++;
    in->rest.size--;
    value |= (uint64_t)(byte & 0x7f) << shift;
    if (byte < 0x80)
      return value;
  }
  in->failed = true;
  return 0;
}

static uint32_t get_between(unpacker *in, uint32_t least, uint32_t most) {
  const uint64_t value = get(in);
  in->failed |= value < least || value > most;
  return in->failed ? least : (uint32_t)value;
}

static term get_reference(unpacker *in) {
  const uint32_t distance = get_between(in, 1, (uint32_t)in->nodes.count);
  return in->failed ? TERM_FALSE : in->nodes.items[in->nodes.count - distance];
}

static term get_leaf(unpacker *in) {
  span bits = {.width = get_between(in, 1, EXPR_MAX_WIDTH)};
  bits.offset = get_between(in, 0, INT32_MAX);
  bits.source = get_between(in, 0, UINT32_MAX) - SOURCE_ROTATION;
  const index_list *widths = in->bounds.source_widths;
  uint32_t limit = bits.source < widths->count ? widths->items[bits.source] : 0;
  if (bits.source == SOURCE_WINDOW)
    limit = in->bounds.window;
  else if (bits.source == SOURCE_LOCAL)
    limit = INT32_MAX;
  return span_end(bits) <= limit ? term_leaf(in->terms, bits) : NO_TERM;
}

static term get_operator(unpacker *in, expr_op op) {
  term operands[3] = {0};
  uint32_t widths[3] = {0};
  for (unsigned i = 0; i < expr_arity(op); i++) {
    operands[i] = get_reference(in);
    widths[i] = term_width(in->terms, operands[i]);
  }
  term_node like = {.op = (uint8_t)op};
  bool fits = widths[0] == widths[1] || op == EXPR_NOT;
  if (op == EXPR_SLICE) {
    like.width = get_between(in, 1, widths[0]);
    like.arguments[1] = get_between(in, 0, widths[0] - like.width);
    fits = true;
  } else if (op == EXPR_CONCAT) {
    fits = widths[0] + widths[1] <= EXPR_MAX_WIDTH;
  } else if (op == EXPR_ITE) {
    fits = widths[0] == 1 && widths[1] == widths[2];
  }
  return fits && !in->failed ? term_rebuild(in->terms, &like, operands) : NO_TERM;
}

static term get_node(unpacker *in, uint64_t op) {
  if (op == EXPR_CONSTANT) {
    const uint32_t width = get_between(in, 1, TERM_WORD_BITS);
    return term_word(in->terms, width, get(in));
  }
  if (op == EXPR_VARIABLE)
    return get_leaf(in);
  return op >= EXPR_NOT && op <= EXPR_ITE ? get_operator(in, (expr_op)op) : NO_TERM;
}

bool terms_unpack(term_store *terms, byte_view packed, leaf_bounds bounds, term_list *roots) {
  unpacker in = {.terms = terms, .rest = packed, .bounds = bounds};
  VECTOR_START_ROOMY(&in.nodes);
  while (in.rest.size && !in.failed) {
    const uint64_t op = get(&in);
    if (op == ROOT_MARK) {
      VECTOR_PUSH(roots, get_reference(&in));
    } else {
      VECTOR_PUSH(&in.nodes, get_node(&in, op));
      in.failed |= VECTOR_LAST(&in.nodes) == NO_TERM;
    }
  }
  VECTOR_FREE(&in.nodes);
  return !in.failed;
}

#include "core/symbolic/terms/term_export.h"

typedef struct {
  const term_store *terms;
  expr_pool *pool;
  leaf_exporter leaf;
  void *context;
} exporter;

static uint32_t export_node(void *context, term t, const uint32_t operands[3]) {
  const exporter *job = context;
  const term_node node = term_at(job->terms, t);
  if (node.op == EXPR_CONSTANT)
    return expr_number(job->pool, node.width, term_word_value(job->terms, t));
  if (node.op == EXPR_VARIABLE)
    return job->leaf(job->context, job->pool, term_span(job->terms, t));
  expr_node plain = {
      .op = node.op, .width = node.width, .operands = {operands[0], operands[1], operands[2]}};
  if (node.op == EXPR_SLICE)
    plain.index = expr_width(job->pool, operands[0]) - node.arguments[1] - node.width;
  return expr_append(job->pool, plain);
}

expr term_export(const term_store *terms, term_map *memo, term root, expr_pool *pool,
                 leaf_exporter leaf, void *context) {
  exporter job = {terms, pool, leaf, context};
  return term_fold(terms, memo, root, &(term_visitor){NULL, export_node, &job});
}

expr term_export_chunks(interner *chunks, expr_pool *pool, expr_op kind, span bits) {
  expr result = NO_EXPR;
  while (bits.width) {
    const uint32_t skipped = bits.offset % CHUNK_BITS, room = CHUNK_BITS - skipped;
    const uint32_t width = bits.width < room ? bits.width : room;
    const span chunk = {bits.source, bits.offset - skipped, CHUNK_BITS};
    expr piece =
        expr_leaf(pool, kind, LEFT, interner_add(chunks, &chunk, sizeof chunk), CHUNK_BITS);
    if (width < CHUNK_BITS)
      piece = expr_slice(pool, piece, room - width, width);
    result = result == NO_EXPR ? piece : expr_binary(pool, EXPR_CONCAT, result, piece);
    bits.offset += width;
    bits.width -= width;
  }
  return result;
}

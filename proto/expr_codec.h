/* Expression pools, in the layout that docs/certificates.md gives. Only the nodes below the roots
 * are written, in depth-first order, so the bytes do not depend on how the pool was filled. */
#ifndef LEAPWISE_PROTO_EXPR_CODEC_H
#define LEAPWISE_PROTO_EXPR_CODEC_H

#include "core/model/expr.h"
#include "proto/wire.h"

/* Add every root, put the pool, then put the roots. Start with a zeroed `walk`. */
typedef struct {
  const expr_pool *pool;
  expr_walk walk;
} expr_writer;

void expr_writer_add(expr_writer *writer, expr root); /* NO_EXPR is fine. */
void expr_writer_put_pool(const expr_writer *writer, bytes *out);
void expr_writer_put(const expr_writer *writer, bytes *out, expr root);
/* As an array of no or one item. */
void expr_writer_put_optional(const expr_writer *writer, bytes *out, expr root);
void expr_writer_free(expr_writer *writer);

/* Fills the empty pool with well-formed nodes. The caller frees it, also on failure. */
void expr_get_pool(wire_reader *in, expr_pool *pool);
expr expr_get(wire_reader *in, const expr_pool *pool);
expr expr_get_optional(wire_reader *in, const expr_pool *pool);

#endif

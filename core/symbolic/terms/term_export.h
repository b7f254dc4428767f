/* From terms back to plain expressions, for solvers and certificates. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_EXPORT_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_EXPORT_H

#include "core/base/interner.h"
#include "core/symbolic/terms/term_fold.h"

typedef expr (*leaf_exporter)(void *context, expr_pool *pool, span leaf);

/* `memo` must hold results for this pool and this exporter only. */
expr term_export(const term_store *terms, term_map *memo, term root, expr_pool *pool,
                 leaf_exporter leaf, void *context);

/* Sources can be far too wide to be one symbol, so they are cut into chunks. */
enum { CHUNK_BITS = 32 };

/* `bits` as a slice of `kind` symbols. `chunks` numbers the symbols; each key is a span. */
expr term_export_chunks(interner *chunks, expr_pool *pool, expr_op kind, span bits);

#endif

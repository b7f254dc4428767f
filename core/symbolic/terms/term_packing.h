/* Terms as compact bytes, which is how the master holds them. Equal lists of terms give equal
 * bytes on every worker. Checkpoints contain these bytes, so the encoding is a file format:
 * variable-length integers, with each node after its operands and each root after its nodes. */
#ifndef LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_PACKING_H
#define LEAPWISE_CORE_SYMBOLIC_TERMS_TERM_PACKING_H

#include "core/base/interner.h"
#include "core/symbolic/terms/term_fold.h"

void terms_pack(const term_store *terms, term_map *scratch, const term *roots, size_t count,
                bytes *out);

/* Which leaves unpacked terms may have. Locals are always allowed. */
typedef struct {
  const index_list *source_widths;
  uint32_t window;
} leaf_bounds;

/* Appends the roots. False if the bytes are malformed. */
bool terms_unpack(term_store *terms, byte_view packed, leaf_bounds bounds, term_list *roots);

#endif

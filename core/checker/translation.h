/* Rebuilds expressions as formulas, with a formula in place of each variable, cell and packet
 * read. Of a leaf that is only sliced, only the slice is asked for. */
#ifndef LEAPWISE_CORE_CHECKER_TRANSLATION_H
#define LEAPWISE_CORE_CHECKER_TRANSLATION_H

#include "core/checker/formulas.h"

/* `width` bits of a leaf, which start `offset` bits after its highest. */
typedef struct {
  expr_node leaf;
  uint32_t offset, width;
} leaf_part;

/* Whether the node is a variable, cell or packet read, or a slice of one. */
bool leaf_part_of(const expr_pool *pool, expr id, leaf_part *part);

/* Set the first three members and zero the rest, then restart. */
typedef struct {
  formulas *made;
  expr (*read)(void *context, leaf_part part);
  void *context;
  const expr_pool *pool;
  expr_walk walk;
  index_list results; /* Parallel to walk.order. */
} translation;

/* Forgets all results. Call it whenever `read` would answer differently. */
void translation_restart(translation *copy, const expr_pool *pool);
expr translate(translation *copy, expr root);
void translation_free(translation *copy);

#endif

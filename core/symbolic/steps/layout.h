/* Numbers both sides' variables, and the unknowns, as sources of bits.
 *
 * The numbering is also the BDD order. Narrow variables come first, since they tend to choose among
 * wide ones, and the two sides alternate, since they tend to be compared. Checkpoints depend on it.
 */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_LAYOUT_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_LAYOUT_H

#include "core/model/problem.h"
#include "core/symbolic/terms/span.h"

typedef struct {
  side owner;
  uint32_t index; /* A variable; for an unknown, one of its cells, or NO_INDEX if it has none. */
} source_origin;

typedef struct {
  index_list widths;             /* Of each source. */
  VECTOR(source_origin) origins; /* Likewise. */
  index_list source_of_variable[2];
  uint32_t first_unknown; /* Sources below it are variables. */
} layout;

void layout_init(layout *sources, const problem *task);
void layout_free(layout *sources);

static inline span layout_whole(const layout *sources, uint32_t source) {
  return (span){source, 0, sources->widths.items[source]};
}

#endif

/* Sorts the sources that requirements mention into groups that have nothing to do with each other,
 * such as one header's bits and validity on both sides. Holds no terms. Checkpoints depend on it.
 */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_GROUPS_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_GROUPS_H

#include "core/symbolic/steps/machine.h"

typedef struct {
  index_list variables[2]; /* Each side's sources, in order. */
  index_list unknowns;     /* Those in its requirements and initial values. */
  /* Whether the two lists have the same widths, and being equal in turn meets the requirements. */
  bool can_mirror;
  bool starts_mirrored;
  uint32_t rest_rank[2]; /* No state of this rank or a higher one reads or writes it. */
} source_group;

typedef struct {
  VECTOR(source_group) all;
  index_list group_of_source;       /* NO_INDEX for a source in none. */
  VECTOR(index_list) touched_by[2]; /* For each state, the groups that it reads or writes. */
  index_list ranks[2];              /* From state_ranks. */
} source_groups;

void source_groups_init(source_groups *groups, machine *parsers);
void source_groups_free(source_groups *groups); /* A zeroed one is fine. */

static inline uint32_t group_of(const source_groups *groups, uint32_t source) {
  return source < groups->group_of_source.count ? groups->group_of_source.items[source] : NO_INDEX;
}

/* Appends a binding for each pair of the group's variables, which defines the lower source. */
void group_append_mirror(const source_group *group, machine *parsers, bindings *facts);

#endif

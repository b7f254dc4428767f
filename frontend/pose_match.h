/* Finds which names of one parser stand for which names of the other. */
#ifndef LEAPWISE_FRONTEND_POSE_MATCH_H
#define LEAPWISE_FRONTEND_POSE_MATCH_H

#include "core/model/problem.h"

typedef struct {
  const char *name;
  const name_list *aliases; /* May be NULL. */
  uint32_t index;           /* The caller's number for it. */
  uint32_t partner;         /* Its partner's place in the other list, or NO_INDEX. */
} match_item;

typedef VECTOR(match_item) match_list;

/* Sets every `partner`; no item has two. Between two P4 parsers a parameter's position counts
 * before its name. A name counts before an alias. */
void pose_match(const problem *task, match_list items[2]);

/* What follows the first identifier: ".ipv4.ttl" for "hdr.ipv4.ttl". */
const char *pose_path_after_root(const char *name);

#endif

/* The name of each leaf of a variable, and the names that p4c's midend may give it:
 *   meta.a.b    to meta._a_b3   in a parameter or header that holds a struct; 3 counts the leaves
 *   hdr.u.m     to hdr.u_m      in a union
 *   hdr.us[1].m to hdr.us1_m    in a stack of unions */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_PATHS_H
#define LEAPWISE_FRONTEND_P4_LOWER_PATHS_H

#include "frontend/p4/lower/lowering.h"

typedef struct {
  p4_path path;
  /* Inside a struct or header that p4c flattens; otherwise `count` is NULL. */
  p4_path flattened;
  uint32_t *count;
} p4_naming;

p4_path p4_root_path(p4_context *context, const char *name);
p4_path p4_extend_path(p4_context *context, p4_path path, const char *suffix);

/* For a whole variable, and again for each header. */
p4_naming p4_begin_naming(p4_context *context, p4_path path, const p4_type *type);
/* Call it once for each part, depth first. */
p4_naming p4_name_part(p4_context *context, p4_naming whole, const p4_type *type, uint32_t index);

#endif

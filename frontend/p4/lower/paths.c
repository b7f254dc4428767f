#include "frontend/p4/lower/paths.h"

#include <inttypes.h>
#include <string.h>

p4_path p4_root_path(p4_context *context, const char *name) {
  const char **names = P4_NEW(context, const char *, 1);
  *names = name;
  return (p4_path){names, 1};
}

p4_path p4_extend_path(p4_context *context, p4_path path, const char *suffix) {
  const char **names = P4_NEW(context, const char *, path.count);
  for (uint32_t i = 0; i < path.count; i++) {
    char *name = P4_NEW(context, char, strlen(path.names[i]) + strlen(suffix) + 1);
    stpcpy(stpcpy(name, path.names[i]), suffix);
    names[i] = name;
  }
  return (p4_path){names, path.count};
}

static p4_path either(p4_context *context, p4_path first, p4_path second) {
  const char **names = P4_NEW(context, const char *, first.count + second.count);
  memcpy(names, first.names, first.count * sizeof *names);
  memcpy(names + first.count, second.names, second.count * sizeof *names);
  return (p4_path){names, first.count + second.count};
}

p4_naming p4_begin_naming(p4_context *context, p4_path path, const p4_type *type) {
  for (uint32_t i = 0; type->members && i < type->count; i++)
    if (type->members[i].type->kind == TYPE_STRUCT)
      return (p4_naming){path, p4_extend_path(context, path, "."), P4_NEW(context, uint32_t, 1)};
  return (p4_naming){.path = path};
}

static p4_path element_path(p4_context *context, p4_path stack, const p4_type *element,
                            uint32_t index) {
  const p4_path path =
      p4_extend_path(context, stack, arena_format(&context->storage, "[%" PRIu32 "]", index));
  if (element->kind != TYPE_UNION)
    return path;
  return either(context, path,
                p4_extend_path(context, stack, arena_format(&context->storage, "%" PRIu32, index)));
}

static p4_path member_path(p4_context *context, p4_path whole, const char *joint,
                           const char *name) {
  return p4_extend_path(context, whole, arena_format(&context->storage, "%s%s", joint, name));
}

p4_naming p4_name_part(p4_context *context, p4_naming whole, const p4_type *type, uint32_t index) {
  if (type->kind == TYPE_STACK)
    return (p4_naming){.path = element_path(context, whole.path, type->element, index)};
  const p4_member *member = &type->members[index];
  const p4_path path = member_path(context, whole.path, ".", member->name);
  if (type->kind == TYPE_UNION)
    return (p4_naming){
        .path = either(context, path, member_path(context, whole.path, "_", member->name))};
  if (!whole.count)
    return (p4_naming){.path = path};
  const p4_path flattened = member_path(context, whole.flattened, "_", member->name);
  if (member->type->kind == TYPE_STRUCT)
    return (p4_naming){path, flattened, whole.count};
  const char *number = arena_format(&context->storage, "%" PRIu32, (*whole.count)++);
  return (p4_naming){.path = either(context, path, p4_extend_path(context, flattened, number))};
}

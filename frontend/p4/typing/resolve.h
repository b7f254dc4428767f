/* From type expressions and declarations to types. */
#ifndef LEAPWISE_FRONTEND_P4_TYPING_RESOLVE_H
#define LEAPWISE_FRONTEND_P4_TYPING_RESOLVE_H

#include "frontend/p4/typing/values.h"

/* Types contain constant expressions, which the owner of the context evaluates. */
typedef struct p4_resolver p4_resolver;
struct p4_resolver {
  p4_context *context;
  const p4_value *(*evaluate)(void *owner, const p4_scope *scope, const p4_node *expression);
  void *owner;
};

/* `written` is a type, or a P4_NAME that names one. */
const p4_type *p4_resolve_type(const p4_resolver *resolver, const p4_scope *scope,
                               const p4_node *written);
const p4_type *p4_error_type(p4_context *context);
const p4_value *p4_enum_member(p4_context *context, const p4_type *type, const p4_node *use);

/* Binds a declaration's type parameters in `into` to `arguments`, which are read in `scope`.
 * Parameters that have no argument, or have _, stay unbound for p4_infer. */
bool p4_bind_type_arguments(const p4_resolver *resolver, const p4_scope *scope,
                            const p4_node *arguments, const p4_node *declared,
                            const p4_scope *into);
/* Binds those of the declaration's unbound type parameters that `written` shares with `actual`. */
void p4_infer(p4_context *context, const p4_node *declared, const p4_scope *into,
              const p4_node *written, const p4_type *actual);

/* Evaluates a compile-time number from 0 to `most`; `what` is for the message. */
bool p4_resolve_size(const p4_resolver *resolver, const p4_scope *scope, const p4_node *written,
                     const char *what, uint32_t most, uint32_t *size);

#endif

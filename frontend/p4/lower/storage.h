/* Gives variables their slots, the cells that they start from, and the names that users see. */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_STORAGE_H
#define LEAPWISE_FRONTEND_P4_LOWER_STORAGE_H

#include "frontend/p4/lower/lowering.h"

/* A parameter of the top parser. Its leaves become the automaton's fields. */
const p4_value *p4_new_parameter(p4_lowering *self, const p4_node *declared, const p4_type *type,
                                 uint32_t number);
/* The storage of a local or of a callee's parameter: the same on each visit by one instance. */
const p4_value *p4_local_storage(p4_lowering *self, const p4_node *declared, const p4_type *type);
/* A value that is unspecified throughout, validity included: the same for the same name. */
const p4_value *p4_unspecified(p4_lowering *self, const char *name, const p4_type *type,
                               position where);
/* A value that comes from `cause`, which is not modelled. */
const p4_value *p4_unmodelled(p4_lowering *self, const char *cause, const p4_type *type,
                              position where);
expr p4_new_cell(p4_lowering *self, const char *name, uint32_t width, cell_kind kind);

/* The control-plane name of a declaration in the current instance. */
const char *p4_public_name(p4_lowering *self, const p4_node *declared);
const char *p4_without_top_name(const char *public_name);

#endif

/* Parts of variables: finding them, reading them and writing them. Writes keep one invariant, on
 * which reads rely: an invalid header holds its blank value. */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_PLACES_H
#define LEAPWISE_FRONTEND_P4_LOWER_PLACES_H

#include "frontend/p4/lower/lowering.h"

const p4_value *p4_variable_at(p4_lowering *self, const p4_type *type, uint32_t slot);

/* Each takes a place or a value that has been read, and returns a place. */
const p4_value *p4_place_of_part(p4_lowering *self, const p4_value *whole, uint32_t index);
const p4_value *p4_place_of_slice(p4_lowering *self, const p4_value *whole, uint32_t lowest,
                                  uint32_t width);
const p4_value *p4_place_of_next_index(p4_lowering *self, const p4_value *stack);
/* Element `index - offset`. Out of range it is `outside`; NULL means that cannot happen. */
const p4_value *p4_place_of_element(p4_lowering *self, const p4_value *stack, const p4_value *index,
                                    uint32_t offset, const p4_value *outside);
const char *p4_stack_name(p4_lowering *self, const p4_value *stack);

const p4_value *p4_load(p4_lowering *self, const p4_value *value);
expr p4_is_valid(p4_lowering *self, const p4_value *header_or_union);

bool p4_check_writable(p4_lowering *self, const p4_value *target, position where);
bool p4_store(p4_lowering *self, const p4_value *target, const p4_value *value, position where);
/* Headers become invalid, and all else unspecified. */
bool p4_reset(p4_lowering *self, const p4_value *target, position where);
bool p4_set_valid(p4_lowering *self, const p4_value *header, position where);

/* Whether it is one whole run of slots, so that a callee can work on it directly. */
bool p4_is_plain_variable(const p4_value *target);
bool p4_may_overlap(const p4_value *first, const p4_value *second);

#endif

/* The arbitrary bits at the source of an obligation: both stores, the unknowns, and the window with
 * the bits that follow it. A bit gets a formula once, when it is first read or defined, so bits
 * that nothing reads cost nothing. */
#ifndef LEAPWISE_CORE_CHECKER_VALUATION_H
#define LEAPWISE_CORE_CHECKER_VALUATION_H

#include "core/checker/formulas.h"

typedef enum { SPACE_LEFT, SPACE_RIGHT, SPACE_UNKNOWNS, SPACE_WINDOW } space;

/* Bits `offset` and on of something, counted from its highest or first bit. */
typedef struct {
  uint64_t address;
  uint32_t width;
} place;

/* `item` is a variable or an unknown, and 0 for the window. */
static inline place place_at(space kind, uint32_t item, uint64_t offset, uint32_t width) {
  return (place){((uint64_t)kind << 60) + (uint64_t)item * EXPR_MAX_WIDTH + offset, width};
}

typedef struct {
  place where;
  expr value;
} segment;

/* Zero all but `made` at first. */
typedef struct {
  formulas *made;
  VECTOR(segment) segments; /* Disjoint, and in order. */
  uint32_t symbol_count;
} valuation;

expr valuation_read(valuation *bits, place where); /* New bits become new symbols. */
bool valuation_is_untouched(const valuation *bits, place where);
void valuation_define(valuation *bits, place where, expr value); /* Of an untouched place. */
void valuation_clear(valuation *bits);

#endif

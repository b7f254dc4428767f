/* Arithmetic on widths. */
#ifndef LEAPWISE_CORE_BASE_BITS_H
#define LEAPWISE_CORE_BASE_BITS_H

#include <stdint.h>

/* The narrowest width, at least 1, that holds every number up to `largest`. */
static inline uint32_t bits_to_hold(uint64_t largest) {
  uint32_t width = 1;
  while (largest >>= 1)
    width++;
  return width;
}

#endif

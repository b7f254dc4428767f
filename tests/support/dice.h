/* Seeded random numbers for property tests. */
#ifndef LEAPWISE_TESTS_SUPPORT_DICE_H
#define LEAPWISE_TESTS_SUPPORT_DICE_H

#include <stdbool.h>
#include <stdint.h>
#include <xxhash.h>

typedef struct {
  uint64_t seed, rolls;
  uint64_t loaded_roll; /* This roll, counting from 1, comes out differently. 0 for none. */
} dice;

static inline uint64_t dice_word(dice *source) {
  source->rolls++;
  return XXH3_64bits_withSeed(&source->rolls, sizeof source->rolls, source->seed) +
         (source->rolls == source->loaded_roll);
}

static inline uint32_t dice_below(dice *source, uint64_t limit) {
  return (uint32_t)(dice_word(source) % limit);
}

static inline bool dice_one_in(dice *source, uint32_t odds) {
  return dice_below(source, odds) == 0;
}

#endif

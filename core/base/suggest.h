/* "Did you mean" for mistyped names and flags. */
#ifndef LEAPWISE_CORE_BASE_SUGGEST_H
#define LEAPWISE_CORE_BASE_SUGGEST_H

#include <stddef.h>

/* The first of the known names that is fewest edits from `typed`, letter case aside; or NULL if
 * none is near. An edit adds, drops or changes a character, or swaps two neighbours. */
const char *suggest_nearest(const char *typed, const char *const *known, size_t count);

#endif

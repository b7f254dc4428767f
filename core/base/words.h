/* Splits text into words as a POSIX shell does, with no expansion: blanks separate, quotes and
 * backslashes protect, and every other character is itself. */
#ifndef LEAPWISE_CORE_BASE_WORDS_H
#define LEAPWISE_CORE_BASE_WORDS_H

#include "core/base/vector.h"

#include <stdbool.h>

/* Appends the words, which live in `into`. On failure appends none, and points `why_not` at a
 * literal that names the cause. */
bool words_split(const char *text, arena *into, name_list *words, const char **why_not);

#endif

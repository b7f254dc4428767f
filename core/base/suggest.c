#include "core/base/suggest.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 255, MOST_EDITS = 3, CHARACTERS_PER_EDIT = 3 };

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static bool alike(const char *a, const char *b) {
  return strncasecmp(a, b, 1) == 0;
}

/* Any result above `limit` means only that the distance is above it too. */
static size_t edit_distance(const char *a, const char *b, size_t limit) {
  const size_t a_length = strlen(a), b_length = strlen(b);
  if (b_length > LONGEST_NAME || a_length > b_length + limit || b_length > a_length + limit)
    return limit + 1;
  size_t rows[3][LONGEST_NAME + 1];
  for (size_t j = 0; j <= b_length; j++)
    rows[0][j] = j;
  for (size_t i = 1; i <= a_length; i++) {
    size_t *row = rows[i % 3];
    const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
    row[0] = i;
    for (size_t j = 1; j <= b_length; j++) {
      row[j] =
          smaller(smaller(above[j], row[j - 1]) + 1, above[j - 1] + !alike(a + i - 1, b + j - 1));
      if (i > 1 && j > 1 && alike(a + i - 1, b + j - 2) && alike(a + i - 2, b + j - 1))
        row[j] = smaller(row[j], two_above[j - 2] + 1);
    }
  }
  return rows[a_length % 3][b_length];
}

const char *suggest_nearest(const char *typed, const char *const *known, size_t count) {
  const size_t limit = smaller((strlen(typed) + 1) / CHARACTERS_PER_EDIT, MOST_EDITS);
  const char *nearest = NULL;
  size_t fewest = limit + 1;
  for (size_t i = 0; i < count; i++) {
    const size_t edits = edit_distance(typed, known[i], limit);
    if (edits < fewest) {
      fewest = edits;
      nearest = known[i];
    }
  }
  return nearest;
}

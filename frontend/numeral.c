#include "frontend/numeral.h"

#include "core/model/expr.h"

#include <ctype.h>

size_t numeral_read(const char *text, size_t length, int base, mpz_ptr value) {
  char *digits = memory_zeroed(length + 1, 1);
  size_t count = 0;
  bool is_plain = true; /* GMP would also take a sign, and skip blanks. */
  for (size_t i = 0; i < length; i++) {
    is_plain &= text[i] == '_' || isxdigit((unsigned char)text[i]);
    if (text[i] != '_')
      digits[count++] = text[i];
  }
  if (!is_plain || count > EXPR_MAX_WIDTH || mpz_set_str(value, digits, base) != 0)
    count = 0;
  free(digits);
  return count;
}

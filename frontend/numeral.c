#include "frontend/numeral.h"

#include "core/model/expr.h"

size_t numeral_read(const char *text, size_t length, int base, mpz_ptr value) {
  char *digits = memory_zeroed(length + 1, 1);
  size_t count = 0;
  for (size_t i = 0; i < length; i++)
    if (text[i] != '_')
      digits[count++] = text[i];
  if (count > EXPR_MAX_WIDTH || mpz_set_str(value, digits, base) != 0)
    count = 0;
  free(digits);
  return count;
}

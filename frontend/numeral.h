/* Numbers of any size, from their digits. */
#ifndef LEAPWISE_FRONTEND_NUMERAL_H
#define LEAPWISE_FRONTEND_NUMERAL_H

#include <gmp.h>
#include <stddef.h>

/* Reads digits of a base up to 16, which _ may separate. Returns how many digits there are; or 0 if
 * there is none, another character, or more than EXPR_MAX_WIDTH of them. */
size_t numeral_read(const char *text, size_t length, int base, mpz_ptr value);

#endif

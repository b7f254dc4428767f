#include "worker/solver/reply.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define BLANKS " \t\r\n\""

/* Moves to the next token and returns its length. */
static size_t peek(reply_reader *reply) {
  reply->next += strspn(reply->next, BLANKS);
  while (*reply->next == ';') {
    reply->next += strcspn(reply->next, "\n");
    reply->next += strspn(reply->next, BLANKS);
  }
  return *reply->next == '(' || *reply->next == ')' ? 1 : strcspn(reply->next, BLANKS "();");
}

bool reply_take(reply_reader *reply, const char *token) {
  const size_t length = peek(reply);
  if (length != strlen(token) || memcmp(reply->next, token, length) != 0)
    return false;
  reply->next += length;
  return true;
}

bool reply_is_over(reply_reader *reply) {
  return !peek(reply);
}

static bool take_digits(reply_reader *reply, const char *prefix, int base, mpz_ptr value) {
  const size_t length = peek(reply), skipped = strlen(prefix);
  if (length <= skipped || memcmp(reply->next, prefix, skipped) != 0)
    return false;
  char *digits = string_copy_prefix(reply->next + skipped, length - skipped);
  const bool is_number = mpz_set_str(value, digits, base) == 0 && mpz_sgn(value) >= 0;
  free(digits);
  reply->next += length;
  return is_number;
}

static bool take_vector(reply_reader *reply, uint32_t width, mpz_ptr value) {
  if (!reply_take(reply, "("))
    return take_digits(reply, "#b", 2, value) || take_digits(reply, "#x", 16, value);
  char width_text[sizeof "4294967295"];
  snprintf(width_text, sizeof width_text, "%" PRIu32, width);
  return reply_take(reply, "_") && take_digits(reply, "bv", 10, value) &&
         reply_take(reply, width_text) && reply_take(reply, ")");
}

bool reply_take_value(reply_reader *reply, const expr_node *symbol, mpz_ptr value) {
  char name[sizeof "v4294967295"];
  snprintf(name, sizeof name, "v%" PRIu32, symbol->index);
  return reply_take(reply, "(") && reply_take(reply, name) &&
         take_vector(reply, symbol->width, value) && mpz_sizeinbase(value, 2) <= symbol->width &&
         reply_take(reply, ")");
}

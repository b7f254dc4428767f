/* Reads what an SMT-LIB 2 solver printed, which may be anything at all. */
#ifndef LEAPWISE_WORKER_SOLVER_REPLY_H
#define LEAPWISE_WORKER_SOLVER_REPLY_H

#include "core/model/interpreter.h"

typedef struct {
  const char *next; /* Within a NUL-terminated text. */
} reply_reader;

/* Takes the next token if it is `token`. A token is a parenthesis or a word; blanks, double quotes
 * and comments separate tokens. */
bool reply_take(reply_reader *reply, const char *token);
bool reply_is_over(reply_reader *reply);
/* Takes one item, `(v<index> value)`, of the answer to get-value. */
bool reply_take_value(reply_reader *reply, const expr_node *symbol, mpz_ptr value);

#endif

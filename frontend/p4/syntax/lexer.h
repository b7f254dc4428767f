/* Splits preprocessed P4 into tokens, following line markers. */
#ifndef LEAPWISE_FRONTEND_P4_SYNTAX_LEXER_H
#define LEAPWISE_FRONTEND_P4_SYNTAX_LEXER_H

#include "core/base/diagnostic.h"

typedef enum {
  P4_TOKEN_END,
  P4_TOKEN_WORD,
  P4_TOKEN_NUMBER,
  P4_TOKEN_STRING,
  P4_TOKEN_SIGN
} p4_token_kind;

/* '>' is always a token of its own, since it may close type arguments. */
typedef struct {
  p4_token_kind kind;
  uint32_t length;
  const char *text; /* Points into the program's text. */
  position where;
} p4_token;

typedef VECTOR(p4_token) p4_token_list;

/* On success the last token is P4_TOKEN_END. File names in positions live in `strings`. */
bool p4_lex(const char *path, const char *text, arena *strings, p4_token_list *tokens,
            diagnostics *log);

bool p4_token_is(const p4_token *token, const char *text);
/* `choices` are separated by single spaces. */
bool p4_token_among(const p4_token *token, const char *choices);

#endif

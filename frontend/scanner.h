/* Splits the small languages (.p4a, formulas, parse graphs, tables) into lexemes. Comments run from
 * # or // to the end of the line, or are written as in C. */
#ifndef LEAPWISE_FRONTEND_SCANNER_H
#define LEAPWISE_FRONTEND_SCANNER_H

#include "core/base/diagnostic.h"
#include "core/base/interner.h"

enum { SCANNER_MAX_NESTING = 200 };

typedef enum {
  LEXEME_END,
  LEXEME_NAME,   /* A letter or _, then letters, digits and _. */
  LEXEME_NUMBER, /* A digit, then the same. */
  LEXEME_SYMBOL  /* An operator, or any other single character. */
} lexeme_kind;

typedef struct {
  lexeme_kind kind;
  const char *text; /* Borrowed from the scanned text, and not terminated. */
  size_t length;
  position where;
} lexeme;

/* The arguments for "%.*s". Long lexemes are cut, so that messages stay short. */
#define LEXEME_SHOWN(word) (int)((word).length < 80 ? (word).length : 80), (word).text

/* Owns nothing, so a copy can look ahead. Functions that return false have logged an error. */
typedef struct {
  lexeme current;
  const char *previous_end; /* Where the lexeme before `current` ends. */
  const char *rest;
  position rest_where;
  bool dashes_in_names; /* Takes effect from the next lexeme. */
  unsigned nesting;
  diagnostics *log; /* May be NULL if nothing that can fail is called. */
} scanner;

/* `text` is UTF-8. It and `file` must outlive the scanner and its lexemes. */
scanner scanner_open(const char *file, const char *text, bool dashes_in_names, diagnostics *log);

bool lexeme_is(const lexeme *word, const char *text);

lexeme scanner_take(scanner *in);
bool scanner_at(const scanner *in, const char *text);
bool scanner_second_is(const scanner *in, const char *text); /* The lexeme after `current`. */
bool scanner_skip(scanner *in, const char *text);            /* Takes it if it is there. */

/* Fails with "expected <what>, found ...". */
void scanner_report_expected(const scanner *in, const char *what);
#define scanner_expected(in, what) (scanner_report_expected(in, what), false)
bool scanner_expect(scanner *in, const char *text);
bool scanner_name(scanner *in, const char *what, lexeme *name);
bool scanner_decimal(scanner *in, const char *what, uint32_t largest, uint32_t *value);

/* Call around each recursive step. Fails past SCANNER_MAX_NESTING. */
bool scanner_descend(scanner *in);
void scanner_ascend(scanner *in);

/* The name's number in `known`. Otherwise NO_INDEX, with an error that calls the name a `kind` and
 * suggests a near one, or else ends with `advice`. */
uint32_t lexeme_resolve(const lexeme *name, const interner *known, const char *kind,
                        const char *advice, diagnostics *log);

#endif

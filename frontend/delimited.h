/* Records of tab-, comma- or semicolon-separated text. A cell that is wholly in double quotes may
 * hold delimiters, line ends and doubled quotes; anywhere else a quote is an ordinary character. */
#ifndef LEAPWISE_FRONTEND_DELIMITED_H
#define LEAPWISE_FRONTEND_DELIMITED_H

#include "core/base/diagnostic.h"

typedef struct {
  const char *text; /* Unquoted, and without blanks at either end. */
  position where;
} table_cell;

typedef VECTOR(table_cell) table_record;

typedef struct {
  const char *next; /* In text from text_decode. */
  position where;
  char delimiter;
} delimited_reader;

/* Replaces the record's cells, whose text lives in `into`. False at the end of the text. */
bool delimited_next(delimited_reader *in, arena *into, table_record *record);

#endif

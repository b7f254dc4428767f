/* A TCAM table as written, and the stages that turn it into an automaton. */
#ifndef LEAPWISE_FRONTEND_PARSERGEN_TABLE_H
#define LEAPWISE_FRONTEND_PARSERGEN_TABLE_H

#include "core/model/automaton.h"
#include "frontend/scanner.h"

enum { TABLE_DEFAULT_DONE_STATE = 255 };

typedef struct {
  position where;
  size_t mask, value;  /* Where its two Match lists start in `match_bytes`. */
  size_t next_lookups; /* Where its offsets start in `offsets`. */
  uint32_t next_state, next_state_mask;
  uint32_t advance; /* In bytes, as are the offsets. */
} table_row;

/* Zero all but `done_state` to start. A Match list is the state, then one word for each lookup. */
typedef struct {
  uint32_t done_state;
  size_t state_bytes, lookups, word_bytes;
  position where;
  VECTOR(table_row) rows;
  bytes match_bytes;
  index_list offsets; /* Those of First-Lookup come first. */
} tcam_table;

/* The caller frees `table` and `parser`, also on failure. */
bool table_parse(scanner *in, tcam_table *table);
/* Finishes the automaton too. */
bool table_lower(const tcam_table *table, automaton *parser, diagnostics *log);

#endif

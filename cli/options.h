/* Every flag, declared once: parsing, help, the manual page and completion derive from the table
 * in option_table.c. Nothing here prints or exits. */
#ifndef LEAPWISE_CLI_OPTIONS_H
#define LEAPWISE_CLI_OPTIONS_H

#include "frontend/frontend.h"
#include "master/master.h"

/* Where a flag may stand: after a command, or in the `options` column of a manifest. */
typedef enum {
  SCOPE_CHECK = 1 << 0,
  SCOPE_RUN = 1 << 1,
  SCOPE_SWEEP = 1 << 2,
  SCOPE_VERIFY = 1 << 3,
  SCOPE_SHOW = 1 << 4,
  SCOPE_ROW = 1 << 5
} option_scope;

typedef enum { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER } colour_mode;

/* Owns its strings. A zeroed value holds every default. */
typedef struct {
  name_list operands;
  property_options property;
  load_options load;
  const char *parser_name, *side_parser_names[2];
  uint32_t done_state;
  master_settings engine; /* What flags can set. The caller adds requests, progress and so on. */
  uint32_t jobs;          /* 0 if not given. */
  bool certify;
  bool json, quiet, verbose, help, draw, print_relation;
  colour_mode colour;
  const char *pcap, *certificate, *dot, *smtlib, *junit, *resume;
  const char *hex, *bits;
  name_list assignments; /* --set */

  /* The flags so far that a manifest row could also hold, one word each. Parsing them in SCOPE_ROW
   * into zeroed options gives the same case again: as the base of a row, or on another rank. */
  name_list case_words;
  arena storage;
} options;

typedef struct {
  option_scope scope;
  const char *directory; /* Relative paths in flags start here; NULL leaves them as they are. */
  position where;        /* Of errors. With no file, they point into the words themselves. */
} option_origin;

/* Applies the words on top of what `parsed` holds: lists grow, and single values are replaced.
 * Words that are not flags become operands, which SCOPE_ROW refuses. After an error it still
 * applies the other flags, so that --json and --help count. Free `parsed` in either case. */
bool options_parse(options *parsed, const option_origin *origin, const char *const *words,
                   size_t count, diagnostics *log);
void options_free(options *parsed);

read_options options_for_reading(const options *parsed, side which); /* Borrows from `parsed`. */

typedef enum {
  VALUE_NONE,    /* bool */
  VALUE_TEXT,    /* const char * */
  VALUE_TEXTS,   /* name_list */
  VALUE_FILE,    /* const char * */
  VALUE_FOLDERS, /* name_list */
  VALUE_COUNT,   /* uint32_t, from 1 to `limit` */
  VALUE_SECONDS, /* double, above 0 */
  VALUE_SIZE,    /* uint64_t, above 0 */
  VALUE_CHOICE   /* An enum, in the order of the placeholder "first|second|third". */
} value_kind;

typedef enum {
  GROUP_PACKET,
  GROUP_PROPERTY,
  GROUP_INPUT,
  GROUP_ENGINE,
  GROUP_OUTPUT,
  GROUP_COUNT
} option_group;

typedef struct {
  const char *name, *short_name; /* "--jobs" and "-j". Either may be NULL. */
  const char *placeholder;       /* NULL for VALUE_NONE. */
  option_group group;
  unsigned scopes;
  value_kind kind;
  uint32_t limit;
  size_t offset; /* Into `options`. */
  const char *help;
} option_row;

extern const option_row option_rows[];
extern const size_t option_row_count;
extern const char *const option_group_titles[GROUP_COUNT];

#endif

/* From users' files and flags to automata and problems. Loading touches the file system; the later
 * stages do not, so they can run on a rank that has no files. All of it is thread-safe. */
#ifndef LEAPWISE_FRONTEND_FRONTEND_H
#define LEAPWISE_FRONTEND_FRONTEND_H

#include "core/model/problem.h"

typedef struct {
  name_list include_directories; /* -I */
  name_list definitions;         /* -D, as NAME or NAME=VALUE */
} load_options;

/* Owns its strings. */
typedef struct {
  char *path;
  parser_format format;
  char *text; /* UTF-8 with LF line ends. P4 is preprocessed, with line markers. */
} source;

/* The extension, else the content, tells the format. The caller frees `loaded` on success. */
bool source_load(const char *path, const load_options *options, source *loaded, diagnostics *log);
void source_free(source *loaded);

typedef struct {
  const char *parser_name; /* NULL for every parser in main. */
  uint32_t done_state;     /* Of a TCAM table; 0 for the default. */
} read_options;

/* Appends the source's parsers, finished and with every field, as `run` and `show` use them. */
bool frontend_read(const source *input, const read_options *options, automaton_list *parsers,
                   diagnostics *log);

/* The property flags as the user gave them. Zero is the default of each. */
typedef struct {
  accepts_mode accepts;
  bool outputs, padded;
  bool has_initial;
  initial_mode initial;
  name_list filters[2], ensures, assumptions; /* Formulas; those of one flag must all hold. */
  name_list ignored;                          /* Globs. */
} property_options;

/* Appends one problem for each pair of parsers, paired by position. The caller frees them. */
bool frontend_pose(const source inputs[2], const read_options options[2],
                   const property_options *property, problem_list *problems, diagnostics *log);

#endif

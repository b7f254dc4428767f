/* The way that one run took, in the states of the user's source. */
#ifndef LEAPWISE_CLI_REPORT_PATH_H
#define LEAPWISE_CLI_REPORT_PATH_H

#include "cli/json.h"
#include "cli/printer.h"

/* Steps `first` to `last` of the trace, which are pieces of one source state. */
typedef struct {
  size_t first, last;
  const state *at;
  uint64_t offset;
  const transition *exit; /* NULL if the packet ended here. */
} visit;

/* Borrows the parser and the trace. */
typedef struct {
  const automaton *parser;
  const trace *run;
  bool padded; /* Running short means that the parser has not finished. */
  VECTOR(visit) visits;
} path;

path path_of(const automaton *parser, const trace *run, bool padded);
void path_free(path *way);
bool path_branches(const path *way, const visit *stay); /* On the value of some key. */

/* "accept", "reject (NoMatch)" and so on. The caller frees it. */
char *path_ending(const path *way);

/* A line for each visit, with its offset and the values it branched on. Unless `whole`, a long
 * path shows only its ends and the surroundings of visit `marked`, which may be SIZE_MAX. */
void path_print(const printer *out, const path *way, size_t marked, bool whole);

/* An object with `outcome`, `consumed`, `states`, `error` on reject, and `path`. */
json_t *path_json(const path *way);

/* "old.p4:12", without the file's folder. The caller frees it. */
char *position_brief(position where);

#endif

/* The P4-16 front end: preprocess, parse, resolve and type, lower. docs/p4.md states the meaning.
 */
#ifndef LEAPWISE_FRONTEND_P4_P4_H
#define LEAPWISE_FRONTEND_P4_P4_H

#include "frontend/frontend.h"

/* Whether decoded text looks like P4, of either version. */
bool p4_recognises(const char *text);

/* Returns the file's decoded `text` with its includes and macros expanded, its comments blanked,
 * and line markers that lead back to the user's files; or NULL with an error. The caller frees it.
 */
char *p4_preprocess(const char *path, const char *text, const load_options *options,
                    diagnostics *log);

/* As frontend_read. A field whose value cannot be modelled is left out, with a warning. */
bool p4_read(const source *input, const read_options *options, automaton_list *parsers,
             diagnostics *log);

/* A field whose value comes from something that is not modelled. The field reads a cell of its own,
 * which stands for that value, and a property that reaches the cell must be refused. */
typedef struct {
  uint32_t parser, cell;
  const char *field, *cause; /* These and `where` are borrowed from the parser. */
  position where;
} p4_gap;

/* Two input cells that are the validity of members of one union, and so are never both set. The
 * other side may have the members as separate headers, so the problem must assume this. */
typedef struct {
  uint32_t parser, cells[2];
} p4_exclusion;

/* What a comparison needs to know beside the automata. Zeroed notes are empty. */
typedef struct {
  VECTOR(p4_gap) gaps;
  VECTOR(p4_exclusion) exclusions;
} p4_notes;

void p4_notes_free(p4_notes *notes);

/* Reads whichever inputs are P4, for comparison: both sides then number enum members alike and give
 * value sets equally many entries. Their `parsers` and `notes` start empty, and the caller frees
 * them. */
bool p4_read_sides(const source inputs[2], const read_options options[2], automaton_list parsers[2],
                   p4_notes notes[2], diagnostics *log);

#endif

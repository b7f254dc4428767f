/* The table of cases that a sweep runs, as an editor or a spreadsheet saves it. */
#ifndef LEAPWISE_FRONTEND_MANIFEST_H
#define LEAPWISE_FRONTEND_MANIFEST_H

#include "core/base/diagnostic.h"

typedef enum { EXPECT_PROVED, EXPECT_REFUTED, EXPECT_ERROR } expectation;

typedef struct {
  const char *name;
  const char *paths[2]; /* With the manifest's folder in front, unless absolute. */
  expectation expect;
  name_list options;
  position options_at;
  /* Why the row cannot be run, or NULL. If set, only `name` and `expect` mean anything. */
  const char *fault;
  position fault_at;
} manifest_row;

/* Owns everything in it. */
typedef struct {
  const char *path, *folder; /* `folder` is NULL for the current one. */
  VECTOR(manifest_row) rows;
  arena storage;
} manifest;

/* Fails only if the table as a whole is unusable; a bad row gets a fault. Fills `cases`, which the
 * caller frees in either case. */
bool manifest_read(const char *path, manifest *cases, diagnostics *log);
bool manifest_parse(const char *path, const char *text, manifest *cases, diagnostics *log);
void manifest_free(manifest *cases);

const char *expectation_name(expectation expect);

#endif

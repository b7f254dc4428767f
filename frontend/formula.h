/* The language of --ensure, --assume and the filters: P4 expressions over left.* and right.* names,
 * with ==> for implication. */
#ifndef LEAPWISE_FRONTEND_FORMULA_H
#define LEAPWISE_FRONTEND_FORMULA_H

#include "core/model/problem.h"

typedef struct {
  const char *flag; /* Such as "--ensure"; stands for the file in positions. */
  const char *text;
  bool may_name[2]; /* Which sides' fields it may use. */
} formula_source;

/* Resolves names among the fields of the problem's parsers and builds the formula in its pool.
 * Appends its top-level conjuncts, so that the engine can prove each on its own. */
bool formula_parse(problem *task, const formula_source *formula, index_list *conjuncts,
                   diagnostics *log);

#endif

/* Whether a certificate means anything for a problem. */
#ifndef LEAPWISE_CORE_CHECKER_FORM_H
#define LEAPWISE_CORE_CHECKER_FORM_H

#include "core/base/interner.h"
#include "core/checker/checker.h"

/* Numbers the pairs as the certificate does, in the empty `pairs`, which the caller frees. Returns
 * NULL, or a literal that says what is wrong with the invariant of `culprit`. */
const char *form_inspect(const problem *task, const certificate *proof, interner *pairs,
                         template_pair *culprit);

#endif

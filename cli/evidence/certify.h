/* What --certify and --certificate do with a case that was proved with `wants_certificate`. */
#ifndef LEAPWISE_CLI_EVIDENCE_CERTIFY_H
#define LEAPWISE_CLI_EVIDENCE_CERTIFY_H

#include "cli/case.h"

/* Sets `certified`, or else makes the verdict undecided. The timeout runs from `started`. */
void certify_case(case_result *proved, const options *flags, double started);

bool certify_write(const case_result *proved, const options *flags, diagnostics *log);

/* Appends the property as flags, in one order, as a certificate records it. Borrows from it. */
void certify_property_words(const property_options *property, name_list *words);

#endif

/* The property in words: what a proof says, on what terms, and what it leaves out. */
#ifndef LEAPWISE_CLI_REPORT_CLAIM_H
#define LEAPWISE_CLI_REPORT_CLAIM_H

#include "cli/printer.h"

/* One clause, for one or more problems that share a property. The caller frees it. */
char *claim_summary(const problem_list *problems);
/* Indented lines: the parsers, the formulas, the terms, and what was not compared. */
void claim_print_details(const printer *out, const problem_list *problems, const options *flags);

#endif

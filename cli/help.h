/* The program describes itself, from the tables of commands and flags. */
#ifndef LEAPWISE_CLI_HELP_H
#define LEAPWISE_CLI_HELP_H

#include "cli/command.h"

void help_print_overview(const printer *out);
void help_print_command(const printer *out, const command *chosen);
void help_print_version(const printer *out);
void help_print_manual(const printer *out);     /* For man(1). */
void help_print_completion(const printer *out); /* For bash. */

char *help_spell_flag(const option_row *row); /* "-j, --jobs N". The caller frees it. */

typedef struct {
  exit_status status;
  const char *meaning;
} status_row;

extern const status_row help_statuses[4];
extern const char help_purpose[];

#endif

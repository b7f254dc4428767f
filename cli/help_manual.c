/* The manual page, in the macros of man(7). */
#include "cli/help.h"

#include <string.h>

/* One line of text, which roff must not take for a request. */
static void put_line(FILE *out, const char *text, size_t length) {
  fputs("\\&", out);
  for (size_t i = 0; i < length; i++)
    if (text[i] == '-' || text[i] == '\'' || text[i] == '\\')
      fputs(text[i] == '-' ? "\\-" : text[i] == '\'' ? "\\(aq" : "\\e", out);
    else
      fputc(text[i], out);
  fputc('\n', out);
}

static void put_lines(FILE *out, const char *lines) {
  while (*lines) {
    const size_t length = strcspn(lines, "\n");
    put_line(out, lines, length);
    lines += length + (lines[length] == '\n');
  }
}

static void put_item(FILE *out, const char *term, const char *meaning) {
  fputs(".TP\n.B ", out);
  put_lines(out, term);
  put_lines(out, meaning);
}

static void put_commands(FILE *out) {
  fputs(".SH SYNOPSIS\n.nf\n", out);
  for (const command *one = commands; one < commands + command_count; one++)
    fprintf(out, "\\fBleapwise %s\\fR \\fI%s\\fR [\\fIFLAG\\fR...]\n", one->name, one->operands);
  put_lines(out, "mpirun -np N leapwise (check | sweep) ...\n"
                 "leapwise (--help | --version | --manual | --completion)");
  fputs(".fi\n.SH COMMANDS\n", out);
  for (const command *one = commands; one < commands + command_count; one++) {
    fprintf(out, ".SS %s %s\n%s.\n", one->name, one->operands, one->summary);
    put_lines(out, one->description);
    fputs(".PP\n.EX\n", out);
    put_lines(out, one->examples);
    fputs(".EE\n", out);
  }
}

static void put_flag(FILE *out, const option_row *row) {
  char *spelling = help_spell_flag(row);
  put_item(out, spelling, row->help);
  free(spelling);
  const char *lead = "(";
  for (const command *one = commands; one < commands + command_count; one++)
    if (row->scopes & one->scope) {
      fprintf(out, "%s%s", lead, one->name);
      lead = ", ";
    }
  fputs(")\n", out);
}

void help_print_manual(const printer *page) {
  FILE *out = page->stream;
  fprintf(out, ".TH LEAPWISE 1 \"\" \"leapwise %s\"\n.nh\n.ad l\n.SH NAME\nleapwise \\- %s\n",
          LEAPWISE_VERSION, help_purpose);
  put_commands(out);
  fputs(".SH FLAGS\n", out);
  for (option_group group = 0; group < GROUP_COUNT; group++) {
    fprintf(out, ".SS %s\n", option_group_titles[group]);
    for (const option_row *row = option_rows; row < option_rows + option_row_count; row++)
      if (row->group == group)
        put_flag(out, row);
  }
  fputs(".SH EXIT STATUS\n", out);
  for (size_t i = 0; i < COUNT_OF(help_statuses); i++)
    fprintf(out, ".TP\n.B %d\n%s\n", (int)help_statuses[i].status, help_statuses[i].meaning);
  fputs(".SH SIGNALS\n", out);
  put_item(out, "SIGINT, SIGTERM", "Write the checkpoint, if there is one, and end undecided.");
  put_item(out, "SIGUSR1", "Write the checkpoint and go on.");
  fputs(".SH ENVIRONMENT\n", out);
  put_item(out, "NO_COLOR", "If set and not empty, a terminal gets no colour.");
  fputs(".SH FILES\n", out);
  put_item(out, "PREFIX/share/leapwise/examples", "Parsers to try.");
  put_item(out, "PREFIX/share/doc/leapwise", "The full manual.");
  fputs(".SH SEE ALSO\n.BR mpirun (1),\n.BR dot (1),\n.BR tshark (1)\n", out);
}

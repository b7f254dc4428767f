#include "cli/help.h"

#include "cli/capture.h"
#include "core/base/characters.h"
#include "worker/solver/open.h"

#include <jansson.h>
#include <string.h>

enum { HELP_COLUMN = 30 };

const char help_purpose[] =
    "prove two packet parsers equivalent, or print a packet on which they differ";

const status_row help_statuses[4] = {
    {STATUS_DONE, "proved; certificate valid; every row as expected; done"},
    {STATUS_REFUTED, "refuted; certificate invalid; a row not as expected"},
    {STATUS_UNDECIDED, "undecided: a limit, a signal, or a solver that could not answer"},
    {STATUS_BAD_INPUT, "bad usage or input, or output that cannot be written"}};

static void print_title(const printer *out, const char *title) {
  print_newline(out);
  print_styled(out, STYLE_STRONG, "%s:", title);
  print_newline(out);
}

static void print_lines(const printer *out, const char *indent, const char *lines) {
  while (*lines) {
    const size_t length = strcspn(lines, "\n");
    print_line(out, "%s%.*s", indent, (int)length, lines);
    lines += length + (lines[length] == '\n');
  }
}

/* An example may begin with another command, which prepares for it. */
static void print_first_example(const printer *out, const command *one) {
  char *start = string_format("leapwise %s ", one->name);
  const char *example = strstr(one->examples, start);
  if (example)
    print_line(out, "  %.*s", (int)strcspn(example, "\n"), example);
  free(start);
}

void help_print_overview(const printer *out) {
  print_line(out, "Leapwise: %s.", help_purpose);
  print_title(out, "Usage");
  print_line(out, "  leapwise COMMAND FILE... [FLAG...]");
  print_line(out, "  mpirun -np N leapwise (check | sweep) ...");
  print_line(out, "  leapwise COMMAND --help");
  print_line(out, "  leapwise (--version | --manual | --completion)");
  print_title(out, "Commands");
  for (size_t i = 0; i < command_count; i++)
    print_line(out, "  %-7s %s", commands[i].name, commands[i].summary);
  print_title(out, "Examples");
  for (size_t i = 0; i < command_count; i++)
    print_first_example(out, &commands[i]);
  print_title(out, "Exit status");
  for (size_t i = 0; i < COUNT_OF(help_statuses); i++)
    print_line(out, "  %-7d %s", (int)help_statuses[i].status, help_statuses[i].meaning);
}

char *help_spell_flag(const option_row *row) {
  bytes text = {0};
  if (row->short_name)
    text_append(&text, "%s%s", row->short_name, row->name ? ", " : "");
  if (row->name)
    text_append(&text, "%s", row->name);
  if (row->placeholder)
    text_append(&text, " %s", row->placeholder);
  return text_take(&text);
}

static void print_flag(const printer *out, const option_row *row) {
  char *spelling = help_spell_flag(row);
  size_t column = 2 + strlen(spelling);
  print_text(out, "  %s", spelling);
  free(spelling);
  if (column + 2 > HELP_COLUMN) {
    print_newline(out);
    column = 0;
  }
  print_text(out, "%*s", (int)(HELP_COLUMN - column), "");
  print_wrapped(out, HELP_COLUMN, HELP_COLUMN, row->help);
}

void help_print_command(const printer *out, const command *chosen) {
  print_styled(out, STYLE_STRONG, "Usage:");
  print_line(out, " leapwise %s %s [FLAG...]", chosen->name, chosen->operands);
  print_newline(out);
  char *description = string_format("%s. %s", chosen->summary, chosen->description);
  print_wrapped(out, 0, 0, description);
  free(description);
  for (option_group group = 0; group < GROUP_COUNT; group++) {
    size_t listed = 0;
    for (const option_row *row = option_rows; row < option_rows + option_row_count; row++) {
      if (row->group != group || !(row->scopes & chosen->scope))
        continue;
      if (!listed++)
        print_title(out, option_group_titles[group]);
      print_flag(out, row);
    }
  }
  print_title(out, "Examples");
  print_lines(out, "  ", chosen->examples);
}

void help_print_version(const printer *out) {
  print_line(out, "leapwise %s", LEAPWISE_VERSION);
  const char *solver_version = solver_library_version();
  print_line(out, "%s%s", strncmp(solver_version, "Z3", 2) == 0 ? "" : "Z3 ", solver_version);
  char *cluster_versions = launch_library_versions();
  print_lines(out, "", cluster_versions);
  free(cluster_versions);
  print_line(out, "msgpack-c %s", LEAPWISE_MSGPACK_VERSION);
  print_line(out, "GMP %s", gmp_version);
  print_line(out, "Jansson %s", jansson_version_str());
  print_line(out, "%s", capture_library_version());
}

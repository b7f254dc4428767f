/* The bash completion script. Where it offers nothing, bash completes file names. */
#include "cli/help.h"

#include <string.h>

static void put_spellings(FILE *out, const option_row *row, const char *separator) {
  fprintf(out, "%s%s%s", row->short_name ? row->short_name : "",
          row->short_name && row->name ? separator : "", row->name ? row->name : "");
}

static void put_value_case(FILE *out, const option_row *row) {
  fputs("      ", out);
  put_spellings(out, row, "|");
  if (row->kind == VALUE_CHOICE) {
    fputs(") words='", out);
    for (const char *at = row->placeholder; *at; at++)
      fputc(*at == '|' ? ' ' : *at, out);
    fputs("' ;;\n", out);
  } else if (row->kind == VALUE_FOLDERS) {
    fputs(") compopt +o default -o dirnames 2>/dev/null; return ;;\n", out);
  } else {
    fputs(row->kind == VALUE_FILE ? ") return ;;\n"
                                  : ") compopt +o default 2>/dev/null; return ;;\n",
          out);
  }
}

static void put_command_case(FILE *out, const command *one) {
  fprintf(out, "  %s)\n    case $previous in\n", one->name);
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++)
    if ((row->scopes & one->scope) && row->kind != VALUE_NONE)
      put_value_case(out, row);
  fputs("      *) [[ $current == -* ]] && words='", out);
  for (const option_row *row = option_rows; row < option_rows + option_row_count; row++)
    if (row->scopes & one->scope) {
      put_spellings(out, row, " ");
      fputc(' ', out);
    }
  fputs("' ;;\n    esac ;;\n", out);
}

void help_print_completion(const printer *page) {
  FILE *out = page->stream;
  fputs("# Completion for leapwise, made by leapwise --completion.\n"
        "_leapwise() {\n"
        "  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}\n"
        "  local command=${COMP_WORDS[1]} words=\n"
        "  COMPREPLY=()\n"
        "  [[ $current == = ]] && current=\n"
        "  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}\n"
        "  ((COMP_CWORD == 1)) && command=help\n"
        "  case $command in\n"
        "  help) words='--help --version --manual --completion help",
        out);
  for (const command *one = commands; one < commands + command_count; one++)
    fprintf(out, " %s", one->name);
  fputs("' ;;\n", out);
  for (const command *one = commands; one < commands + command_count; one++)
    put_command_case(out, one);
  fputs("  esac\n"
        "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
        "}\n"
        "complete -o default -F _leapwise leapwise\n",
        out);
}

#include "cli/command_line.h"

#include "cli/destinations.h"
#include "cli/help.h"
#include "cli/process.h"
#include "core/base/suggest.h"

#include <errno.h>
#include <string.h>

/* What the program prints about itself. */
static const struct {
  const char *word;
  void (*print)(const printer *out);
} topics[] = {{"--help", help_print_overview}, {"-h", help_print_overview},
              {"help", help_print_overview},   {"--version", help_print_version},
              {"--manual", help_print_manual}, {"--completion", help_print_completion}};

static const command *find_command(const char *name) {
  for (size_t i = 0; i < command_count; i++)
    if (strcmp(commands[i].name, name) == 0)
      return &commands[i];
  return NULL;
}

static exit_status fail_unknown_command(const invocation *call, const char *word) {
  name_list known = {0};
  for (size_t i = 0; i < command_count; i++)
    VECTOR_PUSH(&known, commands[i].name);
  for (size_t i = 0; i < COUNT_OF(topics); i++)
    if (strlen(topics[i].word) > 2)
      VECTOR_PUSH(&known, topics[i].word);
  const char *nearest = suggest_nearest(word, known.items, known.count);
  VECTOR_FREE(&known);
  diagnostics log = {0};
  if (nearest)
    diagnostics_set_error(&log, NO_POSITION, "unknown command '%s'; did you mean %s?", word,
                          nearest);
  else
    diagnostics_set_error(&log, NO_POSITION,
                          "'%s' is not a command, which comes first; leapwise --help lists them",
                          word);
  return command_fail(call, &log);
}

static bool check_operands(const command *chosen, const options *flags, diagnostics *log) {
  return flags->operands.count == chosen->operand_count ||
         diagnostics_fail(log, NO_POSITION,
                          "%s takes %zu file%s, %s, and got %zu; see leapwise %s --help",
                          chosen->name, chosen->operand_count, plural(chosen->operand_count),
                          chosen->operands, flags->operands.count, chosen->name);
}

static exit_status invoke(invocation *call, const command *chosen, const char *const *words,
                          size_t count) {
  options *flags = &call->flags;
  diagnostics log = {0};
  const bool parsed =
      options_parse(flags, &(option_origin){.scope = chosen->scope}, words, count, &log);
  call->out = printer_on(stdout, flags->colour);
  call->err = printer_on(stderr, flags->colour);
  if (flags->help) {
    diagnostics_free(&log);
    help_print_command(&call->out, chosen);
    return STATUS_DONE;
  }
  if (!parsed || !check_operands(chosen, flags, &log) ||
      !destinations_check(flags, chosen->scope, &log))
    return command_fail(call, &log);
  if (chosen->scope & (SCOPE_CHECK | SCOPE_VERIFY))
    process_report_verdicts(flags->json);
  if (chosen->stops_on_request)
    process_set_grace(PROCESS_WAITS_FOR_EVER);
  return chosen->run(call);
}

static exit_status choose(invocation *call, const char *const *words, size_t count) {
  if (!count) {
    help_print_overview(&call->err);
    return STATUS_BAD_INPUT;
  }
  const bool asks_about_command = count > 1 && strcmp(words[0], "help") == 0;
  const char *name = words[asks_about_command];
  const command *chosen = find_command(name);
  if (chosen && asks_about_command)
    return invoke(call, chosen, (const char *const[]){"--help"}, 1);
  if (chosen)
    return invoke(call, chosen, words + 1, count - 1);
  for (size_t i = 0; i < COUNT_OF(topics); i++)
    if (strcmp(topics[i].word, name) == 0) {
      topics[i].print(&call->out);
      return STATUS_DONE;
    }
  for (size_t i = 0; i < count; i++)
    call->flags.json |= strcmp(words[i], "--json") == 0;
  return fail_unknown_command(call, name);
}

/* A verdict that nobody could read is no verdict. An earlier write may have failed long ago, so
 * one more is tried to learn why. A reader that left, like head, needs no message. */
static bool flush_results(const invocation *call) {
  FILE *stream = call->out.stream;
  if (fflush(stream) == 0 && !ferror(stream))
    return true;
  errno = 0;
  fputc('\n', stream);
  fflush(stream);
  if (errno != EPIPE) {
    diagnostics log = {0};
    diagnostics_set_error(&log, NO_POSITION, "cannot write to standard output: %s",
                          strerror(errno ? errno : EIO));
    print_diagnostics(&call->err, &log);
    diagnostics_free(&log);
  }
  return false;
}

exit_status command_line_run(const char *const *words, size_t count, launch *job,
                             master_requests *requests) {
  invocation call = {.flags.engine.requests = requests,
                     .job = job,
                     .out = printer_on(stdout, COLOUR_AUTO),
                     .err = printer_on(stderr, COLOUR_AUTO)};
  const exit_status status = choose(&call, words, count);
  options_free(&call.flags);
  return flush_results(&call) ? status : STATUS_BAD_INPUT;
}

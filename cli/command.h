/* The subcommands. Each is a file of its own and a row in command_table.c. */
#ifndef LEAPWISE_CLI_COMMAND_H
#define LEAPWISE_CLI_COMMAND_H

#include "cli/printer.h"
#include "cluster/launch.h"

/* 1 is never used: mpirun returns it when it is interrupted. */
typedef enum {
  STATUS_DONE = 0,
  STATUS_BAD_INPUT = 2,
  STATUS_UNDECIDED = 3,
  STATUS_REFUTED = 10
} exit_status;

typedef struct {
  options flags;    /* Has the right number of operands, and engine.requests. */
  launch *job;      /* Only rank 0 runs a command. The others serve what main gives them. */
  printer out, err; /* main flushes `out`, and fails if it could not be written. */
} invocation;

typedef struct {
  const char *name;
  option_scope scope;
  /* It watches engine.requests. Otherwise SIGINT and SIGTERM end it at once, as undecided. */
  bool stops_on_request;
  exit_status (*run)(invocation *call);
  size_t operand_count;
  const char *operands, *summary, *description;
  const char *examples; /* One a line. */
} command;

extern const command commands[];
extern const size_t command_count;

exit_status check_command(invocation *call);
exit_status run_command(invocation *call);
exit_status verify_command(invocation *call);
exit_status sweep_command(invocation *call);
exit_status show_command(invocation *call);

/* Prints the log, and with --json its error as an object too. Frees it. Gives STATUS_BAD_INPUT. */
exit_status command_fail(const invocation *call, diagnostics *log);
exit_status status_of_verdict(verdict outcome);

/* Reads the parsers of the one operand, gives them to `action`, and prints what was logged. */
typedef bool (*parsers_action)(const invocation *call, const automaton_list *parsers,
                               diagnostics *log);
exit_status command_on_parsers(invocation *call, parsers_action action);

#endif

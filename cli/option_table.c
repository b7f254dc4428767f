#include "cli/options.h"

enum {
  /* A flag that describes one case. Given to a sweep, it holds for every row. */
  CASES = SCOPE_CHECK | SCOPE_SWEEP | SCOPE_ROW,
  PROOFS = CASES | SCOPE_VERIFY,
  READERS = PROOFS | SCOPE_RUN | SCOPE_SHOW,
  COMMANDS = READERS & ~SCOPE_ROW,
  ONE_CASE = SCOPE_CHECK | SCOPE_ROW
};

#define INTO(kind, member) VALUE_##kind, 0, offsetof(options, member)
#define COUNT_INTO(member, limit) VALUE_COUNT, limit, offsetof(options, member)

const option_row option_rows[] = {
    {"--hex", NULL, "HEX", GROUP_PACKET, SCOPE_RUN, INTO(TEXT, hex),
     "The packet in hex. Spaces, colons, 0x and line ends are ignored. A lone - reads it from "
     "standard input."},
    {"--bits", NULL, "0101", GROUP_PACKET, SCOPE_RUN, INTO(TEXT, bits),
     "The packet in binary, of any length. A lone - reads it from standard input."},
    {"--pcap", NULL, "FILE", GROUP_PACKET, SCOPE_RUN, INTO(FILE, pcap),
     "Run every packet of a pcap or pcapng capture, and print a line for each."},
    {"--set", NULL, "NAME=VALUE", GROUP_PACKET, SCOPE_RUN, INTO(TEXTS, assignments),
     "Give an input or an uninitialised value, as a witness names it. The others are zero."},

    {"--accepts", NULL, "same|subset|any", GROUP_PROPERTY, PROOFS, INTO(CHOICE, property.accepts),
     "Both accept the same packets (default); the right accepts all that the left does; or "
     "acceptance is not compared."},
    {"--outputs", NULL, NULL, GROUP_PROPERTY, PROOFS, INTO(NONE, property.outputs),
     "Also compare the headers and other outputs, matched by name."},
    {"--ignore", NULL, "GLOB", GROUP_PROPERTY, PROOFS, INTO(TEXTS, property.ignored),
     "Leave the matching outputs out of --outputs."},
    {"--ensure", NULL, "FORMULA", GROUP_PROPERTY, PROOFS, INTO(TEXTS, property.ensures),
     "Must hold of the two final stores whenever both accept after the same number of bits."},
    {"--assume", NULL, "FORMULA", GROUP_PROPERTY, PROOFS, INTO(TEXTS, property.assumptions),
     "Only initial stores that satisfy it count."},
    {"--filter-left", NULL, "FORMULA", GROUP_PROPERTY, PROOFS, INTO(TEXTS, property.filters[LEFT]),
     "The left's accept counts only where this holds of its final store."},
    {"--filter-right", NULL, "FORMULA", GROUP_PROPERTY, PROOFS,
     INTO(TEXTS, property.filters[RIGHT]), "Likewise for the right."},
    {"--initial", NULL, "any|same|zero", GROUP_PROPERTY, PROOFS, INTO(CHOICE, property.initial),
     "What is read before it is written is arbitrary on each side (default), arbitrary but the "
     "same on both (default with --outputs), or zero."},
    {"--padded", NULL, NULL, GROUP_PROPERTY, PROOFS, INTO(NONE, property.padded),
     "Packets never end early, for hardware that looks past the end."},

    {NULL, "-I", "DIR", GROUP_INPUT, READERS, INTO(FOLDERS, load.include_directories),
     "Look for P4 include files here."},
    {NULL, "-D", "NAME[=VALUE]", GROUP_INPUT, READERS, INTO(TEXTS, load.definitions),
     "Define a macro for the P4 preprocessor."},
    {"--parser", NULL, "NAME", GROUP_INPUT, READERS, INTO(TEXT, parser_name),
     "Take only this P4 parser. The default is every parser in main."},
    {"--left-parser", NULL, "NAME", GROUP_INPUT, READERS, INTO(TEXT, side_parser_names[LEFT]),
     "Like --parser, for the first file alone."},
    {"--right-parser", NULL, "NAME", GROUP_INPUT, READERS, INTO(TEXT, side_parser_names[RIGHT]),
     "Like --parser, for the second file alone."},
    {"--done-state", NULL, "N", GROUP_INPUT, READERS, COUNT_INTO(done_state, UINT32_MAX),
     "The state in which a TCAM table accepts. The default is 255."},

    {"--jobs", "-j", "N", GROUP_ENGINE, PROOFS, COUNT_INTO(jobs, 4096),
     "Worker threads in each process. The default is the cores that it may use."},
    {"--timeout", NULL, "SECONDS", GROUP_ENGINE, PROOFS, INTO(SECONDS, engine.timeout),
     "End undecided after this long. In a sweep, it applies to each row."},
    {"--memory", NULL, "SIZE", GROUP_ENGINE, PROOFS, INTO(SIZE, engine.memory),
     "The budget of each process, such as 512M or 16G."},
    {"--solver", NULL, "COMMAND", GROUP_ENGINE, PROOFS, INTO(TEXT, engine.solver_command),
     "Use this SMT-LIB 2 solver, over a pipe, in place of libz3."},
    {"--certify", NULL, NULL, GROUP_ENGINE, CASES, INTO(NONE, certify),
     "Verify each proof with the independent checker before reporting it."},
    {"--reach", NULL, "semantic|syntactic|none", GROUP_ENGINE, CASES, INTO(CHOICE, engine.reach),
     "Keep the pairs of states that a packet can reach (default), those that transitions lead "
     "to, or all. The verdict is the same."},
    {"--no-leaps", NULL, NULL, GROUP_ENGINE, CASES, INTO(NONE, engine.no_leaps),
     "Step bit by bit. The verdict is the same."},
    {"--batch", NULL, "N", GROUP_ENGINE, CASES, COUNT_INTO(engine.batch, 1 << 20),
     "Tasks in each message to a worker. By default it adapts."},
    {"--checkpoint", NULL, "FILE", GROUP_ENGINE, CASES, INTO(FILE, engine.checkpoint),
     "Save progress here, and resume from it if it exists. SIGUSR1 saves at once."},
    {"--checkpoint-every", NULL, "SECONDS", GROUP_ENGINE, CASES,
     INTO(SECONDS, engine.checkpoint_every), "The time between checkpoints."},
    {"--patience", NULL, "SECONDS", GROUP_ENGINE, CASES, INTO(SECONDS, engine.worker_patience),
     "Give a silent worker's batch to another after this long."},

    {"--json", NULL, NULL, GROUP_OUTPUT, COMMANDS, INTO(NONE, json),
     "Print results as JSON, one object a line."},
    {"--pcap", NULL, "FILE", GROUP_OUTPUT, ONE_CASE, INTO(FILE, pcap),
     "If refuted, write the packet as a capture."},
    {"--dot", NULL, "FILE", GROUP_OUTPUT, ONE_CASE, INTO(FILE, dot),
     "Draw both parsers for Graphviz, with the packet's paths marked."},
    {"--certificate", NULL, "FILE", GROUP_OUTPUT, ONE_CASE, INTO(FILE, certificate),
     "If proved, write the evidence, for the verify command."},
    {"--dot", NULL, NULL, GROUP_OUTPUT, SCOPE_SHOW, INTO(NONE, draw),
     "Print a drawing for Graphviz."},
    {"--smtlib", NULL, "FILE", GROUP_OUTPUT, SCOPE_VERIFY, INTO(FILE, smtlib),
     "Write the obligations as one SMT-LIB 2 script, each to be answered unsat."},
    {"--print", NULL, NULL, GROUP_OUTPUT, SCOPE_VERIFY, INTO(NONE, print_relation),
     "Show the certificate's relation in the parsers' own names."},
    {"--resume", NULL, "RESULTS.jsonl", GROUP_OUTPUT, SCOPE_SWEEP, INTO(FILE, resume),
     "Record each row's result here, and skip the rows that it already holds."},
    {"--junit", NULL, "FILE", GROUP_OUTPUT, SCOPE_SWEEP, INTO(FILE, junit),
     "Write the results as JUnit XML."},
    {"--quiet", "-q", NULL, GROUP_OUTPUT, COMMANDS, INTO(NONE, quiet), "Show no progress."},
    {"--verbose", "-v", NULL, GROUP_OUTPUT, COMMANDS, INTO(NONE, verbose),
     "Shorten nothing, and add the workers' placement and all statistics."},
    {"--color", NULL, "auto|always|never", GROUP_OUTPUT, COMMANDS, INTO(CHOICE, colour),
     "The default colours a terminal, unless NO_COLOR is set."},
    {"--help", "-h", NULL, GROUP_OUTPUT, COMMANDS, INTO(NONE, help), "Show this help."},
};

const size_t option_row_count = COUNT_OF(option_rows);

const char *const option_group_titles[GROUP_COUNT] = {[GROUP_PACKET] = "Packet",
                                                      [GROUP_PROPERTY] = "Property",
                                                      [GROUP_INPUT] = "Input",
                                                      [GROUP_ENGINE] = "Engine",
                                                      [GROUP_OUTPUT] = "Output"};

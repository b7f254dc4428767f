#include "cli/command.h"

const command commands[] = {
    {"check", SCOPE_CHECK, true, check_command, 2, "LEFT RIGHT",
     "Prove two parsers equivalent, or print a packet on which they differ",
     "Two parsers agree on a packet if both reject it, or both accept it after the same number of "
     "bits. The proof covers every packet, of any length. Each file is a P4-16 program, a .p4a "
     "automaton, or a parse graph or TCAM table of parser-gen. A formula is a P4 expression over "
     "names that start with left. or right., with ==> for implication.",
     "leapwise check old.p4 new.p4 --outputs\n"
     "leapwise check old.p4a new.p4a --pcap witness.pcap --dot witness.dot\n"
     "leapwise check strict.p4a lax.p4a --accepts subset --ensure 'left.eth == right.eth'\n"
     "leapwise check headers.txt table.tcam --accepts subset --padded\n"
     "mpirun -np 16 leapwise check old.p4 new.p4 --checkpoint run.checkpoint"},
    {"run", SCOPE_RUN, false, run_command, 1, "PARSER", "Run packets through a parser",
     "Prints the outcome, the states with the values that they branched on, and the headers. "
     "Give one of --hex, --bits and --pcap.",
     "leapwise run switch.p4 --hex 'ff:ff:ff:ff:ff:ff 02:00:00:00:00:01 0806'\n"
     "leapwise run switch.p4 --pcap capture.pcapng --set standard_metadata.ingress_port=3\n"
     "leapwise run tiny.p4a --bits 0101 --json"},
    {"verify", SCOPE_VERIFY, true, verify_command, 3, "LEFT RIGHT CERTIFICATE",
     "Check a proof's certificate, without trusting the engine",
     "Checks that the certificate's invariants hold at the start, are kept by every leap and imply "
     "the property. The property is the one on this command line, so repeat the flags that made "
     "the certificate.",
     "leapwise check old.p4 new.p4 --outputs --certificate proof.cert\n"
     "leapwise verify old.p4 new.p4 proof.cert --outputs\n"
     "leapwise verify old.p4a new.p4a proof.cert --solver cvc5 --print\n"
     "leapwise verify old.p4a new.p4a proof.cert --smtlib proof.smt2"},
    {"sweep", SCOPE_SWEEP, true, sweep_command, 1, "MANIFEST",
     "Check every pair of parsers in a table",
     "The table is separated by tabs, commas or semicolons. Its header names the columns name, "
     "left and right, and optionally expect (proved, refuted or error) and options (flags of "
     "check). Paths are relative to the table. Flags given here hold for every row.",
     "leapwise sweep cases.tsv --timeout 60 --junit results.xml\n"
     "leapwise sweep cases.tsv --certify --json\n"
     "mpirun -np 64 leapwise sweep cases.tsv --resume results.jsonl"},
    {"show", SCOPE_SHOW, false, show_command, 1, "PARSER", "List a parser's states, or draw it",
     "Prints the parser's size, and each state with what it consumes, what it branches on and "
     "where it leads.",
     "leapwise show switch.p4 -I include\n"
     "leapwise show switch.p4 --dot | dot -Tsvg > switch.svg"},
};

const size_t command_count = COUNT_OF(commands);

/* Parsers and packets written as text in a test. Includes cmocka. */
#ifndef LEAPWISE_TESTS_SUPPORT_WRITTEN_H
#define LEAPWISE_TESTS_SUPPORT_WRITTEN_H

#include "frontend/frontend.h"
#include "tests/support/handmade.h"

/* Reads one parser, as the file "test". The caller frees it on success. */
bool written_read(parser_format format, const char *text, uint32_t done_state, automaton *parser,
                  diagnostics *log);
automaton written_parser(parser_format format, const char *text); /* Fails the test if it is bad. */
automaton written_file(const char *path);                         /* Likewise. */

typedef struct {
  const char *text;
  uint32_t line, column;
  const char *message; /* A part of it. */
} written_fault;

void written_expect_error(const diagnostics *log, const written_fault *fault);
void written_expect_faults(parser_format format, const written_fault *faults, size_t count);

packet written_packet(const char *hex);                   /* Spaces are skipped. */
trace written_run(const automaton *parser, packet input); /* Frees the packet. */
/* `outcome` is "accept", an error's name, or "reject" for a reject that has none. */
void written_expect_run(const automaton *parser, const char *hex, const char *outcome,
                        uint64_t consumed);
uint64_t written_final_value(const automaton *parser, const char *hex, const char *field_name);
uint64_t written_value_after(const automaton *parser, const trace *run, expr id);

#endif

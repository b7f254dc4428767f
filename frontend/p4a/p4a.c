#include "frontend/p4a/p4a.h"

#include "frontend/p4a/syntax.h"

bool p4a_recognises(const char *text) {
  scanner in = scanner_open(NULL, text, false, NULL);
  const lexeme first = scanner_take(&in);
  if (first.kind != LEXEME_NAME)
    return false;
  if (scanner_skip(&in, "{"))
    return scanner_at(&in, "extract") || scanner_at(&in, "goto") || scanner_at(&in, "select") ||
           scanner_second_is(&in, ":=") || scanner_second_is(&in, "<");
  return lexeme_is(&first, "start") || (lexeme_is(&first, "header") && scanner_second_is(&in, ":"));
}

bool p4a_read(const source *input, const read_options *options, automaton_list *parsers,
              diagnostics *log) {
  (void)options;
  automaton parser = {.format = FORMAT_P4A, .short_packet_error = "PacketTooShort"};
  parser.file = arena_format(&parser.names, "%s", input->path);
  scanner in = scanner_open(parser.file, input->text, false, log);
  p4a_file file = {0};
  const bool read = p4a_parse(&in, &file) && p4a_lower(&file, &parser, log);
  p4a_file_free(&file);
  if (!read) {
    automaton_free(&parser);
    return false;
  }
  automaton_finish(&parser, 0, NULL); /* Every state consumes, so no loop is idle. */
  VECTOR_PUSH(parsers, parser);
  return true;
}

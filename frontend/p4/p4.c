/* Joins the stages, for one program or for the two of a comparison. */
#include "frontend/p4/p4.h"

#include "frontend/p4/lower/lowering.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  p4_program program;
  p4_entry_list entries;
  automaton_list parsers;
  p4_notes notes;
} reading;

bool p4_recognises(const char *text) {
  static const char *const signs[] = {"#include", "parser ", "header_type "};
  for (const char *line = text; *line; line += strcspn(line, "\n")) {
    while (isspace((unsigned char)*line))
      line++;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
      if (!strncmp(line, signs[i], strlen(signs[i])) && line[strlen(signs[i])] != '{')
        return true;
  }
  return false;
}

void p4_notes_free(p4_notes *notes) {
  VECTOR_FREE(&notes->gaps);
  VECTOR_FREE(&notes->exclusions);
}

static void drop_parsers(reading *one) {
  VECTOR_EACH (parser, &one->parsers)
    automaton_free(parser);
  VECTOR_FREE(&one->parsers);
  p4_notes_free(&one->notes);
}

static void free_reading(reading *one) {
  drop_parsers(one);
  VECTOR_FREE(&one->entries);
  p4_program_free(&one->program);
}

static bool begin_reading(const source *input, const read_options *options, reading *one,
                          diagnostics *log) {
  return p4_program_read(input->path, input->text, &one->program, log) &&
         p4_find_parsers(&one->program, options->parser_name, &one->entries, log);
}

static bool lower_each(reading *all, size_t count, p4_agreement *agreement, diagnostics *log) {
  for (reading *one = all; one < all + count; one++) {
    drop_parsers(one);
    VECTOR_EACH (entry, &one->entries)
      if (!p4_lower(&one->program, entry, agreement, count == 1, &one->parsers, &one->notes, log))
        return false;
  }
  return true;
}

static bool was_said(const diagnostics *log, const diagnostic *warning) {
  VECTOR_EACH (said, &log->warnings)
    if (said->line == warning->line && !strcmp(said->message, warning->message) && said->file &&
        !strcmp(said->file, warning->file))
      return true;
  return false;
}

static void pass_on(const diagnostics *from, diagnostics *log) {
  const diagnostic *error = &from->error;
  if (error->message)
    diagnostics_set_error(log, (position){error->file, error->line, error->column}, "%s",
                          error->message);
  VECTOR_EACH (warning, &from->warnings)
    if (!error->message && !was_said(log, warning))
      diagnostics_warn(log, (position){warning->file, warning->line, warning->column}, "%s",
                       warning->message);
}

static bool lower_in_agreement(reading *all, size_t count, diagnostics *log) {
  p4_agreement agreement = {0};
  diagnostics attempt = {0};
  bool lowered = lower_each(all, count, &agreement, &attempt);
  if (lowered && (agreement.demands.count || agreement.enums.has_grown)) {
    diagnostics_free(&attempt);
    agreement.is_settled = true;
    lowered = lower_each(all, count, &agreement, &attempt);
  }
  pass_on(&attempt, log);
  diagnostics_free(&attempt);
  p4_enums_free(&agreement.enums);
  interner_free(&agreement.value_sets);
  VECTOR_FREE(&agreement.demands);
  return lowered;
}

static void hide_field(automaton *parser, const p4_gap *gap, diagnostics *log) {
  size_t kept = 0;
  VECTOR_EACH (named, &parser->fields) {
    if (named->name != gap->field) {
      parser->fields.items[kept++] = *named;
      continue;
    }
    diagnostics_warn(log, gap->where, "'%s' is not shown, because it depends on %s", gap->field,
                     gap->cause);
    VECTOR_FREE(&named->aliases);
    VECTOR_FREE(&named->members);
  }
  parser->fields.count = kept;
}

static void hand_over(reading *one, automaton_list *parsers) {
  VECTOR_EACH (parser, &one->parsers)
    VECTOR_PUSH(parsers, *parser);
  one->parsers.count = 0;
}

bool p4_read(const source *input, const read_options *options, automaton_list *parsers,
             diagnostics *log) {
  reading one = {0};
  const bool done = begin_reading(input, options, &one, log) && lower_in_agreement(&one, 1, log);
  if (done) {
    VECTOR_EACH (gap, &one.notes.gaps)
      hide_field(&one.parsers.items[gap->parser], gap, log);
    hand_over(&one, parsers);
  }
  free_reading(&one);
  return done;
}

bool p4_read_sides(const source inputs[2], const read_options options[2], automaton_list parsers[2],
                   p4_notes notes[2], diagnostics *log) {
  reading both[2] = {0};
  bool done = true;
  EACH_SIDE (which)
    if (inputs[which].format == FORMAT_P4)
      done = done && begin_reading(&inputs[which], &options[which], &both[which], log);
  done = done && lower_in_agreement(both, 2, log);
  EACH_SIDE (which) {
    if (done) {
      notes[which] = both[which].notes;
      both[which].notes = (p4_notes){0};
      hand_over(&both[which], &parsers[which]);
    }
    free_reading(&both[which]);
  }
  return done;
}

/* A refutation for people: the packet, both paths, where they part, and why. */
#include "cli/packet_text.h"
#include "cli/report/causes.h"
#include "cli/report/refutation.h"
#include "core/base/characters.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { ROW_BYTES = 16, WHOLE_PACKET_ROWS = 16, END_ROWS = 4, MAX_BINARY_BITS = 64, MAX_ITEMS = 10 };

typedef struct {
  const printer *out;
  refutation *found;
  const options *flags;
} page;

static void print_heading(const page *on, const char *heading) {
  print_newline(on->out);
  print_styled(on->out, STYLE_STRONG, "%s", heading);
}

/* Frees the text. */
static void print_paragraph(const page *on, const char *heading, bytes *text) {
  char *words = text_take(text);
  print_heading(on, heading);
  print_text(on->out, " ");
  print_wrapped(on->out, strlen(heading) + 1, 2, words);
  free(words);
}

static void print_packet_row(const printer *out, const bytes *data, size_t row) {
  print_styled(out, STYLE_FAINT, "  %04zx", row * ROW_BYTES);
  for (size_t i = row * ROW_BYTES; i < data->count && i < (row + 1) * ROW_BYTES; i++)
    print_styled(out, data->items[i] ? STYLE_STRONG : STYLE_PLAIN, "%s%02x", i % 8 ? " " : "  ",
                 data->items[i]);
  print_newline(out);
}

static void print_packet(const page *on) {
  const packet *input = &on->found->example->input;
  print_heading(on, "packet:");
  if (input->bit_count % 8 && input->bit_count <= MAX_BINARY_BITS) {
    char *digits = packet_bits(input);
    print_line(on->out, " %s (%" PRIu64 " bit%s)", digits, input->bit_count,
               plural(input->bit_count));
    free(digits);
    return;
  }
  if (input->bit_count % 8)
    print_line(on->out, " %" PRIu64 " bits, the last byte filled with zeros", input->bit_count);
  else
    print_line(on->out, " %zu byte%s", input->data.count, plural(input->data.count));
  const size_t rows = (input->data.count + ROW_BYTES - 1) / ROW_BYTES;
  const bool whole = on->flags->verbose || rows <= WHOLE_PACKET_ROWS;
  for (size_t row = 0; row < rows; row++)
    if (whole || row < END_ROWS || row + END_ROWS >= rows)
      print_packet_row(on->out, &input->data, row);
    else if (row == END_ROWS)
      print_line(on->out, "  ... %zu more bytes (--verbose, --json and --pcap give all)",
                 (rows - END_ROWS - END_ROWS) * ROW_BYTES);
}

static void print_side(const page *on, side which) {
  const automaton *parser = &on->found->task->parsers[which];
  print_heading(on, which == LEFT ? "left:" : "right:");
  print_line(on->out, " %s%s%s", parser->file, parser->name ? ", parser " : "",
             parser->name ? parser->name : "");
  path_print(on->out, &on->found->paths[which], on->found->marked[which], on->flags->verbose);
}

static void append_departure(bytes *text, const refutation *found, side which) {
  const path *way = &found->paths[which];
  const size_t next = found->marked[which] + 1;
  const transition *exit = way->visits.items[next - 1].exit;
  text_append(text, "the %s ", side_name(which));
  if (next < way->visits.count)
    text_append(text, "goes to %s at bit %" PRIu64, way->visits.items[next].at->name,
                way->visits.items[next].offset);
  else if (way->run->accepted)
    text_append(text, "accepts at bit %" PRIu64, way->run->consumed);
  else
    text_append(text, exit ? "rejects" : "runs out of packet");
  char *place = position_brief(exit ? exit->where : NO_POSITION);
  if (*place)
    text_append(text, " (%s)", place);
  free(place);
}

static void print_parting(const page *on) {
  const refutation *found = on->found;
  if (found->parting == PARTING_NONE)
    return;
  const visit *left = &found->paths[LEFT].visits.items[found->marked[LEFT]];
  const visit *right = &found->paths[RIGHT].visits.items[found->marked[RIGHT]];
  bytes text = {0};
  if (found->parting == PARTING_BRANCH)
    text_append(&text, "after %s, ", left->at->name);
  else
    text_append(&text, "they last enter a state together at bit %" PRIu64 ", %s and %s. Then ",
                left->offset, left->at->name, right->at->name);
  append_departure(&text, found, LEFT);
  text_append(&text, " and ");
  append_departure(&text, found, RIGHT);
  text_append(&text, ".");
  print_paragraph(on, "where they part:", &text);
}

static void print_field(const page *on, side which, const field *named) {
  final_store *store = &on->found->stores[which];
  char *value = store_describe(store, named, on->flags->verbose);
  print_text(on->out, "  %s.%s = %s", side_name(which), named->name, value);
  const state *writer = store_last_writer(store, named);
  if (writer && store_is_present(store, named))
    print_styled(on->out, STYLE_FAINT, "  (last set in %s)", writer->name);
  else if (!writer)
    print_styled(on->out, STYLE_FAINT, "  (never set)");
  print_newline(on->out);
  free(value);
}

/* Eliding two wide values could hide where they differ. */
static void print_first_difference(const page *on, const requirement *output) {
  mpz_t values[2];
  uint32_t widths[2];
  EACH_SIDE (which) {
    const field *named = &on->found->task->parsers[which].fields.items[output->fields[which]];
    mpz_init(values[which]);
    widths[which] = store_value(&on->found->stores[which], named, values[which]);
  }
  mpz_xor(values[LEFT], values[LEFT], values[RIGHT]);
  if (widths[LEFT] == widths[RIGHT] && widths[LEFT] > MAX_BINARY_BITS && mpz_sgn(values[LEFT]))
    print_line(on->out, "  the first %zu of their %" PRIu32 " bits agree",
               widths[LEFT] - mpz_sizeinbase(values[LEFT], 2), widths[LEFT]);
  mpz_clears(values[LEFT], values[RIGHT], NULL);
}

static bool mentions(const char *formula, side which, const field *named) {
  char *name = string_format("%s.%s", side_name(which), named->name);
  const size_t length = strlen(name);
  const char *at = strstr(formula, name);
  while (at && (isalnum((unsigned char)at[length]) || at[length] == '_'))
    at = strstr(at + 1, name);
  free(name);
  return at != NULL;
}

static void print_formula(const page *on, const char *heading, const char *formula) {
  bytes text = {0};
  text_append(&text, "%s", formula);
  print_paragraph(on, heading, &text);
  EACH_SIDE (which)
    VECTOR_EACH (named, &on->found->task->parsers[which].fields)
      if (mentions(formula, which, named))
        print_field(on, which, named);
}

static void print_requirement(const page *on, const requirement *broken) {
  if (broken->fields[LEFT] == NO_INDEX) {
    print_formula(on, "does not hold:", broken->label);
    return;
  }
  print_heading(on, "differs:");
  print_line(on->out, " %s", broken->label);
  EACH_SIDE (which)
    print_field(on, which, &on->found->task->parsers[which].fields.items[broken->fields[which]]);
  print_first_difference(on, broken);
}

/* One formula or output may have been split into several requirements in a row. */
static void print_broken_requirements(const page *on) {
  size_t count = 0;
  const char *previous = NULL;
  VECTOR_EACH (number, &on->found->outcome.broken) {
    const requirement *broken = &on->found->task->requirements.items[*number];
    if (previous && strcmp(previous, broken->label) == 0)
      continue;
    previous = broken->label;
    if (count++ < MAX_ITEMS || on->flags->verbose)
      print_requirement(on, broken);
  }
  if (count > MAX_ITEMS && !on->flags->verbose)
    print_line(on->out, "  ... and %zu more (--verbose lists all)", count - MAX_ITEMS);
}

/* An unknown that both sides share is listed once, by the left's name for it. */
static void print_needed_values(const page *on, const causes *why, bool uninitialised) {
  const problem *task = on->found->task;
  bool *on_side[2];
  EACH_SIDE (which) {
    on_side[which] = memory_zeroed(task->unknown_widths.count, sizeof(bool));
    VECTOR_EACH (unknown, &task->unknown_of_cell[which])
      if (*unknown != NO_INDEX)
        on_side[which][*unknown] = true;
  }
  size_t count = 0;
  EACH_SIDE (which)
    for (size_t i = 0; i < task->parsers[which].cells.count; i++) {
      const uint32_t unknown = task->unknown_of_cell[which].items[i];
      if (unknown == NO_INDEX || !why->is_needed[unknown] ||
          why->is_uninitialised[unknown] != uninitialised ||
          (which == RIGHT && on_side[LEFT][unknown]))
        continue;
      if (!count++) {
        print_heading(on, uninitialised ? "uninitialised values:" : "inputs:");
        print_newline(on->out);
      }
      const cell *fixed = &task->parsers[which].cells.items[i];
      char *value = (on->flags->verbose ? value_hex : value_hex_brief)(
          &on->found->example->unknowns.items[unknown], fixed->width);
      print_line(on->out, "  %s = %s on %s%s", fixed->name, value,
                 on_side[other_side(which)][unknown] ? "both sides" : "the ",
                 on_side[other_side(which)][unknown] ? "" : side_name(which));
      free(value);
    }
  EACH_SIDE (which)
    free(on_side[which]);
}

/* The first value to blame, and whether there are others by another name. */
static const char *find_culprit(const problem *task, const causes *why, bool *has_others) {
  const char *first = NULL;
  EACH_SIDE (which)
    for (size_t i = 0; i < task->parsers[which].cells.count; i++) {
      const char *name = task->parsers[which].cells.items[i].name;
      if (!causes_blame(why, task->unknown_of_cell[which].items[i]))
        continue;
      first = first ? first : name;
      *has_others |= strcmp(first, name) != 0;
    }
  return first;
}

static void print_blame(const page *on, const causes *why) {
  bool has_others = false;
  const char *culprit = find_culprit(on->found->task, why, &has_others);
  if (!culprit)
    return;
  bytes text = {0};
  text_append(&text,
              "%s%s is used without having been written, and other contents remove the difference. "
              "Write it first, or ",
              culprit, has_others ? ", among others," : "");
  if (why->same_settles)
    text_append(&text, "give --initial same if both sides start with the same contents, ");
  if (why->zero_settles)
    text_append(&text, "give --initial zero if the target clears it, ");
  text_append(&text, "%ssay what it may be with --assume.",
              why->same_settles || why->zero_settles ? "or " : "");
  print_paragraph(on, "cause:", &text);
}

static void print_initial_values(const page *on) {
  causes why = causes_find(on->found->task, on->found->example);
  print_needed_values(on, &why, false);
  print_needed_values(on, &why, true);
  print_blame(on, &why);
  causes_free(&why);
}

void refutation_print(const printer *out, refutation *found, const options *flags) {
  const page on = {out, found, flags};
  print_packet(&on);
  EACH_SIDE (which)
    print_side(&on, which);
  print_parting(&on);
  EACH_SIDE (which)
    if (found->outcome.filtered_out[which] && found->outcome.violation == VIOLATION_ACCEPTANCE)
      VECTOR_EACH (formula, &flags->property.filters[which])
        print_formula(&on, which == LEFT ? "left filter:" : "right filter:", *formula);
  print_broken_requirements(&on);
  print_initial_values(&on);
  if (refutation_hint(found)) {
    bytes text = {0};
    text_append(&text, "%s", refutation_hint(found));
    print_paragraph(&on, "hint:", &text);
  }
}

#include "cli/report/claim.h"

#include "cli/report/refutation.h"
#include "core/base/characters.h"

#include <string.h>

enum { LABEL_WIDTH = 14, MAX_NAMES = 12 };

typedef struct {
  size_t outputs;
  bool has_formulas, has_inputs, has_uninitialised, has_tables, whole_bytes;
} tally;

static tally take_tally(const problem_list *problems) {
  tally all = {0};
  VECTOR_EACH (task, problems) {
    uint32_t previous = NO_INDEX;
    VECTOR_EACH (required, &task->requirements) {
      all.has_formulas |= required->fields[LEFT] == NO_INDEX;
      all.outputs += required->fields[LEFT] != NO_INDEX && required->fields[LEFT] != previous;
      previous = required->fields[LEFT];
    }
    EACH_SIDE (which) {
      VECTOR_EACH (fixed, &task->parsers[which].cells)
        *(fixed->kind == CELL_INPUT ? &all.has_inputs : &all.has_uninitialised) = true;
    }
    all.has_tables |=
        task->parsers[RIGHT].format == FORMAT_TCAM || task->parsers[LEFT].format == FORMAT_TCAM;
    all.whole_bytes |= problem_has_whole_bytes(task);
  }
  return all;
}

static void append_requirements(bytes *text, const tally *all) {
  if (all->outputs == 1)
    text_append(text, "their one compared output is equal");
  else if (all->outputs)
    text_append(text, "all %zu compared outputs are equal", all->outputs);
  if (all->has_formulas)
    text_append(text, "%s--ensure holds", all->outputs ? " and " : "");
}

char *claim_summary(const problem_list *problems) {
  const problem *task = &problems->items[0];
  const tally all = take_tally(problems);
  const bool has_requirements = all.outputs || all.has_formulas;
  bytes text = {0};
  if (task->accepts == ACCEPTS_ANY && !has_requirements)
    return string_copy("nothing was asked: --accepts any needs --ensure or --outputs");
  if (task->accepts == ACCEPTS_SAME)
    text_append(&text, "on every packet, both parsers reject or both accept");
  else if (task->accepts == ACCEPTS_SUBSET)
    text_append(&text, "every packet that the left accepts, the right accepts");
  else
    text_append(&text, "whenever both parsers accept a packet");
  text_append(&text, " after the same number of bits");
  if (has_requirements)
    text_append(&text, task->accepts == ACCEPTS_ANY ? ", " : ", and then ");
  append_requirements(&text, &all);
  if (task->filters[LEFT] != NO_EXPR || task->filters[RIGHT] != NO_EXPR)
    text_append(&text, ", where an accept counts only if it passes its side's filter");
  if (task->was_given_assumption)
    text_append(&text, ", given --assume");
  return text_take(&text);
}

/* Empties the text, and prints nothing if it was empty. */
static void print_detail(const printer *out, const char *label, bytes *text) {
  char *words = text_take(text);
  if (*words) {
    print_styled(out, STYLE_FAINT, "  %-*s", LABEL_WIDTH, label);
    print_wrapped(out, 2 + LABEL_WIDTH, 2 + LABEL_WIDTH, words);
  }
  free(words);
}

static void print_formulas(const printer *out, const char *label, const name_list *formulas) {
  bytes text = {0};
  VECTOR_EACH (formula, formulas) {
    text_append(&text, "%s", *formula);
    print_detail(out, label, &text);
  }
}

static void print_parsers(const printer *out, const problem_list *problems, side which) {
  bytes text = {0};
  text_append(&text, "%s", problems->items[0].parsers[which].file);
  const char *lead = problems->count == 1 ? ", parser " : ", parsers ";
  VECTOR_EACH (task, problems)
    if (task->parsers[which].name) {
      text_append(&text, "%s%s", lead, task->parsers[which].name);
      lead = ", ";
    }
  print_detail(out, which == LEFT ? "left:" : "right:", &text);
}

static void print_scope(const printer *out, const problem *task, const tally *all) {
  static const char *const initial[] = {
      [INITIAL_ANY] = "any uninitialised values, chosen for each side on its own",
      [INITIAL_SAME] = "any uninitialised values, one name having one value on both sides",
      [INITIAL_ZERO] = "uninitialised values of zero"};
  bytes text = {0};
  text_append(&text, task->padded       ? "packets that never end early"
                     : all->whole_bytes ? "packets of any number of whole bytes"
                                        : "packets of any length");
  if (all->has_inputs)
    text_append(&text, "; any inputs and value-set entries, the same on both sides");
  if (all->has_uninitialised)
    text_append(&text, "; %s", initial[task->initial]);
  print_detail(out, "covers:", &text);
}

static void append_left_out(bytes *text, const problem_list *problems, side which, bool whole) {
  size_t count = 0;
  VECTOR_EACH (task, problems)
    VECTOR_EACH (name, &task->not_compared[which])
      if (!count++)
        text_append(text, "the %s's %s", side_name(which), *name);
      else if (whole || count <= MAX_NAMES)
        text_append(text, ", %s", *name);
  if (!whole && count > MAX_NAMES)
    text_append(text, " and %zu more", count - MAX_NAMES);
  if (count)
    text_append(text, "; ");
}

static void print_omissions(const printer *out, const problem_list *problems, const tally *all,
                            const options *flags) {
  bytes text = {0};
  if (flags->property.accepts == ACCEPTS_SUBSET)
    text_append(&text, "what the right does where the left rejects; ");
  else if (flags->property.accepts == ACCEPTS_ANY)
    text_append(&text, "which packets they accept; ");
  if (!flags->property.outputs)
    text_append(&text, "%sheader values%s; ", all->has_formulas ? "other " : "",
                all->has_tables ? "" : " (see --outputs)");
  EACH_SIDE (which)
    append_left_out(&text, problems, which, flags->verbose);
  text_append(&text, "why or where a packet is rejected");
  print_detail(out, "not compared:", &text);
}

void claim_print_details(const printer *out, const problem_list *problems, const options *flags) {
  const tally all = take_tally(problems);
  EACH_SIDE (which)
    print_parsers(out, problems, which);
  print_formulas(out, "left filter:", &flags->property.filters[LEFT]);
  print_formulas(out, "right filter:", &flags->property.filters[RIGHT]);
  print_formulas(out, "ensures:", &flags->property.ensures);
  print_formulas(out, "assumes:", &flags->property.assumptions);
  print_scope(out, &problems->items[0], &all);
  print_omissions(out, problems, &all, flags);
}

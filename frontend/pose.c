/* Turns two sources and the property flags into problems: pairs the parsers, decides which initial
 * values the sides share, and builds the formulas. */
#include "frontend/formula.h"
#include "frontend/frontend.h"
#include "frontend/p4/p4.h"
#include "frontend/pose_assumption.h"
#include "frontend/pose_match.h"
#include "frontend/pose_outputs.h"

#include <inttypes.h>

typedef struct {
  const source *inputs;
  const property_options *property;
  automaton_list parsers[2];
  p4_notes notes[2];
  bool *glob_used;
  diagnostics *log;
} posing;

static uint32_t new_unknown(problem *task, uint32_t width) {
  VECTOR_PUSH(&task->unknown_widths, width);
  return (uint32_t)(task->unknown_widths.count - 1);
}

static void share_unknown(problem *task, uint32_t left, uint32_t right, diagnostics *log) {
  const cell *first = &task->parsers[LEFT].cells.items[left];
  const cell *second = &task->parsers[RIGHT].cells.items[right];
  if (first->width == second->width)
    task->unknown_of_cell[LEFT].items[left] = task->unknown_of_cell[RIGHT].items[right] =
        new_unknown(task, first->width);
  else if (first->kind == CELL_INPUT)
    diagnostics_warn(log, (position){task->parsers[RIGHT].file, 0, 0},
                     "the input '%s' has %" PRIu32 " bits on the left and %" PRIu32
                     " on the right, so the two are taken as unrelated",
                     first->name, first->width, second->width);
}

static void share_by_name(problem *task, cell_kind kind, diagnostics *log) {
  match_list items[2] = {{0}, {0}};
  EACH_SIDE (which)
    for (uint32_t index = 0; index < task->parsers[which].cells.count; index++) {
      const cell *fixed = &task->parsers[which].cells.items[index];
      if (fixed->kind == kind)
        VECTOR_PUSH(&items[which], (match_item){fixed->name, &fixed->aliases, index, NO_INDEX});
    }
  pose_match(task, items);
  VECTOR_EACH (item, &items[LEFT])
    if (item->partner < items[RIGHT].count)
      share_unknown(task, item->index, items[RIGHT].items[item->partner].index, log);
  EACH_SIDE (which)
    VECTOR_FREE(&items[which]);
}

static void link_cells(problem *task, diagnostics *log) {
  EACH_SIDE (which)
    for (size_t i = 0; i < task->parsers[which].cells.count; i++)
      VECTOR_PUSH(&task->unknown_of_cell[which], NO_INDEX);
  share_by_name(task, CELL_INPUT, log);
  if (task->initial == INITIAL_SAME)
    share_by_name(task, CELL_UNSPECIFIED, log);
  EACH_SIDE (which)
    for (size_t i = 0; i < task->unknown_of_cell[which].count; i++) {
      const cell *fixed = &task->parsers[which].cells.items[i];
      uint32_t *unknown = &task->unknown_of_cell[which].items[i];
      if (*unknown == NO_INDEX && (fixed->kind == CELL_INPUT || task->initial != INITIAL_ZERO))
        *unknown = new_unknown(task, fixed->width);
    }
}

static void add_conjunct(expr_pool *pool, expr *all, expr conjunct) {
  *all = *all == NO_EXPR ? conjunct : expr_binary(pool, EXPR_AND, *all, conjunct);
}

/* Joins all of one flag's formulas into `*all`. */
static bool conjoin(problem *task, formula_source formula, const name_list *texts, expr *all,
                    diagnostics *log) {
  index_list conjuncts = {0};
  bool parsed = true;
  VECTOR_EACH (text, texts) {
    formula.text = *text;
    parsed = parsed && formula_parse(task, &formula, &conjuncts, log);
  }
  VECTOR_EACH (conjunct, &conjuncts)
    add_conjunct(&task->exprs, all, *conjunct);
  VECTOR_FREE(&conjuncts);
  return parsed;
}

static bool add_ensure(problem *task, const char *text, diagnostics *log) {
  index_list conjuncts = {0};
  const bool parsed =
      formula_parse(task, &(formula_source){"--ensure", text, {true, true}}, &conjuncts, log);
  const char *label = arena_format(&task->names, "%s", text);
  VECTOR_EACH (conjunct, &conjuncts)
    VECTOR_PUSH(&task->requirements, (requirement){label, *conjunct, {NO_INDEX, NO_INDEX}});
  VECTOR_FREE(&conjuncts);
  return parsed;
}

static bool add_formulas(problem *task, const property_options *property, diagnostics *log) {
  static const formula_source filters[] = {{"--filter-left", NULL, {true, false}},
                                           {"--filter-right", NULL, {false, true}}};
  EACH_SIDE (which)
    if (!conjoin(task, filters[which], &property->filters[which], &task->filters[which], log))
      return false;
  VECTOR_EACH (text, &property->ensures)
    if (!add_ensure(task, *text, log))
      return false;
  return true;
}

static bool add_assumption(const posing *self, problem *task, size_t pair) {
  expr given = NO_EXPR;
  if (!conjoin(task, (formula_source){"--assume", NULL, {true, true}}, &self->property->assumptions,
               &given, self->log))
    return false;
  pose_assumption(task, self->notes, pair, given);
  return true;
}

/* The problem's pool holds nothing but the property, so any use of a gap's cell there counts. */
static bool avoids_gaps(const posing *self, const problem *task, size_t pair, side which) {
  bool *is_read = memory_zeroed(task->parsers[which].cells.count, sizeof *is_read);
  VECTOR_EACH (node, &task->exprs.nodes)
    if (node->op == EXPR_CELL && node->owner == which)
      is_read[node->index] = true;
  bool avoids = true;
  VECTOR_EACH (gap, &self->notes[which].gaps)
    if (avoids && gap->parser == pair && is_read[gap->cell])
      avoids = diagnostics_fail(self->log, gap->where,
                                "%s is not modelled, and the property reads '%s', which depends on "
                                "it; --ignore leaves a field out of --outputs",
                                gap->cause, gap->field);
  free(is_read);
  return avoids;
}

static bool pose_pair(posing *self, size_t pair, problem *task) {
  const property_options *property = self->property;
  EACH_SIDE (which) {
    task->parsers[which] = self->parsers[which].items[pair];
    self->parsers[which].items[pair] = (automaton){0};
  }
  task->accepts = property->accepts;
  task->padded = property->padded;
  task->initial = property->outputs ? INITIAL_SAME : INITIAL_ANY;
  if (property->has_initial)
    task->initial = property->initial;
  link_cells(task, self->log);
  return add_formulas(task, property, self->log) && add_assumption(self, task, pair) &&
         (!property->outputs ||
          pose_outputs(task, &property->ignored, self->glob_used, self->log)) &&
         avoids_gaps(self, task, pair, LEFT) && avoids_gaps(self, task, pair, RIGHT);
}

static bool pose_pairs(posing *self, problem_list *problems) {
  const size_t count = self->parsers[LEFT].count, first = problems->count;
  if (count != self->parsers[RIGHT].count)
    return diagnostics_fail(self->log, (position){self->inputs[RIGHT].path, 0, 0},
                            "the left input has %zu parser%s and the right has %zu; choose a pair "
                            "with --parser, --left-parser or --right-parser",
                            count, count == 1 ? "" : "s", self->parsers[RIGHT].count);
  for (size_t pair = 0; pair < count; pair++) {
    VECTOR_PUSH(problems, problem_empty());
    if (pose_pair(self, pair, &VECTOR_LAST(problems)))
      continue;
    while (problems->count > first)
      problem_free(&VECTOR_POP(problems));
    return false;
  }
  for (size_t i = 0; self->property->outputs && i < self->property->ignored.count; i++)
    if (!self->glob_used[i])
      diagnostics_warn(self->log, NO_POSITION, "--ignore '%s' covers no output",
                       self->property->ignored.items[i]);
  return true;
}

static bool read_sides(posing *self, const read_options options[2]) {
  EACH_SIDE (which)
    if (self->inputs[which].format != FORMAT_P4 &&
        !frontend_read(&self->inputs[which], &options[which], &self->parsers[which], self->log))
      return false;
  return p4_read_sides(self->inputs, options, self->parsers, self->notes, self->log);
}

bool frontend_pose(const source inputs[2], const read_options options[2],
                   const property_options *property, problem_list *problems, diagnostics *log) {
  posing self = {.inputs = inputs,
                 .property = property,
                 .glob_used = memory_zeroed(property->ignored.count, sizeof(bool)),
                 .log = log};
  const bool posed = read_sides(&self, options) && pose_pairs(&self, problems);
  EACH_SIDE (which) {
    VECTOR_EACH (parser, &self.parsers[which])
      automaton_free(parser);
    VECTOR_FREE(&self.parsers[which]);
    p4_notes_free(&self.notes[which]);
  }
  free(self.glob_used);
  return posed;
}

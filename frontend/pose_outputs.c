#include "frontend/pose_outputs.h"

#include "core/base/characters.h"
#include "frontend/pose_match.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <string.h>

static const char validity_suffix[] = ".isValid()";
static const char *const side_names[] = {"left", "right"};

typedef struct {
  problem *task;
  const name_list *ignored;
  bool *glob_used;
  diagnostics *log;
  match_list items[2];
  bool *compared[2]; /* For each field that the parser came with. */
  expr_walk walk;
} comparison;

/* Brackets are stack indexes here, not character classes. */
static char *glob_pattern(const char *glob) {
  bytes pattern = {0};
  for (const char *at = glob; *at; at++) {
    if (*at == '[' || *at == '\\')
      VECTOR_PUSH(&pattern, '\\');
    VECTOR_PUSH(&pattern, (uint8_t)*at);
  }
  return text_take(&pattern);
}

/* A glob that matches a struct, header or stack covers all that is in it. */
static bool glob_covers(const char *glob, const char *name) {
  char *pattern = glob_pattern(glob), *prefix = string_copy(name);
  bool covers = fnmatch(pattern, prefix, 0) == 0;
  for (size_t end = strlen(prefix); !covers && end-- > 0;)
    if (prefix[end] == '.' || prefix[end] == '[') {
      prefix[end] = '\0';
      covers = fnmatch(pattern, prefix, 0) == 0;
    }
  free(pattern);
  free(prefix);
  return covers;
}

static bool is_ignored(const comparison *self, side which, const char *name) {
  const size_t length = strlen(side_names[which]);
  bool ignored = false;
  for (size_t i = 0; i < self->ignored->count; i++) {
    const char *glob = self->ignored->items[i];
    const bool names_side = !strncmp(glob, side_names[which], length) && glob[length] == '.';
    if (glob_covers(glob, name) || (names_side && glob_covers(glob + length + 1, name)))
      ignored = self->glob_used[i] = true;
  }
  return ignored;
}

static const field *field_at(const comparison *self, side which, uint32_t index) {
  return &self->task->parsers[which].fields.items[index];
}

static uint32_t field_width(const comparison *self, side which, const field *named) {
  return expr_width(&self->task->parsers[which].exprs, named->value);
}

static expr both(expr_pool *pool, expr first, expr second) {
  if (first == NO_EXPR || second == NO_EXPR)
    return first == NO_EXPR ? second : first;
  return expr_binary(pool, EXPR_AND, first, second);
}

static expr import(comparison *self, side which, expr id) {
  return id == NO_EXPR ? NO_EXPR : problem_import(self->task, which, id, &self->walk);
}

/* The narrower value is padded with zeros: below it for a varbit's bits, otherwise above. */
static expr equal_padded(expr_pool *pool, expr left, expr right, bool pad_below) {
  expr values[2] = {left, right};
  EACH_SIDE (which) {
    const uint32_t width = expr_width(pool, values[which]);
    const uint32_t wanted = expr_width(pool, values[!which]);
    if (width < wanted && pad_below)
      values[which] =
          expr_binary(pool, EXPR_CONCAT, values[which], expr_number(pool, wanted - width, 0));
    else if (width < wanted)
      values[which] = expr_resize(pool, values[which], wanted, false);
  }
  return expr_binary(pool, EXPR_EQ, values[LEFT], values[RIGHT]);
}

/* p4_read_sides gives enum members of one name one code, so their bits can be compared. */
static expr same_value(comparison *self, const field *const named[2]) {
  expr_pool *pool = &self->task->exprs;
  expr values[2], lengths[2];
  EACH_SIDE (which) {
    values[which] = import(self, which, named[which]->value);
    lengths[which] = import(self, which, named[which]->length);
  }
  const expr same = equal_padded(pool, values[LEFT], values[RIGHT], true);
  if (named[LEFT]->kind != FIELD_VARBIT)
    return same;
  return both(pool, equal_padded(pool, lengths[LEFT], lengths[RIGHT], false), same);
}

static field_kind kind_to_compare(const field *named) {
  return named->kind == FIELD_BOOL ? FIELD_BITS : named->kind;
}

static bool check_comparable(const comparison *self, const field *const named[2]) {
  const field *left = named[LEFT], *right = named[RIGHT];
  const uint32_t widths[2] = {field_width(self, LEFT, left), field_width(self, RIGHT, right)};
  if (kind_to_compare(left) != kind_to_compare(right))
    return diagnostics_fail(self->log, right->where,
                            "cannot compare the output '%s': its type is of another kind on the "
                            "left; leave it out with --ignore",
                            right->name);
  if (kind_to_compare(left) == FIELD_BITS && widths[LEFT] != widths[RIGHT])
    return diagnostics_fail(self->log, right->where,
                            "cannot compare the output '%s': it has %" PRIu32
                            " bits on the left and %" PRIu32
                            " on the right; leave it out with --ignore",
                            right->name, widths[LEFT], widths[RIGHT]);
  return true;
}

static bool require_equal(comparison *self, const uint32_t indexes[2]) {
  const field *const named[2] = {field_at(self, LEFT, indexes[LEFT]),
                                 field_at(self, RIGHT, indexes[RIGHT])};
  if (!check_comparable(self, named))
    return false;
  expr_pool *pool = &self->task->exprs;
  expr holds = same_value(self, named), valid = NO_EXPR;
  EACH_SIDE (which)
    if (named[which]->kind != FIELD_VALIDITY)
      valid = both(pool, valid, import(self, which, named[which]->valid));
  if (valid != NO_EXPR)
    holds = expr_binary(pool, EXPR_OR, expr_not(pool, valid), holds);
  VECTOR_PUSH(&self->task->requirements,
              (requirement){arena_format(&self->task->names, "%s", named[LEFT]->name),
                            holds,
                            {indexes[LEFT], indexes[RIGHT]}});
  return true;
}

static int header_name_length(const field *validity) {
  return (int)(strlen(validity->name) - strlen(validity_suffix));
}

/* Joins the fields that follow a header's validity into a new field, and marks them compared. */
static bool add_whole_header(comparison *self, side which, uint32_t *index) {
  automaton *parser = &self->task->parsers[which];
  const field validity = parser->fields.items[*index];
  const int length = header_name_length(&validity);
  field whole = {.name = arena_format(&parser->names, "%.*s", length, validity.name),
                 .where = validity.where,
                 .parameter = validity.parameter,
                 .value = NO_EXPR,
                 .valid = validity.value,
                 .length = NO_EXPR};
  for (size_t i = *index + 1; i < parser->fields.count; i++) {
    const field *part = &parser->fields.items[i];
    if (strncmp(part->name, validity.name, (size_t)length + 1) != 0)
      break;
    if (part->kind == FIELD_VARBIT)
      whole.kind = FIELD_VARBIT;
    whole.value = whole.value == NO_EXPR
                      ? part->value
                      : expr_binary(&parser->exprs, EXPR_CONCAT, whole.value, part->value);
    self->compared[which][i] = true;
  }
  if (whole.value == NO_EXPR || whole.kind == FIELD_VARBIT)
    return diagnostics_fail(self->log, whole.where,
                            "cannot compare the header '%s' as a whole, because it has no fixed, "
                            "positive width; leave it out with --ignore",
                            whole.name);
  *index = (uint32_t)parser->fields.count;
  VECTOR_PUSH(&parser->fields, whole);
  return true;
}

static bool is_p4_against_other(const problem *task, side which) {
  return task->parsers[which].format == FORMAT_P4 && task->parsers[!which].format != FORMAT_P4;
}

/* Other formats have no parameters and no validity, so "hdr.eth.isValid()" goes by "eth". */
static const char *name_for_other_formats(problem *task, const field *named) {
  const char *path = pose_path_after_root(named->name);
  const char *end = named->name + (named->kind == FIELD_VALIDITY ? (size_t)header_name_length(named)
                                                                 : strlen(named->name));
  const char *start = *path == '.' && path < end ? path + 1 : named->name;
  return arena_copy_prefix(&task->names, start, (size_t)(end - start));
}

static void list_outputs(comparison *self, side which) {
  const automaton *parser = &self->task->parsers[which];
  self->compared[which] = memory_zeroed(parser->fields.count, sizeof(bool));
  for (uint32_t index = 0; index < parser->fields.count; index++) {
    const field *named = &parser->fields.items[index];
    match_item item = {named->name, &named->aliases, index, NO_INDEX};
    if (is_p4_against_other(self->task, which))
      item = (match_item){name_for_other_formats(self->task, named), NULL, index, NO_INDEX};
    if (named->is_output)
      VECTOR_PUSH(&self->items[which], item);
  }
}

static bool compare_pair(comparison *self, const match_item *left) {
  uint32_t indexes[2] = {left->index, self->items[RIGHT].items[left->partner].index};
  bool ignored = false;
  EACH_SIDE (which)
    ignored |= is_ignored(self, which, field_at(self, which, indexes[which])->name);
  if (ignored)
    return true;
  EACH_SIDE (which) {
    self->compared[which][indexes[which]] = true;
    if (is_p4_against_other(self->task, which) &&
        field_at(self, which, indexes[which])->kind == FIELD_VALIDITY &&
        !add_whole_header(self, which, &indexes[which]))
      return false;
  }
  return require_equal(self, indexes);
}

static bool list_the_rest(comparison *self, side which) {
  problem *task = self->task;
  const bool needs_partners =
      task->parsers[LEFT].format == FORMAT_P4 && task->parsers[RIGHT].format == FORMAT_P4;
  VECTOR_EACH (item, &self->items[which]) {
    const field *named = field_at(self, which, item->index);
    if (self->compared[which][item->index])
      continue;
    if (!is_ignored(self, which, named->name) && item->partner == NO_INDEX && needs_partners)
      return diagnostics_fail(self->log, named->where,
                              "the output '%s' of the %s parser has no partner on the %s; leave it "
                              "out with --ignore GLOB",
                              named->name, side_names[which], side_names[!which]);
    VECTOR_PUSH(&task->not_compared[which], arena_format(&task->names, "%s", named->name));
  }
  return true;
}

static bool compare_all(comparison *self) {
  bool any_partner = false;
  VECTOR_EACH (item, &self->items[LEFT]) {
    any_partner |= item->partner != NO_INDEX;
    if (item->partner != NO_INDEX && !compare_pair(self, item))
      return false;
  }
  EACH_SIDE (which) {
    if (!any_partner && is_p4_against_other(self->task, which))
      return diagnostics_fail(self->log, (position){self->task->parsers[which].file, 0, 0},
                              "--outputs has nothing to compare: no header or field of this parser "
                              "has a name that the %s parser has too",
                              side_names[!which]);
    if (!list_the_rest(self, which))
      return false;
  }
  return true;
}

bool pose_outputs(problem *task, const name_list *ignored, bool *glob_used, diagnostics *log) {
  comparison self = {.task = task, .ignored = ignored, .log = log};
  self.glob_used = glob_used;
  EACH_SIDE (which)
    list_outputs(&self, which);
  pose_match(task, self.items);
  const bool done = compare_all(&self);
  EACH_SIDE (which) {
    VECTOR_FREE(&self.items[which]);
    free(self.compared[which]);
  }
  expr_walk_free(&self.walk);
  return done;
}

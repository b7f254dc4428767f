#include "cli/report/path.h"

#include "cli/packet_text.h"
#include "cli/report/store.h"
#include "core/base/characters.h"

#include <inttypes.h>
#include <string.h>

enum { WHOLE_UP_TO = 24, SHOWN_AT_ENDS = 6, SHOWN_NEAR_MARK = 3, MAX_KEYS = 8, MAX_COLUMN = 40 };

static const state *state_of(const path *way, size_t step) {
  return &way->parser->states.items[way->run->steps.items[step].state];
}

path path_of(const automaton *parser, const trace *run, bool padded) {
  path way = {.parser = parser, .run = run, .padded = padded};
  for (size_t i = 0; i < run->steps.count; i++) {
    const trace_step *step = &run->steps.items[i];
    const state *at = state_of(&way, i);
    if (!i || !at->is_continuation || strcmp(at->name, VECTOR_LAST(&way.visits).at->name) != 0)
      VECTOR_PUSH(&way.visits, (visit){.first = i, .at = at, .offset = step->offset});
    VECTOR_LAST(&way.visits).last = i;
    VECTOR_LAST(&way.visits).exit =
        step->transition == NO_INDEX ? NULL : &at->transitions.items[step->transition];
  }
  return way;
}

void path_free(path *way) {
  VECTOR_FREE(&way->visits);
}

char *path_ending(const path *way) {
  const trace *run = way->run;
  if (run->accepted)
    return string_copy("accept");
  if (run->ran_short && way->padded)
    return string_copy("still running");
  if (run->error || run->ran_short)
    return string_format("reject (%s)", run->error ? run->error : "packet too short");
  return string_copy("reject");
}

char *position_brief(position where) {
  if (!where.file || !where.line)
    return string_copy("");
  const char *slash = strrchr(where.file, '/');
  return string_format("%s:%" PRIu32, slash ? slash + 1 : where.file, where.line);
}

typedef struct {
  const char *label;
  mpz_srcptr value;
  uint32_t width;
} seen_key;

typedef VECTOR(seen_key) key_list;

static key_list keys_of(const path *way, const visit *stay) {
  key_list keys = {0};
  for (size_t i = stay->first; i <= stay->last; i++) {
    const trace_step *step = &way->run->steps.items[i];
    const state *at = state_of(way, i);
    for (size_t k = 0; step->transition != NO_INDEX && k < at->keys.count; k++)
      VECTOR_PUSH(&keys,
                  (seen_key){at->keys.items[k].label, &way->run->keys.items[step->first_key + k],
                             expr_width(&way->parser->exprs, at->keys.items[k].value)});
  }
  return keys;
}

bool path_branches(const path *way, const visit *stay) {
  key_list keys = keys_of(way, stay);
  const bool branches = keys.count > 0;
  VECTOR_FREE(&keys);
  return branches;
}

static void append_shortfall(bytes *text, const path *way, const visit *stay) {
  const state *at = state_of(way, stay->last);
  const uint64_t needed = way->run->steps.items[stay->last].offset +
                          (way->parser->reads_zeros_past_end ? at->consume : at->need);
  text_append(text, "needs a packet of %" PRIu64 " bits", needed);
}

/* A key that is an enum field shows its member. A sub-parser, whose states have a dot in their
 * names, may mean something else by the same words. */
static char *describe_key(const path *way, const visit *stay, const seen_key *key, bool whole) {
  VECTOR_EACH (named, &way->parser->fields)
    if (named->members.count && !strcmp(named->name, key->label) && !strchr(stay->at->name, '.'))
      return store_describe_value(named, key->value, key->width, whole);
  return (whole ? value_hex : value_hex_brief)(key->value, key->width);
}

/* Of many keys, those that are not zero tell the most. */
static void append_keys(bytes *text, const path *way, const visit *stay, bool whole) {
  key_list keys = keys_of(way, stay);
  const bool is_cut = !whole && keys.count > MAX_KEYS;
  size_t shown = 0, zeros = 0;
  VECTOR_EACH (key, &keys) {
    zeros += !mpz_sgn(key->value);
    if (is_cut && (!mpz_sgn(key->value) || shown == MAX_KEYS))
      continue;
    char *value = describe_key(way, stay, key, whole);
    text_append(text, "%s%s = %s", shown++ ? ", " : "", key->label, value);
    free(value);
  }
  if (is_cut)
    text_append(text, "%s%zu %s%s", shown ? ", and " : "", keys.count - shown,
                shown ? "more" : "keys", shown + zeros == keys.count ? " that are zero" : "");
  VECTOR_FREE(&keys);
}

static char *describe_choice(const path *way, const visit *stay, bool whole) {
  bytes text = {0};
  append_keys(&text, way, stay, whole);
  const char *previous = "";
  for (size_t i = stay->first; i <= stay->last; i++) {
    const uint32_t taken = way->run->steps.items[i].transition;
    const char *label = taken == NO_INDEX ? NULL : state_of(way, i)->transitions.items[taken].label;
    if (label && strcmp(label, previous) != 0)
      text_append(&text, "%s%s", text.count ? "; " : "", previous = label);
  }
  if (!stay->exit) {
    text_append(&text, "%s", text.count ? "; " : "");
    append_shortfall(&text, way, stay);
  }
  return text_take(&text);
}

static bool is_shown(const path *way, size_t number, size_t marked, bool whole) {
  const size_t count = way->visits.count;
  const size_t distance = number > marked ? number - marked : marked - number;
  return whole || count <= WHOLE_UP_TO || number < SHOWN_AT_ENDS ||
         number + SHOWN_AT_ENDS >= count || distance <= SHOWN_NEAR_MARK;
}

typedef struct {
  size_t name, place;
} columns;

static size_t widen(size_t column, const char *text) {
  const size_t width = printed_width(text);
  return width > column && width <= MAX_COLUMN ? width : column;
}

static int padding(size_t column, const char *text) {
  const size_t width = printed_width(text);
  return 2 + (int)(width < column ? column - width : 0);
}

static void print_visit(const printer *out, const path *way, const visit *stay, columns widths,
                        bool is_marked, bool whole) {
  char *place = position_brief(stay->at->where), *choice = describe_choice(way, stay, whole);
  print_styled(out, is_marked ? STYLE_STRONG : STYLE_PLAIN, "%c bit %-5" PRIu64 " %s",
               is_marked ? '>' : ' ', stay->offset, stay->at->name);
  if (*place || *choice)
    print_styled(out, STYLE_FAINT, "%*s%s", padding(widths.name, stay->at->name), "", place);
  if (*choice)
    print_text(out, "%*s%s", padding(widths.place, place), "", choice);
  print_newline(out);
  free(place);
  free(choice);
}

void path_print(const printer *out, const path *way, size_t marked, bool whole) {
  columns widths = {0, 0};
  for (size_t i = 0; i < way->visits.count; i++)
    if (is_shown(way, i, marked, whole)) {
      char *place = position_brief(way->visits.items[i].at->where);
      widths =
          (columns){widen(widths.name, way->visits.items[i].at->name), widen(widths.place, place)};
      free(place);
    }
  for (size_t i = 0, hidden = 0; i < way->visits.count; i++) {
    if (!is_shown(way, i, marked, whole)) {
      hidden++;
      continue;
    }
    if (hidden)
      print_line(out, "  ... %zu more state%s (--verbose lists all)", hidden, plural(hidden));
    hidden = 0;
    print_visit(out, way, &way->visits.items[i], widths, i == marked, whole);
  }
  char *ending = path_ending(way);
  print_text(out, "  bit %-5" PRIu64 " ", way->run->consumed);
  print_styled(out, way->run->accepted ? STYLE_GOOD : STYLE_BAD, "%s", ending);
  print_newline(out);
  free(ending);
}

static json_t *visit_json(const path *way, const visit *stay) {
  json_t *values = json_object();
  key_list keys = keys_of(way, stay);
  VECTOR_EACH (key, &keys)
    json_put_value(values, key->label, key->value, key->width);
  VECTOR_FREE(&keys);
  json_t *object = json_pack("{s:o,s:o,s:o}", "state", json_text(stay->at->name), "offset",
                             json_count(stay->offset), "keys", values);
  if (stay->at->where.line)
    json_object_set_new(object, "line", json_count(stay->at->where.line));
  if (stay->exit && stay->exit->where.line)
    json_object_set_new(object, "exit_line", json_count(stay->exit->where.line));
  if (stay->exit && stay->exit->label)
    json_object_set_new(object, "exit", json_text(stay->exit->label));
  return object;
}

json_t *path_json(const path *way) {
  const trace *run = way->run;
  json_t *states = json_array(), *visits = json_array();
  VECTOR_EACH (stay, &way->visits) {
    if (!stay->at->is_continuation)
      json_array_append_new(states, json_text(stay->at->name));
    json_array_append_new(visits, visit_json(way, stay));
  }
  json_t *object = json_pack("{s:s,s:o,s:o}", "outcome", run->accepted ? "accept" : "reject",
                             "consumed", json_count(run->consumed), "states", states);
  if (!run->accepted)
    json_object_set_new(object, "error", json_text(run->error ? run->error : "reject"));
  json_object_set_new(object, "path", visits);
  return object;
}

#include "cli/report/refutation.h"

#include "core/base/characters.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

static bool same_visit(const visit *left, const visit *right) {
  return left->offset == right->offset && strcmp(left->at->name, right->at->name) == 0;
}

/* Whether the visit after the common ones is the end, or a state that the other parser has too.
 * If that is so on neither side, the states may only have been renamed. */
static bool leaves_for_known_place(const refutation *found, side which, size_t common) {
  const path *own = &found->paths[which];
  if (common == own->visits.count)
    return true;
  VECTOR_EACH (at, &found->task->parsers[other_side(which)].states)
    if (strcmp(at->name, own->visits.items[common].at->name) == 0)
      return true;
  return false;
}

/* Several states may start at one offset. The last that branched on a value tells the most. */
static size_t last_choice_at_offset(const path *way, size_t last) {
  const visit *visits = way->visits.items;
  for (size_t i = last + 1; i-- > 0 && visits[i].offset == visits[last].offset;)
    if (path_branches(way, &visits[i]))
      return i;
  return last;
}

static void mark_last_common_offset(refutation *found) {
  size_t last[2] = {found->paths[LEFT].visits.count - 1, found->paths[RIGHT].visits.count - 1};
  for (;;) {
    const uint64_t left = found->paths[LEFT].visits.items[last[LEFT]].offset;
    const uint64_t right = found->paths[RIGHT].visits.items[last[RIGHT]].offset;
    if (left == right)
      break;
    last[left > right ? LEFT : RIGHT]--;
  }
  found->parting = PARTING_OFFSET;
  EACH_SIDE (which)
    found->marked[which] = last_choice_at_offset(&found->paths[which], last[which]);
}

static void find_parting(refutation *found) {
  const path *left = &found->paths[LEFT], *right = &found->paths[RIGHT];
  size_t common = 0;
  while (common < left->visits.count && common < right->visits.count &&
         same_visit(&left->visits.items[common], &right->visits.items[common]))
    common++;
  const bool end_alike =
      left->run->accepted == right->run->accepted && left->run->consumed == right->run->consumed;
  const bool both_over = common == left->visits.count && common == right->visits.count;
  const bool branch = common && (leaves_for_known_place(found, LEFT, common) ||
                                 leaves_for_known_place(found, RIGHT, common));
  found->marked[LEFT] = found->marked[RIGHT] = SIZE_MAX;
  if (end_alike && (both_over || !branch))
    return;
  if (!branch) {
    mark_last_common_offset(found);
    return;
  }
  found->parting = PARTING_BRANCH;
  found->marked[LEFT] = found->marked[RIGHT] = common - 1;
}

refutation *refutation_new(const case_result *refuted) {
  refutation *found = memory_zeroed(1, sizeof *found);
  found->task = &refuted->problems.items[refuted->results.count - 1];
  found->example = &VECTOR_LAST(&refuted->results).example;
  witness_replay(found->task, found->example, &found->outcome);
  assert(found->outcome.violation != VIOLATION_NONE);
  EACH_SIDE (which) {
    const automaton *parser = &found->task->parsers[which];
    found->paths[which] = path_of(parser, &found->outcome.runs[which], found->task->padded);
    found->stores[which] = store_open(parser, &found->outcome.runs[which]);
  }
  find_parting(found);
  return found;
}

void refutation_free(refutation *found) {
  EACH_SIDE (which) {
    path_free(&found->paths[which]);
    store_close(&found->stores[which]);
  }
  replay_free(&found->outcome);
  free(found);
}

static void append_outcome(bytes *text, const refutation *found, side which) {
  const trace *run = &found->outcome.runs[which];
  text_append(text, "the %s ", side_name(which));
  if (found->outcome.filtered_out[which])
    text_append(text, "accepts but fails --filter-%s", side_name(which));
  else if (run->accepted)
    text_append(text, "accepts after %" PRIu64 " bit%s", run->consumed, plural(run->consumed));
  else if (run->ran_short && found->task->padded)
    text_append(text, "is still running at bit %" PRIu64, run->consumed);
  else if (run->error)
    text_append(text, "rejects with %s", run->error);
  else
    text_append(text, run->ran_short ? "rejects it as too short" : "rejects");
}

static void append_broken_requirement(bytes *text, refutation *found) {
  const index_list *broken = &found->outcome.broken;
  const requirement *first = &found->task->requirements.items[broken->items[0]];
  if (first->fields[LEFT] == NO_INDEX) {
    text_append(text, "both accept, but --ensure does not hold");
    return;
  }
  text_append(text, "both accept, but %s is", first->label);
  EACH_SIDE (which) {
    const field *named = &found->task->parsers[which].fields.items[first->fields[which]];
    char *value = store_describe(&found->stores[which], named, false);
    text_append(text, "%s %s on the %s", which == LEFT ? "" : " and", value, side_name(which));
    free(value);
  }
}

char *refutation_summary(refutation *found) {
  bytes text = {0};
  if (found->outcome.violation == VIOLATION_REQUIREMENT) {
    append_broken_requirement(&text, found);
  } else {
    append_outcome(&text, found, LEFT);
    text_append(&text, ", and ");
    append_outcome(&text, found, RIGHT);
  }
  return text_take(&text);
}

const char *refutation_hint(const refutation *found) {
  const problem *task = found->task;
  const parser_format left = task->parsers[LEFT].format, right = task->parsers[RIGHT].format;
  if (left == FORMAT_TCAM && right == FORMAT_PARSE_GRAPH)
    return "to validate a compiled table, name the graph first and give --accepts subset --padded.";
  if (left == FORMAT_PARSE_GRAPH && right == FORMAT_TCAM &&
      (task->accepts != ACCEPTS_SUBSET || !task->padded))
    return "to validate a compiled table, give --accepts subset --padded. A correct table may "
           "accept more than its graph, and look past the end of a packet.";
  return NULL;
}

/* The verdict for programs. Members are only ever added: scripts depend on them. */
#include "cli/packet_text.h"
#include "cli/report.h"
#include "cli/report/causes.h"
#include "cli/report/refutation.h"
#include "cli/report/statistics.h"

static json_t *json_text_taken(char *text) {
  json_t *value = json_text(text);
  free(text);
  return value;
}

static json_t *side_json(refutation *found, const causes *why, side which) {
  const automaton *parser = &found->task->parsers[which];
  const trace *run = &found->outcome.runs[which];
  json_t *object = path_json(&found->paths[which]);
  json_t *initial = json_object(), *blamed = json_array();
  for (size_t i = 0; i < parser->cells.count; i++) {
    const cell *fixed = &parser->cells.items[i];
    if (mpz_sgn(&run->cells.items[i]))
      json_put_value(initial, fixed->name, &run->cells.items[i], fixed->width);
    if (causes_blame(why, found->task->unknown_of_cell[which].items[i]))
      json_array_append_new(blamed, json_text(fixed->name));
  }
  json_object_set_new(object, "initial", initial);
  json_object_set_new(object, "uninitialised", blamed);
  if (parser->name)
    json_object_set_new(object, "parser", json_text(parser->name));
  if (found->outcome.filtered_out[which])
    json_object_set_new(object, "filtered_out", json_true());
  if (run->ran_short && found->task->padded)
    json_object_set_new(object, "unfinished", json_true());
  return object;
}

static json_t *field_json(final_store *store, const field *named) {
  if (!store_is_present(store, named))
    return json_null();
  mpz_t value;
  mpz_init(value);
  const uint32_t width = store_value(store, named, value);
  json_t *text = json_text_taken(value_hex(value, width));
  mpz_clear(value);
  return text;
}

static json_t *difference_json(refutation *found, const requirement *broken) {
  if (broken->fields[LEFT] == NO_INDEX)
    return json_pack("{s:o}", "formula", json_text(broken->label));
  json_t *object = json_pack("{s:o}", "field", json_text(broken->label));
  EACH_SIDE (which) {
    const field *named = &found->task->parsers[which].fields.items[broken->fields[which]];
    json_object_set_new(object, side_name(which), field_json(&found->stores[which], named));
  }
  return object;
}

static json_t *differences_json(refutation *found) {
  json_t *list = json_array(), *previous = NULL;
  VECTOR_EACH (number, &found->outcome.broken) {
    json_t *difference = difference_json(found, &found->task->requirements.items[*number]);
    if (json_equal(difference, previous))
      json_decref(difference);
    else
      json_array_append_new(list, previous = difference);
  }
  return list;
}

static void add_refutation(json_t *object, const case_result *result) {
  static const char *const kinds[] = {[VIOLATION_ACCEPTANCE] = "acceptance",
                                      [VIOLATION_CONSUMED] = "consumed",
                                      [VIOLATION_REQUIREMENT] = "values"};
  refutation *found = refutation_new(result);
  const packet *input = &found->example->input;
  json_t *example =
      json_pack("{s:o,s:o,s:s}", "bits", json_count(input->bit_count), "hex",
                json_text_taken(packet_hex(input)), "violation", kinds[found->outcome.violation]);
  causes why = causes_find(found->task, found->example);
  EACH_SIDE (which)
    json_object_set_new(example, side_name(which), side_json(found, &why, which));
  causes_free(&why);
  json_object_set_new(example, "differences", differences_json(found));
  json_object_set_new(object, "witness", example);
  if (refutation_hint(found))
    json_object_set_new(object, "hint", json_string(refutation_hint(found)));
  refutation_free(found);
}

static json_t *not_compared_json(const problem_list *problems) {
  json_t *object = json_object();
  EACH_SIDE (which) {
    json_t *names = json_array();
    VECTOR_EACH (task, problems)
      VECTOR_EACH (name, &task->not_compared[which])
        json_array_append_new(names, json_text(*name));
    json_object_set_new(object, side_name(which), names);
  }
  return object;
}

static void add_warnings(json_t *object, const diagnostics *log) {
  if (!log->warnings.count)
    return;
  json_t *list = json_array();
  interner seen = {0};
  VECTOR_EACH (warning, &log->warnings)
    if (diagnostic_is_new(warning, &seen))
      json_array_append_new(list, json_text_taken(diagnostic_describe(warning)));
  interner_free(&seen);
  json_object_set_new(object, "warnings", list);
}

json_t *report_json(const case_result *result, const options *flags) {
  json_t *object = result->outcome == VERDICT_ERROR
                       ? json_failure(&result->log.error)
                       : json_pack("{s:s}", "verdict", verdict_name(result->outcome));
  json_object_set_new(object, "summary", json_text_taken(report_summary(result)));
  if (result->outcome == VERDICT_UNDECIDED)
    json_object_set_new(object, "reason", json_text(result->reason));
  if (result->outcome == VERDICT_REFUTED)
    add_refutation(object, result);
  if (result->outcome == VERDICT_PROVED && flags->property.outputs)
    json_object_set_new(object, "not_compared", not_compared_json(&result->problems));
  if (result->certified)
    json_object_set_new(object, "certified", json_true());
  add_warnings(object, &result->log);
  if (result->outcome != VERDICT_ERROR)
    json_object_set_new(object, "stats", statistics_json(&result->statistics));
  return object;
}

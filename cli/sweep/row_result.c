#include "cli/sweep/row_result.h"

#include <string.h>

static const char *member_text(const json_t *object, const char *name) {
  return json_string_value(json_object_get(object, name));
}

static char *copy_summary(const json_t *object) {
  const char *const members[] = {"message", "reason", "summary"};
  for (size_t i = 0; i < COUNT_OF(members); i++)
    if (member_text(object, members[i]))
      return string_copy(member_text(object, members[i]));
  return string_copy("");
}

row_result row_result_from_json(const json_t *object) {
  const char *name = member_text(object, "verdict");
  const char *hex = member_text(json_object_get(object, "witness"), "hex");
  const json_t *seconds = json_object_get(json_object_get(object, "stats"), "seconds");
  for (verdict outcome = VERDICT_PROVED; name && outcome <= VERDICT_ERROR; outcome++)
    if (strcmp(name, verdict_name(outcome)) == 0)
      return (row_result){.is_known = true,
                          .outcome = outcome,
                          .seconds = json_number_value(seconds),
                          .summary = copy_summary(object),
                          .packet = hex ? string_copy(hex) : NULL};
  return (row_result){0};
}

void row_result_free(row_result *result) {
  free(result->summary);
  free(result->packet);
  *result = (row_result){0};
}

standing row_standing(const manifest_row *row, const row_result *result) {
  static const verdict expected[] = {[EXPECT_PROVED] = VERDICT_PROVED,
                                     [EXPECT_REFUTED] = VERDICT_REFUTED,
                                     [EXPECT_ERROR] = VERDICT_ERROR};
  if (!result->is_known)
    return STANDING_NOT_RUN;
  if (result->outcome == VERDICT_UNDECIDED)
    return STANDING_UNDECIDED;
  return !row->fault && result->outcome == expected[row->expect] ? STANDING_AS_EXPECTED
                                                                 : STANDING_UNEXPECTED;
}

/* A wrong verdict is a <failure>; an error or an undecided row is an <error>. */
#include "cli/sweep/tally.h"
#include "core/base/characters.h"
#include "core/base/file.h"
#include "core/base/usage.h"

static void append_escaped(bytes *xml, const char *text) {
  char *visible = printable(text);
  for (const char *at = visible; *at; at += character_at(at).length) {
    const character next = character_at(at);
    switch (next.code) {
    case '<': text_append(xml, "&lt;"); break;
    case '>': text_append(xml, "&gt;"); break;
    case '&': text_append(xml, "&amp;"); break;
    case '"': text_append(xml, "&quot;"); break;
    case 0xFFFE: /* XML has no way to write these two. */
    case 0xFFFF: text_append(xml, "&#xFFFD;"); break;
    default: bytes_append(xml, at, next.length);
    }
  }
  free(visible);
}

static void append_attribute(bytes *xml, const char *name, const char *value) {
  text_append(xml, " %s=\"", name);
  append_escaped(xml, value);
  text_append(xml, "\"");
}

static bool is_failure(const manifest_row *row, const row_result *result) {
  return row_standing(row, result) == STANDING_UNEXPECTED && result->outcome != VERDICT_ERROR;
}

static void append_complaint(bytes *xml, const manifest_row *row, const row_result *result) {
  const char *element = is_failure(row, result) ? "failure" : "error";
  const char *got = verdict_name(result->outcome);
  text_append(xml, "      <%s type=\"%s\" message=\"expected %s, got %s\">", element, got,
              expectation_name(row->expect), got);
  append_escaped(xml, result->summary);
  if (result->packet) {
    text_append(xml, "\npacket ");
    append_escaped(xml, result->packet);
  }
  text_append(xml, "</%s>\n", element);
}

static void append_case(bytes *xml, const tally *self, size_t number) {
  const manifest_row *row = &self->cases->rows.items[number];
  const row_result *result = &self->results[number];
  const standing place = row_standing(row, result);
  text_append(xml, "    <testcase");
  append_attribute(xml, "name", row->name);
  append_attribute(xml, "classname", self->cases->path);
  text_append(xml, " time=\"%.3f\"%s>\n", result->seconds,
              place == STANDING_AS_EXPECTED ? "/" : "");
  if (place == STANDING_AS_EXPECTED)
    return;
  if (place == STANDING_NOT_RUN)
    text_append(xml, "      <skipped message=\"the sweep ended early\"/>\n");
  else
    append_complaint(xml, row, result);
  text_append(xml, "    </testcase>\n");
}

static void append_totals(bytes *xml, const tally *self) {
  size_t failures = 0;
  for (size_t row = 0; row < self->cases->rows.count; row++)
    failures += is_failure(&self->cases->rows.items[row], &self->results[row]);
  text_append(xml, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
              self->cases->rows.count, failures,
              self->counts[STANDING_UNEXPECTED] + self->counts[STANDING_UNDECIDED] - failures,
              usage_wall_seconds() - self->started);
}

bool tally_write_junit(const tally *self, const char *path, diagnostics *log) {
  bytes xml = {0};
  text_append(&xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"leapwise\"");
  append_totals(&xml, self);
  text_append(&xml, ">\n  <testsuite");
  append_attribute(&xml, "name", self->cases->path);
  append_totals(&xml, self);
  text_append(&xml, " skipped=\"%zu\">\n", self->counts[STANDING_NOT_RUN]);
  for (size_t row = 0; row < self->cases->rows.count; row++)
    append_case(&xml, self, row);
  text_append(&xml, "  </testsuite>\n</testsuites>\n");
  const bool written = file_write(path, xml.items, xml.count, log);
  VECTOR_FREE(&xml);
  return written;
}

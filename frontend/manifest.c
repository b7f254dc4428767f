#include "frontend/manifest.h"

#include "core/base/suggest.h"
#include "core/base/words.h"
#include "frontend/delimited.h"
#include "frontend/text.h"

#include <string.h>
#include <strings.h>

enum { MAX_RECORDS_ABOVE_HEADER = 1000 };

enum { COLUMN_NAME, COLUMN_LEFT, COLUMN_RIGHT, COLUMN_EXPECT, COLUMN_OPTIONS, COLUMN_COUNT };

static const char *const headings[COLUMN_COUNT] = {"name", "left", "right", "expect", "options"};
static const char *const expectations[] = {"proved", "refuted", "error"};

typedef struct {
  manifest *cases;
  delimited_reader in;
  table_record record;
  size_t columns[COLUMN_COUNT]; /* Where each stands; SIZE_MAX if it is absent. */
  size_t width;                 /* Up to the last heading that is not empty. */
} manifest_reader;

const char *expectation_name(expectation expect) {
  return expectations[expect];
}

static size_t find_word(const char *word, const char *const *known, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (strcasecmp(word, known[i]) == 0)
      return i;
  return SIZE_MAX;
}

static size_t column_headed(const char *heading) {
  return find_word(heading + strspn(heading, "# "), headings, COLUMN_COUNT);
}

static size_t filled_width(const table_record *record) {
  size_t width = record->count;
  while (width && !*record->items[width - 1].text)
    width--;
  return width;
}

/* Two known headings tell a header, even a faulty one, from a title. */
static bool is_header(const table_record *record) {
  size_t known = 0;
  VECTOR_EACH (cell, record)
    known += column_headed(cell->text) != SIZE_MAX;
  return known >= 2;
}

/* The line on which the header starts if `in` has the right delimiter, or else UINT32_MAX. */
static uint32_t header_line(delimited_reader in) {
  arena scratch = {0};
  table_record record = {0};
  uint32_t line = UINT32_MAX;
  for (size_t i = 0; i < MAX_RECORDS_ABOVE_HEADER && line == UINT32_MAX; i++)
    if (delimited_next(&in, &scratch, &record) && is_header(&record))
      line = record.items[0].where.line;
  VECTOR_FREE(&record);
  arena_free(&scratch);
  return line;
}

static bool find_header(manifest_reader *self, diagnostics *log) {
  uint32_t earliest = UINT32_MAX;
  for (const char *delimiter = "\t,;"; *delimiter; delimiter++) {
    const uint32_t line =
        header_line((delimited_reader){self->in.next, self->in.where, *delimiter});
    if (line < earliest) {
      earliest = line;
      self->in.delimiter = *delimiter;
    }
  }
  if (earliest == UINT32_MAX)
    return diagnostics_fail(log, self->in.where,
                            "no header row: a manifest starts with the headings name, left and "
                            "right, separated by tabs, commas or semicolons");
  while (delimited_next(&self->in, &self->cases->storage, &self->record))
    if (is_header(&self->record))
      break;
  return true;
}

/* Other columns are the user's notes. A misspelt `options`, though, would change what is proved. */
static bool check_other_heading(const manifest_reader *self, const table_cell *cell,
                                diagnostics *log) {
  const char *meant = suggest_nearest(cell->text, headings, COLUMN_COUNT);
  if (meant && self->columns[column_headed(meant)] == SIZE_MAX)
    return diagnostics_fail(log, cell->where, "unknown column '%s'; did you mean '%s'?", cell->text,
                            meant);
  if (self->columns[COLUMN_OPTIONS] == SIZE_MAX || self->columns[COLUMN_EXPECT] == SIZE_MAX)
    diagnostics_warn(log, cell->where, "the column '%s' is ignored", cell->text);
  return true;
}

static bool read_header(manifest_reader *self, diagnostics *log) {
  for (size_t column = 0; column < COLUMN_COUNT; column++)
    self->columns[column] = SIZE_MAX;
  self->width = filled_width(&self->record);
  VECTOR_EACH (cell, &self->record) {
    const size_t column = column_headed(cell->text);
    if (column == SIZE_MAX)
      continue;
    if (self->columns[column] != SIZE_MAX)
      return diagnostics_fail(log, cell->where, "two columns are headed '%s'", headings[column]);
    self->columns[column] = (size_t)(cell - self->record.items);
  }
  VECTOR_EACH (cell, &self->record)
    if (*cell->text && column_headed(cell->text) == SIZE_MAX &&
        !check_other_heading(self, cell, log))
      return false;
  for (size_t column = COLUMN_NAME; column <= COLUMN_RIGHT; column++)
    if (self->columns[column] == SIZE_MAX)
      return diagnostics_fail(log,
                              (position){self->cases->path, self->record.items[0].where.line, 1},
                              "the header row has no column '%s'", headings[column]);
  return true;
}

static table_cell cell_in(const manifest_reader *self, size_t column) {
  const size_t at = self->columns[column];
  return at < self->record.count ? self->record.items[at]
                                 : (table_cell){"", VECTOR_LAST(&self->record).where};
}

static void set_fault(manifest_row *row, position where, const char *fault) {
  if (row->fault)
    return;
  row->fault = fault;
  row->fault_at = where;
}

static const char *read_path(manifest_reader *self, size_t column, manifest_row *row) {
  const table_cell cell = cell_in(self, column);
  manifest *cases = self->cases;
  if (!*cell.text)
    set_fault(row, cell.where,
              arena_format(&cases->storage, "the row names no %s file", headings[column]));
  if (*cell.text == '/' || !cases->folder)
    return cell.text;
  return arena_format(&cases->storage, "%s/%s", cases->folder, cell.text);
}

static void read_expectation(manifest_reader *self, manifest_row *row) {
  const table_cell cell = cell_in(self, COLUMN_EXPECT);
  const size_t found = find_word(cell.text, expectations, COUNT_OF(expectations));
  if (found != SIZE_MAX)
    row->expect = (expectation)found;
  else if (*cell.text)
    set_fault(row, cell.where,
              arena_format(&self->cases->storage, "expect is proved, refuted or error, not '%s'",
                           cell.text));
}

static void read_options(manifest_reader *self, manifest_row *row) {
  const table_cell cell = cell_in(self, COLUMN_OPTIONS);
  const char *why_not;
  row->options_at = cell.where;
  if (!words_split(cell.text, &self->cases->storage, &row->options, &why_not))
    set_fault(row, cell.where, arena_format(&self->cases->storage, "in the options: %s", why_not));
}

static manifest_row read_row(manifest_reader *self) {
  const table_cell name = cell_in(self, COLUMN_NAME);
  manifest_row row = {.name = name.text};
  if (!*row.name)
    row.name = arena_format(&self->cases->storage, "line %u", name.where.line);
  if (filled_width(&self->record) > self->width)
    set_fault(&row, self->record.items[self->width].where,
              "the row has more cells than the header; put a cell that holds the separator in "
              "double quotes");
  row.paths[0] = read_path(self, COLUMN_LEFT, &row);
  row.paths[1] = read_path(self, COLUMN_RIGHT, &row);
  read_expectation(self, &row);
  read_options(self, &row);
  return row;
}

static bool repeats_header(const manifest_reader *self) {
  for (size_t column = COLUMN_NAME; column <= COLUMN_RIGHT; column++)
    if (column_headed(cell_in(self, column).text) != column)
      return false;
  return true;
}

/* A row may well be named "#12", so that alone makes no comment. */
static bool is_row(const manifest_reader *self) {
  const size_t width = filled_width(&self->record);
  const char *first = self->record.items[0].text;
  const bool is_comment = first[0] == '#' && (width == 1 || first[1] == ' ');
  const bool is_markdown_fence = width == 1 && !strcmp(first, "```");
  return width > 0 && !is_comment && !is_markdown_fence && !repeats_header(self);
}

static bool read_rows(manifest_reader *self, diagnostics *log) {
  while (delimited_next(&self->in, &self->cases->storage, &self->record))
    if (is_row(self))
      VECTOR_PUSH(&self->cases->rows, read_row(self));
  return self->cases->rows.count > 0 ||
         diagnostics_fail(log, (position){self->cases->path, 0, 0}, "the manifest has no rows");
}

bool manifest_parse(const char *path, const char *text, manifest *cases, diagnostics *log) {
  *cases = (manifest){0};
  cases->path = arena_copy_prefix(&cases->storage, path, strlen(path));
  const char *slash = strrchr(path, '/');
  if (slash)
    cases->folder =
        arena_copy_prefix(&cases->storage, path, slash == path ? 1 : (size_t)(slash - path));
  manifest_reader self = {.cases = cases, .in = {.next = text, .where = {cases->path, 1, 1}}};
  const bool usable = find_header(&self, log) && read_header(&self, log) && read_rows(&self, log);
  VECTOR_FREE(&self.record);
  return usable;
}

bool manifest_read(const char *path, manifest *cases, diagnostics *log) {
  *cases = (manifest){0};
  char *text = text_read(path, log);
  const bool usable = text && manifest_parse(path, text, cases, log);
  free(text);
  return usable;
}

void manifest_free(manifest *cases) {
  VECTOR_EACH (row, &cases->rows)
    VECTOR_FREE(&row->options);
  VECTOR_FREE(&cases->rows);
  arena_free(&cases->storage);
}

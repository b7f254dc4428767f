#include "cli/progress.h"

#include "core/base/usage.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/ioctl.h>

/* In seconds. A log gets a line each time the run is half as old again, within these bounds. */
#define FIRST_REDRAW 0.3
#define REDRAW_INTERVAL 0.1
#define LEAST_LOG_INTERVAL 5.0
#define MOST_LOG_INTERVAL 300.0
#define RATE_WINDOW 2.0

enum { USUAL_COLUMNS = 80 };

progress_line progress_start(const printer *out, bool quiet) {
  const double now = usage_wall_seconds();
  const bool redraws = printer_is_terminal(out);
  const double delay = redraws ? FIRST_REDRAW : LEAST_LOG_INTERVAL;
  return (progress_line){
      .out = out, .redraws = redraws, .started = now, .next_due = quiet ? INFINITY : now + delay};
}

static bool is_due(const progress_line *line) {
  return usage_wall_seconds() >= line->next_due;
}

/* A line that wrapped could not be drawn over. */
static void redraw(progress_line *line, const char *text) {
  FILE *stream = line->out->stream;
  struct winsize size;
  const bool knows_size = ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  fputc('\r', stream);
  print_text(line->out, "%.*s", (knows_size ? size.ws_col : USUAL_COLUMNS) - 1, text);
  fputs("\033[K", stream);
  line->is_drawn = true;
}

void progress_show(progress_line *line, const char *format, ...) {
  if (!is_due(line))
    return;
  va_list arguments;
  va_start(arguments, format);
  char *text = string_vformat(format, arguments);
  va_end(arguments);
  if (line->redraws)
    redraw(line, text);
  else
    print_line(line->out, "%s", text);
  fflush(line->out->stream);
  free(text);
  const double now = usage_wall_seconds();
  const double pause = fmin(fmax((now - line->started) / 2, LEAST_LOG_INTERVAL), MOST_LOG_INTERVAL);
  line->next_due = now + (line->redraws ? REDRAW_INTERVAL : pause);
}

void progress_clear(progress_line *line) {
  if (!line->is_drawn)
    return;
  fputs("\r\033[K", line->out->stream);
  fflush(line->out->stream);
  line->is_drawn = false;
}

void progress_show_engine(void *context, const master_progress *progress) {
  progress_line *line = context;
  if (!is_due(line))
    return;
  /* The counts start again with each pair of parsers. */
  if (progress->seconds <= line->rate_since || progress->solver_queries < line->queries_then) {
    line->rate_since = 0;
    line->queries_then = 0;
  }
  const double window = fmax(progress->seconds - line->rate_since, REDRAW_INTERVAL);
  const double rate = (double)(progress->solver_queries - line->queries_then) / window;
  if (window >= RATE_WINDOW) {
    line->rate_since = progress->seconds;
    line->queries_then = progress->solver_queries;
  }
  char *memory = size_describe(progress->resident_bytes);
  progress_show(line, "%.0f s %s: %" PRIu64 " pairs, frontier %" PRIu64 ", %.0f queries/s, %s",
                usage_wall_seconds() - line->started, progress->pass, progress->template_pairs,
                progress->frontier, rate, memory);
  free(memory);
}

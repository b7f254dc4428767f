/* One process serves every query, each between push and pop. Each request ends by having a fresh
 * mark echoed, and a reply counts only if it is exactly the expected text before that mark: so an
 * error, or the answer to another question, is never taken for an answer. After anything
 * unexpected the process is ended, and the next query starts another. */
#include "worker/solver/pipe_solver.h"

#include "core/base/words.h"
#include "core/model/smtlib.h"
#include "worker/solver/child.h"
#include "worker/solver/query_limits.h"
#include "worker/solver/reply.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum { GREETING_SECONDS = 10, CHATTER_BYTES = 1 << 16, EXCERPT_BYTES = 120 };

typedef struct {
  solver base;
  query_limits limits;
  double patience;
  char *command;
  child program;
  bool has_quantifiers; /* In the logic that the program was given. */
  uint64_t requests;
  expr_walk walk;
  bytes received;
  char reason[400];
} pipe_solver;

/* The text of one request, as it is being written. */
typedef struct {
  FILE *out;
  char *text;
  size_t size;
} request;

/* Ends the program. Always false. */
PRINTF_LIKE(2, 3) static bool fail(pipe_solver *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(self->reason, sizeof self->reason, format, arguments);
  va_end(arguments);
  for (char *letter = self->reason; *letter; letter++)
    if (*letter < ' ' || *letter > '~')
      *letter = isspace((unsigned char)*letter) ? ' ' : '?';
  self->base.why_unknown = self->reason;
  child_stop(&self->program);
  return false;
}

static bool fail_on_reply(pipe_solver *self, const char *what) {
  size_t shown = self->received.count < EXCERPT_BYTES ? self->received.count : EXCERPT_BYTES;
  while (shown && isspace(self->received.items[shown - 1]))
    shown--;
  return fail(self, "the solver '%.100s' %s%s%.*s", self->command, what, shown ? ": " : "",
              (int)shown, shown ? (const char *)self->received.items : "");
}

static FILE *request_open(request *asked) {
  asked->out = open_memstream(&asked->text, &asked->size);
  if (!asked->out)
    memory_exhausted();
  return asked->out;
}

/* If the last line received is the mark, cuts it off and ends the text with a NUL. */
static bool cut_mark(bytes *received, const char *mark) {
  if (!received->count || VECTOR_LAST(received) != '\n' ||
      memchr(received->items, 0, received->count))
    return false;
  const uint8_t *line_end = memrchr(received->items, '\n', received->count - 1);
  const size_t start = line_end ? (size_t)(line_end - received->items) + 1 : 0;
  VECTOR_RESERVE(received, received->count + 1);
  received->items[received->count] = 0;
  reply_reader line = {(const char *)received->items + start};
  if (!reply_take(&line, mark) || !reply_is_over(&line))
    return false;
  received->items[received->count = start] = 0;
  return true;
}

static bool await_mark(pipe_solver *self, byte_view unsent, const char *mark, double patience,
                       size_t longest) {
  const double started = usage_wall_seconds();
  self->received.count = 0;
  for (;;) {
    if (!child_exchange(&self->program, &unsent, &self->received, LIMITS_POLL_MILLISECONDS))
      return fail_on_reply(self, "ended without an answer");
    if (!unsent.size && cut_mark(&self->received, mark))
      return true;
    if (self->received.count > longest)
      return fail_on_reply(self, "printed something that is no answer");
    const double waited = usage_wall_seconds() - started;
    const bool weighs = self->limits.memory_bytes && waited * 1000 > LIMITS_POLL_MILLISECONDS;
    const char *stopped =
        limits_exceeded(&self->limits, weighs ? child_resident_bytes(&self->program) : 0);
    if (stopped)
      return fail(self, "%s", stopped);
    if (waited > patience)
      return fail(self, "the solver '%.100s' gave no answer in %g s", self->command, patience);
  }
}

/* Sends and frees the request. The reply may be about `longest` bytes. */
static bool converse(pipe_solver *self, request *asked, double patience, size_t longest,
                     reply_reader *reply) {
  char mark[sizeof "leapwise-18446744073709551615"];
  snprintf(mark, sizeof mark, "leapwise-%" PRIu64, ++self->requests);
  fprintf(asked->out, "(echo \"%s\")\n", mark);
  if (ferror(asked->out) || fclose(asked->out))
    memory_exhausted();
  const byte_view text = {(const uint8_t *)asked->text, asked->size};
  const bool answered = await_mark(self, text, mark, patience, longest + CHATTER_BYTES);
  free(asked->text);
  *reply = (reply_reader){(const char *)self->received.items};
  return answered;
}

/* Well-known solvers need a flag to take more than one query on their standard input. */
static void add_usual_flag(name_list *words) {
  static const struct {
    const char *program, *flag;
  } usual[] = {
      {"z3", "-in"},           {"cvc5", "--incremental"},      {"cvc4", "--incremental"},
      {"cvc4", "--lang=smt2"}, {"boolector", "--incremental"}, {"yices-smt2", "--incremental"}};
  const char *slash = strrchr(words->items[0], '/');
  const char *program = slash ? slash + 1 : words->items[0];
  for (size_t i = 0; i < COUNT_OF(usual); i++)
    if (!strcmp(program, usual[i].program))
      VECTOR_PUSH(words, usual[i].flag);
}

static bool launch(pipe_solver *self) {
  arena storage = {0};
  name_list words = {0};
  const char *why_not = "the command is empty";
  child_stop(&self->program);
  if (words_split(self->command, &storage, &words, &why_not) && words.count) {
    add_usual_flag(&words);
    why_not = child_start(&self->program, &words) ? NULL : strerror(errno);
  }
  VECTOR_FREE(&words);
  arena_free(&storage);
  return !why_not || fail(self, "the solver '%.100s' cannot be run: %s", self->command, why_not);
}

/* Sets the logic, and asks one question of each answer, to catch a program that is no solver. */
static bool greet(pipe_solver *self, const char *opening, bool has_quantifiers) {
  request asked;
  fprintf(request_open(&asked),
          "%s(set-option :print-success false)\n(set-option :produce-models true)\n"
          "(set-logic %s)\n(push 1)\n(assert false)\n(check-sat)\n(pop 1)\n(check-sat)\n",
          opening, has_quantifiers ? "BV" : "QF_BV");
  self->has_quantifiers = has_quantifiers;
  reply_reader reply;
  const double patience = self->patience < GREETING_SECONDS ? self->patience : GREETING_SECONDS;
  if (!converse(self, &asked, patience, 0, &reply))
    return false;
  while (reply_take(&reply, "success") || reply_take(&reply, "unsupported"))
    continue;
  return (reply_take(&reply, "unsat") && reply_take(&reply, "sat") && reply_is_over(&reply)) ||
         fail_on_reply(self, "does not answer as an incremental SMT-LIB 2 solver does");
}

/* Makes the program ready, with no assertion left from the query before. */
static bool prepare(pipe_solver *self, bool is_quantified, const char **opening) {
  *opening = "";
  if (!child_is_ours(&self->program))
    return launch(self) && greet(self, "", is_quantified);
  if (is_quantified && !self->has_quantifiers)
    return greet(self, "(reset)\n", true);
  *opening = "(pop 1)\n";
  return true;
}

static bool read_model(pipe_solver *self, const solver_query *query, const index_list *symbols) {
  request asked;
  size_t longest = 0;
  fputs("(get-value (", request_open(&asked));
  VECTOR_EACH (id, symbols) {
    fprintf(asked.out, " v%" PRIu32, expr_at(query->exprs, *id)->index);
    longest += expr_width(query->exprs, *id) + EXCERPT_BYTES;
  }
  fputs("))\n", asked.out);
  reply_reader reply;
  if (!converse(self, &asked, self->patience, longest, &reply))
    return false;
  bool understood = reply_take(&reply, "(");
  VECTOR_EACH (id, symbols) {
    const expr_node *symbol = expr_at(query->exprs, *id);
    understood =
        understood && reply_take_value(&reply, symbol, &query->model->items[symbol->index]);
  }
  return (understood && reply_take(&reply, ")") && reply_is_over(&reply)) ||
         fail_on_reply(self, "printed something that is no model");
}

static bool fetch_model(pipe_solver *self, const solver_query *query) {
  index_list symbols = {0};
  bool *is_listed = memory_zeroed(query->model->count, sizeof *is_listed);
  VECTOR_EACH (id, &self->walk.order) {
    const expr_node *node = expr_at(query->exprs, *id);
    if (node->op == EXPR_VARIABLE && node->index < query->model->count && !is_listed[node->index]) {
      is_listed[node->index] = true;
      VECTOR_PUSH(&symbols, *id);
    }
  }
  const bool fetched = !symbols.count || read_model(self, query, &symbols);
  free(is_listed);
  VECTOR_FREE(&symbols);
  return fetched;
}

static bool is_just(reply_reader reply, const char *word) {
  return reply_take(&reply, word) && reply_is_over(&reply);
}

static solver_answer check(solver *base, const solver_query *query) {
  pipe_solver *self = (pipe_solver *)base;
  limits_start_query(&self->limits, query->deadline);
  base->why_unknown = limits_exceeded(&self->limits, 0);
  const char *opening;
  if (base->why_unknown ||
      !prepare(self, smtlib_survey(&self->walk, query->exprs, query->formula), &opening))
    return ANSWER_UNKNOWN;
  request asked;
  fprintf(request_open(&asked), "%s(push 1)\n", opening);
  smtlib_assert(asked.out, query->exprs, &self->walk);
  fputs("(check-sat)\n", asked.out);
  reply_reader reply;
  if (!converse(self, &asked, self->patience, 0, &reply))
    return ANSWER_UNKNOWN;
  if (is_just(reply, "unsat"))
    return ANSWER_UNSAT;
  if (is_just(reply, "sat"))
    return !query->model || fetch_model(self, query) ? ANSWER_SAT : ANSWER_UNKNOWN;
  fail_on_reply(self, is_just(reply, "unknown") ? "could not decide a query"
                                                : "printed something that is no answer");
  return ANSWER_UNKNOWN;
}

static void interrupt(solver *base) {
  ((pipe_solver *)base)->limits.interrupted = true;
}

static void shed(solver *base) {
  pipe_solver *self = (pipe_solver *)base;
  child_stop(&self->program);
  expr_walk_free(&self->walk);
  VECTOR_FREE(&self->received);
}

static void destroy(solver *base) {
  shed(base);
  free(((pipe_solver *)base)->command);
  free(base);
}

solver *pipe_solver_new(const char *command, uint64_t memory_bytes, double patience) {
  pipe_solver *self = memory_zeroed(1, sizeof *self);
  self->base = (solver){.check = check, .interrupt = interrupt, .shed = shed, .destroy = destroy};
  self->limits.memory_bytes = memory_bytes;
  self->patience = patience;
  self->command = string_copy(command);
  return &self->base;
}

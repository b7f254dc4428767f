#include "cli/report/guard_text.h"

#include "cli/characters.h"
#include "cli/packet_text.h"

#include <inttypes.h>

enum { MAX_KEYS = 16, MAX_TESTS = 4 * MAX_KEYS };

typedef struct {
  expr value, mask; /* Constants, or NO_EXPR. */
} pattern;

static bool is_constant(const expr_pool *pool, expr id) {
  return expr_at(pool, id)->op == EXPR_CONSTANT;
}

/* Takes `key == constant` and `key & constant == constant`, once for each key. */
static bool match_test(const expr_pool *pool, const state *at, expr test, pattern *patterns) {
  const expr_node *node = expr_at(pool, test);
  if (node->op != EXPR_EQ || !is_constant(pool, node->operands[1]))
    return false;
  const expr_node *tested = expr_at(pool, node->operands[0]);
  const bool is_masked = tested->op == EXPR_AND && is_constant(pool, tested->operands[1]);
  for (size_t i = 0; i < at->keys.count; i++) {
    const expr key = at->keys.items[i].value;
    if (patterns[i].value == NO_EXPR &&
        (key == node->operands[0] || (is_masked && key == tested->operands[0]))) {
      patterns[i] =
          (pattern){node->operands[1], key == node->operands[0] ? NO_EXPR : tested->operands[1]};
      return true;
    }
  }
  return false;
}

static bool match_guard(const expr_pool *pool, const state *at, expr guard, pattern *patterns) {
  for (size_t i = 0; i < at->keys.count; i++)
    patterns[i] = (pattern){NO_EXPR, NO_EXPR};
  expr pending[MAX_TESTS + 1] = {guard};
  size_t count = 1;
  for (size_t seen = 0; count && seen < MAX_TESTS; seen++) {
    const expr test = pending[--count];
    const expr_node *node = expr_at(pool, test);
    if (node->op == EXPR_AND) {
      pending[count++] = node->operands[1];
      pending[count++] = node->operands[0];
    } else if (!match_test(pool, at, test, patterns)) {
      return false;
    }
  }
  return !count;
}

static void append_constant(bytes *text, const char *lead, const expr_pool *pool, expr constant) {
  char *hex = value_hex_brief(expr_value(pool, constant), expr_width(pool, constant));
  text_append(text, "%s%s", lead, hex);
  free(hex);
}

static char *describe_patterns(const expr_pool *pool, const pattern *patterns, size_t count) {
  bytes text = {0};
  for (size_t i = 0; i < count; i++) {
    const char *lead = i ? ", " : count > 1 ? "(" : "";
    if (patterns[i].value == NO_EXPR)
      text_append(&text, "%s_", lead);
    else
      append_constant(&text, lead, pool, patterns[i].value);
    if (patterns[i].mask != NO_EXPR)
      append_constant(&text, " &&& ", pool, patterns[i].mask);
  }
  if (count > 1)
    text_append(&text, ")");
  return text_take(&text);
}

char *guard_describe(const automaton *parser, const state *at, const transition *way) {
  if (way->label)
    return string_copy(way->label);
  if (way->guard == NO_EXPR)
    return string_copy(at->transitions.count > 1 ? "default" : "");
  pattern patterns[MAX_KEYS];
  if (at->keys.count <= MAX_KEYS && match_guard(&parser->exprs, at, way->guard, patterns))
    return describe_patterns(&parser->exprs, patterns, at->keys.count);
  return way->where.line ? string_format("line %" PRIu32, way->where.line) : string_copy("if");
}

/* Recovers the patterns of a case from its guard: a conjunction of tests on parts of the keys. */
#include "cli/report/guard_text.h"

#include "cli/packet_text.h"
#include "core/base/characters.h"

#include <inttypes.h>

enum { MAX_KEYS = 16, MAX_TESTS = 256 };

typedef struct {
  const expr_pool *pool;
  const state *at;
  value_list values, masks; /* For each key. */
} patterns;

static bool is_constant(const expr_pool *pool, expr id) {
  return expr_at(pool, id)->op == EXPR_CONSTANT;
}

/* How many of the key's bits lie below `part`; NO_INDEX if it is no part of the key. */
static uint32_t place_in_key(const expr_pool *pool, expr part, expr key) {
  const expr_node *inner = expr_at(pool, part), *outer = expr_at(pool, key);
  if (part == key)
    return 0;
  if (inner->op == EXPR_SLICE && inner->operands[0] == key)
    return inner->index;
  const uint32_t inner_end = inner->index + inner->width, outer_end = outer->index + outer->width;
  const bool is_inside = inner->op == EXPR_PACKET && outer->op == EXPR_PACKET &&
                         inner->index >= outer->index && inner_end <= outer_end;
  return is_inside ? outer_end - inner_end : NO_INDEX;
}

static void add_shifted(mpz_ptr sum, mpz_srcptr part, uint32_t shift) {
  mpz_t shifted;
  mpz_init(shifted);
  mpz_mul_2exp(shifted, part, shift);
  mpz_ior(sum, sum, shifted);
  mpz_clear(shifted);
}

/* Records that `part & mask` is `value`, unless those bits belong to no key or are taken. */
static bool record(const patterns *found, expr part, mpz_srcptr value, mpz_srcptr mask) {
  mpz_t overlap;
  mpz_init(overlap);
  bool recorded = false;
  for (size_t i = 0; i < found->at->keys.count && !recorded; i++) {
    const uint32_t shift = place_in_key(found->pool, part, found->at->keys.items[i].value);
    if (shift == NO_INDEX)
      continue;
    mpz_mul_2exp(overlap, mask, shift);
    mpz_and(overlap, overlap, &found->masks.items[i]);
    recorded = !mpz_sgn(overlap);
    if (recorded) {
      add_shifted(&found->values.items[i], value, shift);
      add_shifted(&found->masks.items[i], mask, shift);
    }
  }
  mpz_clear(overlap);
  return recorded;
}

/* Takes `bit` and `!bit`. */
static bool match_bit(const patterns *found, expr test) {
  const expr_node *node = expr_at(found->pool, test);
  mpz_t zero, one;
  mpz_init(zero);
  mpz_init_set_ui(one, 1);
  const bool matched = record(found, test, one, one) ||
                       (node->op == EXPR_NOT && record(found, node->operands[0], zero, one));
  mpz_clears(zero, one, NULL);
  return matched;
}

/* Takes `part == constant` and `part & constant == constant`. */
static bool match_test(const patterns *found, const expr_node *test) {
  const expr_pool *pool = found->pool;
  if (test->op != EXPR_EQ || !is_constant(pool, test->operands[1]))
    return false;
  const mpz_srcptr value = expr_value(pool, test->operands[1]);
  const expr_node *tested = expr_at(pool, test->operands[0]);
  mpz_t every_bit;
  mpz_init_set_si(every_bit, -1);
  mpz_fdiv_r_2exp(every_bit, every_bit, tested->width);
  const bool matched =
      record(found, test->operands[0], value, every_bit) ||
      (tested->op == EXPR_AND && is_constant(pool, tested->operands[1]) &&
       record(found, tested->operands[0], value, expr_value(pool, tested->operands[1])));
  mpz_clear(every_bit);
  return matched;
}

static bool match_guard(const patterns *found, expr guard) {
  expr pending[MAX_TESTS + 1] = {guard};
  size_t count = 1;
  for (size_t seen = 0; count && seen < MAX_TESTS; seen++) {
    const expr test = pending[--count];
    const expr_node *node = expr_at(found->pool, test);
    if (node->op == EXPR_AND) {
      pending[count++] = node->operands[1];
      pending[count++] = node->operands[0];
    } else if (!match_test(found, node) && !match_bit(found, test)) {
      return false;
    }
  }
  return !count;
}

static void append_value(bytes *text, const char *lead, mpz_srcptr value, uint32_t width) {
  char *hex = value_hex_brief(value, width);
  text_append(text, "%s%s", lead, hex);
  free(hex);
}

static char *describe_patterns(const patterns *found) {
  const size_t count = found->at->keys.count;
  bytes text = {0};
  for (size_t i = 0; i < count; i++) {
    const char *lead = i ? ", " : count > 1 ? "(" : "";
    const uint32_t width = expr_width(found->pool, found->at->keys.items[i].value);
    const mp_bitcnt_t tested_bits = mpz_popcount(&found->masks.items[i]);
    if (tested_bits)
      append_value(&text, lead, &found->values.items[i], width);
    else
      text_append(&text, "%s_", lead);
    if (tested_bits && tested_bits < width)
      append_value(&text, " &&& ", &found->masks.items[i], width);
  }
  if (count > 1)
    text_append(&text, ")");
  return text_take(&text);
}

/* NULL if the guard is not of that form. */
static char *describe_as_case(const expr_pool *pool, const state *at, expr guard) {
  if (at->keys.count > MAX_KEYS)
    return NULL;
  patterns found = {.pool = pool, .at = at};
  value_list_append_zeros(&found.values, at->keys.count);
  value_list_append_zeros(&found.masks, at->keys.count);
  char *text = match_guard(&found, guard) ? describe_patterns(&found) : NULL;
  value_list_free(&found.values);
  value_list_free(&found.masks);
  return text;
}

char *guard_describe(const automaton *parser, const state *at, const transition *way) {
  if (way->label)
    return string_copy(way->label);
  if (way->guard == NO_EXPR)
    return string_copy(at->transitions.count > 1 ? "default" : "");
  char *text = describe_as_case(&parser->exprs, at, way->guard);
  if (text)
    return text;
  return way->where.line ? string_format("line %" PRIu32, way->where.line) : string_copy("if");
}

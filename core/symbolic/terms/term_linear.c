/* Sums in a normal form: multiples of terms that are not sums, in a fixed order, and then a
 * constant. It makes a counter that runs down comparable with one that runs up. */
#include "core/symbolic/terms/term_internal.h"

/* Larger sums are left as they were written. */
enum { MOST_SUMMANDS = 24, MOST_VISITS = 4 * MOST_SUMMANDS };

typedef struct {
  term base;
  uint64_t factor;
} summand;

typedef struct {
  term_store *terms;
  uint32_t width;
  uint64_t constant;
  summand summands[MOST_SUMMANDS];
  size_t count, visits;
} sum;

static bool is_multiple(const term_store *terms, term t) {
  return term_is(terms, t, EXPR_MUL) && term_is(terms, term_operand(terms, t, 1), EXPR_CONSTANT);
}

bool term_is_sum(const term_store *terms, term t) {
  return term_width(terms, t) <= TERM_WORD_BITS &&
         (term_is(terms, t, EXPR_ADD) || term_is(terms, t, EXPR_SUB) || is_multiple(terms, t));
}

static bool add_summand(sum *total, term base, uint64_t factor) {
  for (size_t i = 0; i < total->count; i++) {
    if (total->summands[i].base == base) {
      total->summands[i].factor += factor;
      return true;
    }
  }
  if (total->count == MOST_SUMMANDS)
    return false;
  total->summands[total->count++] = (summand){base, factor};
  return true;
}

static bool collect(sum *total, term t, uint64_t factor) {
  const term_store *terms = total->terms;
  if (++total->visits > MOST_VISITS)
    return false;
  if (term_is(terms, t, EXPR_CONSTANT)) {
    total->constant += factor * term_word_value(terms, t);
    return true;
  }
  if (!term_is_sum(terms, t))
    return add_summand(total, t, factor);
  const term first = term_operand(terms, t, 0), second = term_operand(terms, t, 1);
  if (term_is(terms, t, EXPR_MUL))
    return collect(total, first, factor * term_word_value(terms, second));
  return collect(total, first, factor) &&
         collect(total, second, term_is(terms, t, EXPR_SUB) ? -factor : factor);
}

/* Drops the summands that vanish, and sorts the others. */
static void tidy(sum *total) {
  size_t kept = 0;
  for (size_t i = 0; i < total->count; i++) {
    const summand next = {total->summands[i].base,
                          total->summands[i].factor & word_mask(total->width)};
    if (!next.factor)
      continue;
    const uint64_t hash = term_at(total->terms, next.base).hash;
    size_t place = kept++;
    for (; place > 0 && term_at(total->terms, total->summands[place - 1].base).hash > hash; place--)
      total->summands[place] = total->summands[place - 1];
    total->summands[place] = next;
  }
  total->count = kept;
  total->constant &= word_mask(total->width);
}

static bool is_subtracted(const sum *total, size_t i) {
  return total->width > 1 && total->summands[i].factor == word_mask(total->width);
}

static term combine(const sum *total, expr_op op, term first, term second) {
  return first == NO_TERM ? second : term_intern(total->terms, op, total->width, first, second, 0);
}

/* A multiple by a power of two is a shift everywhere else, so it must be one here. */
static void shift_doubled_summands(sum *total) {
  for (size_t i = 0; i < total->count; i++) {
    const summand next = total->summands[i];
    if (next.factor == 1 || next.factor & (next.factor - 1))
      continue;
    const term factor = term_word(total->terms, total->width, next.factor);
    const term shifted = term_binary(total->terms, EXPR_MUL, next.base, factor);
    total->summands[i] = total->summands[--total->count];
    if (term_is(total->terms, shifted, EXPR_CONSTANT))
      total->constant += term_word_value(total->terms, shifted);
    else
      add_summand(total, shifted, 1);
    tidy(total);
    shift_doubled_summands(total);
    return;
  }
}

static term build(sum *total) {
  tidy(total);
  shift_doubled_summands(total);
  term result = NO_TERM, constant = term_word(total->terms, total->width, total->constant);
  for (size_t i = 0; i < total->count; i++) {
    const summand next = total->summands[i];
    if (is_subtracted(total, i))
      continue;
    const term factor = term_word(total->terms, total->width, next.factor);
    result = combine(total, EXPR_ADD, result,
                     next.factor == 1 ? next.base : combine(total, EXPR_MUL, next.base, factor));
  }
  const bool constant_leads = result == NO_TERM;
  result = constant_leads ? constant : result;
  for (size_t i = 0; i < total->count; i++)
    if (is_subtracted(total, i))
      result = combine(total, EXPR_SUB, result, total->summands[i].base);
  return constant_leads || !total->constant ? result : combine(total, EXPR_ADD, result, constant);
}

term term_sum(term_store *terms, term first, uint64_t first_factor, term second,
              uint64_t second_factor) {
  sum total = {.terms = terms, .width = term_width(terms, first)};
  return collect(&total, first, first_factor) && collect(&total, second, second_factor)
             ? build(&total)
             : NO_TERM;
}

static void negate(sum *total) {
  total->constant = -total->constant;
  for (size_t i = 0; i < total->count; i++)
    total->summands[i].factor = -total->summands[i].factor;
  tidy(total);
}

bool term_balance(term_store *terms, term *first, term *second) {
  sum left = {.terms = terms, .width = term_width(terms, *first)}, right = left;
  if (!collect(&left, *first, 1) || !collect(&left, *second, UINT64_MAX))
    return false;
  tidy(&left);
  const uint64_t sign = UINT64_C(1) << (left.width - 1);
  if (left.count && left.summands[0].factor > sign)
    negate(&left);
  right.constant = -left.constant;
  left.constant = 0;
  for (size_t i = 0; i < left.count; i++) {
    if (left.summands[i].factor > sign) {
      add_summand(&right, left.summands[i].base, -left.summands[i].factor);
      left.summands[i].factor = 0;
    }
  }
  *first = build(&left);
  *second = build(&right);
  return true;
}

#include "frontend/formula_value.h"

#include "frontend/numeral.h"

#include <inttypes.h>
#include <string.h>

void formula_builder_free(formula_builder *builder) {
  VECTOR_EACH (number, &builder->numbers)
    mpz_clear(*number);
  VECTOR_FREE(&builder->numbers);
  expr_walk_free(&builder->walk);
  arena_free(&builder->storage);
}

static uint32_t width_of(const formula_builder *builder, const operand *value) {
  return expr_width(&builder->task->exprs, value->bits);
}

operand operand_of_bits(position where, expr bits) {
  return (operand){.kind = OPERAND_BITS, .where = where, .bits = bits};
}

/* Makes `value` a computed one that keeps its sign and its slice convention. */
static bool become(operand *value, expr bits) {
  *value = (operand){.kind = OPERAND_BITS,
                     .where = value->where,
                     .bits = bits,
                     .is_signed = value->is_signed,
                     .wire_order = value->wire_order};
  return true;
}

operand operand_of_field(formula_builder *builder, position where, side owner, const field *named) {
  return (operand){.kind = OPERAND_BITS,
                   .where = where,
                   .name = named->name,
                   .bits = problem_import(builder->task, owner, named->value, &builder->walk),
                   .is_signed = named->is_signed,
                   .wire_order = builder->task->parsers[owner].format == FORMAT_P4A,
                   .owner = owner,
                   .whole = named};
}

static bool fix_width(formula_builder *builder, operand *value, uint32_t width, bool is_signed) {
  mpz_t excess;
  mpz_init(excess);
  /* Hex and binary spell out bits, so they may set the sign bit. */
  const bool spells_bits = value->base == 2 || value->base == 16;
  mpz_fdiv_q_2exp(excess, value->number, is_signed && !spells_bits ? width - 1 : width);
  const bool fits = mpz_sgn(excess) == 0 || (is_signed && mpz_cmp_si(excess, -1) == 0);
  mpz_clear(excess);
  if (!fits)
    return diagnostics_fail(builder->log, value->where, "%.80s does not fit %s<%" PRIu32 ">",
                            value->name ? value->name : "this number", is_signed ? "int" : "bit",
                            width);
  value->is_signed = is_signed;
  return become(value, expr_constant(&builder->task->exprs, width, value->number));
}

static bool read_digits(const char *text, operand *value) {
  static const char letters[] = "xXbBoOdD";
  static const int bases[] = {16, 2, 8, 10};
  const char *letter = text[0] == '0' && text[1] ? strchr(letters, text[1]) : NULL;
  value->base = letter ? bases[(letter - letters) / 2] : 10;
  text += letter ? 2 : 0;
  value->digits = numeral_read(text, strlen(text), value->base, value->number);
  return value->digits > 0;
}

bool operand_of_literal(formula_builder *builder, const lexeme *word, operand *value) {
  const char *text = arena_copy_prefix(&builder->storage, word->text, word->length);
  *value = (operand){.kind = OPERAND_NUMBER,
                     .where = word->where,
                     .name = text,
                     .number = arena_zeroed(&builder->storage, 1, sizeof(mpz_t))};
  mpz_init(value->number);
  VECTOR_PUSH(&builder->numbers, value->number);
  char *mark;
  const unsigned long width = strtoul(text, &mark, 10);
  const bool has_width = *mark == 'w' || *mark == 's';
  if (!read_digits(has_width ? mark + 1 : text, value))
    return diagnostics_fail(builder->log, word->where, "'%.80s' is not a number", text);
  if (has_width && (width < 1 || width > EXPR_MAX_WIDTH))
    return diagnostics_fail(builder->log, word->where, "a width is from 1 to %d", EXPR_MAX_WIDTH);
  return !has_width || fix_width(builder, value, (uint32_t)width, *mark == 's');
}

static bool looks_binary(const operand *value) {
  return value->base == 10 && !value->name[strspn(value->name, "01")];
}

static void read_as_binary(operand *value) {
  value->base = 2;
  numeral_read(value->name, value->digits, 2, value->number);
}

static bool require_bits(const formula_builder *builder, const operand *value) {
  switch (value->kind) {
  case OPERAND_BITS: return true;
  case OPERAND_NUMBER:
    return diagnostics_fail(builder->log, value->where,
                            "this number has no width; write it like 8w5");
  case OPERAND_MEMBER:
    return diagnostics_fail(builder->log, value->where,
                            "unknown name '%.80s': names start with 'left.' or 'right.', and a "
                            "program's constants are written as numbers",
                            value->name);
  default:
    return diagnostics_fail(
        builder->log, value->where,
        "'%s' is not a field; name one of its fields, or use == or !=", value->name);
  }
}

static bool settle(formula_builder *builder, operand *value, const operand *partner) {
  if (value->kind != OPERAND_NUMBER || partner->kind != OPERAND_BITS)
    return true;
  if (partner->whole && partner->whole->kind == FIELD_ENUM)
    return diagnostics_fail(builder->log, value->where,
                            "'%s' holds no number; compare it with a member of its type",
                            partner->name);
  const uint32_t width = width_of(builder, partner);
  if (partner->wire_order && looks_binary(value)) {
    if (value->digits == width)
      read_as_binary(value);
    else if (value->name[0] == '0' && mpz_cmp_ui(value->number, 1) > 0)
      return diagnostics_fail(builder->log, value->where,
                              "%.80s looks binary but meets a value of width %" PRIu32
                              "; write 0b%.80s, or drop the leading zeros for decimal",
                              value->name, width, value->name);
  }
  value->wire_order = partner->wire_order;
  return fix_width(builder, value, width, partner->is_signed);
}

bool operand_match(formula_builder *builder, position where, operand *first, operand *second) {
  if (!settle(builder, first, second) || !settle(builder, second, first) ||
      (first->kind == OPERAND_NUMBER && !require_bits(builder, second)) ||
      !require_bits(builder, first) || !require_bits(builder, second))
    return false;
  return (width_of(builder, first) == width_of(builder, second) &&
          first->is_signed == second->is_signed) ||
         diagnostics_fail(builder->log, where,
                          "the operands are %s<%" PRIu32 "> and %s<%" PRIu32
                          ">; slice or cast one of them",
                          first->is_signed ? "int" : "bit", width_of(builder, first),
                          second->is_signed ? "int" : "bit", width_of(builder, second));
}

bool operand_as_truth(formula_builder *builder, operand *value) {
  if (value->kind != OPERAND_NUMBER && !require_bits(builder, value))
    return false;
  if (value->kind == OPERAND_NUMBER || width_of(builder, value) != 1)
    return diagnostics_fail(builder->log, value->where,
                            "expected a condition, found a value; compare it with something");
  *value = operand_of_bits(value->where, value->bits);
  return true;
}

static void mark_computed(operand *number) {
  number->name = NULL;
  number->base = 0;
}

bool operand_unary(formula_builder *builder, const lexeme *symbol, operand *value) {
  expr_pool *pool = &builder->task->exprs;
  const bool negates = lexeme_is(symbol, "-");
  if (negates && value->kind == OPERAND_NUMBER) {
    mpz_neg(value->number, value->number);
    mark_computed(value);
    return true;
  }
  if (lexeme_is(symbol, "!") ? !operand_as_truth(builder, value) : !require_bits(builder, value))
    return false;
  if (!negates)
    return become(value, expr_not(pool, value->bits));
  const expr zero = expr_number(pool, width_of(builder, value), 0);
  return become(value, expr_binary(pool, EXPR_SUB, zero, value->bits));
}

static bool connect(formula_builder *builder, const lexeme *symbol, operand *value,
                    operand second) {
  expr_pool *pool = &builder->task->exprs;
  if (!operand_as_truth(builder, value) || !operand_as_truth(builder, &second))
    return false;
  const expr first = lexeme_is(symbol, "==>") ? expr_not(pool, value->bits) : value->bits;
  return become(
      value, expr_binary(pool, lexeme_is(symbol, "&&") ? EXPR_AND : EXPR_OR, first, second.bits));
}

static bool order(formula_builder *builder, const lexeme *symbol, operand *value, operand second) {
  expr_pool *pool = &builder->task->exprs;
  if (!operand_match(builder, symbol->where, value, &second))
    return false;
  const bool swapped = lexeme_is(symbol, ">") || lexeme_is(symbol, "<=");
  const expr less =
      expr_binary(pool, value->is_signed ? EXPR_SLT : EXPR_ULT, swapped ? second.bits : value->bits,
                  swapped ? value->bits : second.bits);
  *value = operand_of_bits(value->where, symbol->length == 2 ? expr_not(pool, less) : less);
  return true;
}

/* In a concatenation, hex and binary have the width of their digits. */
static bool take_width_of_digits(formula_builder *builder, operand *value, const operand *partner) {
  if (value->kind != OPERAND_NUMBER)
    return require_bits(builder, value);
  if (partner->wire_order && looks_binary(value))
    read_as_binary(value);
  const size_t width = value->base == 2 ? value->digits : value->base == 16 ? 4 * value->digits : 0;
  if (!width || width > EXPR_MAX_WIDTH)
    return require_bits(builder, value);
  value->wire_order = partner->wire_order;
  return fix_width(builder, value, (uint32_t)width, false);
}

static bool concatenate(formula_builder *builder, position where, operand *value, operand second) {
  if (!take_width_of_digits(builder, value, &second) ||
      !take_width_of_digits(builder, &second, value))
    return false;
  if (width_of(builder, value) + width_of(builder, &second) > EXPR_MAX_WIDTH)
    return diagnostics_fail(builder->log, where, "a value has at most %d bits", EXPR_MAX_WIDTH);
  return become(value, expr_binary(&builder->task->exprs, EXPR_CONCAT, value->bits, second.bits));
}

/* Both sides are widened first, so that a large amount is not cut to a small one. */
static bool shift(formula_builder *builder, const lexeme *symbol, operand *value, operand amount) {
  expr_pool *pool = &builder->task->exprs;
  if (!require_bits(builder, value) ||
      !(amount.kind == OPERAND_NUMBER ? fix_width(builder, &amount, 32, false)
                                      : require_bits(builder, &amount)))
    return false;
  if (amount.is_signed)
    return diagnostics_fail(builder->log, amount.where, "a shift's amount must be unsigned");
  const uint32_t width = width_of(builder, value), amount_width = width_of(builder, &amount);
  const uint32_t common = width > amount_width ? width : amount_width;
  const expr_op op = lexeme_is(symbol, "<<") ? EXPR_SHL : value->is_signed ? EXPR_ASHR : EXPR_LSHR;
  const expr shifted = expr_resize(pool, value->bits, common, value->is_signed);
  const expr result = expr_binary(pool, op, shifted, expr_resize(pool, amount.bits, common, false));
  return become(value, expr_resize(pool, result, width, false));
}

static bool calculate(formula_builder *builder, const lexeme *symbol, operand *value,
                      operand second) {
  static const char symbols[] = "+-*&|^";
  static const struct {
    expr_op op;
    void (*fold)(mpz_ptr, mpz_srcptr, mpz_srcptr);
  } rules[] = {{EXPR_ADD, mpz_add}, {EXPR_SUB, mpz_sub}, {EXPR_MUL, mpz_mul},
               {EXPR_AND, mpz_and}, {EXPR_OR, mpz_ior},  {EXPR_XOR, mpz_xor}};
  const size_t rule = strcspn(symbols, (char[]){symbol->text[0], '\0'});
  if (value->kind == OPERAND_NUMBER && second.kind == OPERAND_NUMBER) {
    rules[rule].fold(value->number, value->number, second.number);
    mark_computed(value);
    return mpz_sizeinbase(value->number, 2) <= EXPR_MAX_WIDTH ||
           diagnostics_fail(builder->log, symbol->where, "this number is too large");
  }
  return operand_match(builder, symbol->where, value, &second) &&
         become(value,
                expr_binary(&builder->task->exprs, rules[rule].op, value->bits, second.bits));
}

bool operand_binary(formula_builder *builder, const lexeme *symbol, operand *value,
                    operand second) {
  if (lexeme_is(symbol, "&&") || lexeme_is(symbol, "||") || lexeme_is(symbol, "==>"))
    return connect(builder, symbol, value, second);
  if (lexeme_is(symbol, "=="))
    return operand_equal(builder, symbol->where, value, second);
  if (lexeme_is(symbol, "!="))
    return operand_equal(builder, symbol->where, value, second) &&
           become(value, expr_not(&builder->task->exprs, value->bits));
  if (lexeme_is(symbol, "++"))
    return concatenate(builder, symbol->where, value, second);
  if (lexeme_is(symbol, "<<") || lexeme_is(symbol, ">>"))
    return shift(builder, symbol, value, second);
  if (symbol->text[0] == '<' || symbol->text[0] == '>')
    return order(builder, symbol, value, second);
  return calculate(builder, symbol, value, second);
}

bool operand_choose(formula_builder *builder, operand *value, operand then, operand otherwise) {
  if (!operand_as_truth(builder, value) || !operand_match(builder, then.where, &then, &otherwise))
    return false;
  value->is_signed = then.is_signed;
  value->wire_order = then.wire_order;
  return become(value, expr_ite(&builder->task->exprs, value->bits, then.bits, otherwise.bits));
}

bool operand_slice(formula_builder *builder, position where, uint32_t from, uint32_t to,
                   operand *value) {
  if (!require_bits(builder, value))
    return false;
  const uint32_t final = width_of(builder, value) - 1;
  if (value->wire_order ? from > to : from < to)
    return diagnostics_fail(builder->log, where, "%s",
                            value->wire_order
                                ? "a .p4a value is sliced as [first:last], from bit 0 on the wire"
                                : "this value is sliced as in P4: [high:low], bit 0 the lowest");
  if (from > final || to > final)
    return diagnostics_fail(builder->log, where, "the slice leaves the value's bits 0 to %" PRIu32,
                            final);
  const uint32_t lowest = value->wire_order ? final - to : to;
  const uint32_t width = (value->wire_order ? to - from : from - to) + 1;
  value->is_signed = false;
  return become(value, expr_slice(&builder->task->exprs, value->bits, lowest, width));
}

bool operand_cast(formula_builder *builder, uint32_t width, bool is_signed, operand *value) {
  expr_pool *pool = &builder->task->exprs;
  if (value->kind != OPERAND_NUMBER && !require_bits(builder, value))
    return false;
  const expr bits = value->kind == OPERAND_NUMBER
                        ? expr_constant(pool, width, value->number)
                        : expr_resize(pool, value->bits, width, value->is_signed);
  value->is_signed = is_signed;
  return become(value, bits);
}

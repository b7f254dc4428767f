/* The sizes of a header with a * field. A length that depends on one narrow field is tabulated, so
 * that its guards are plain comparisons. Any other is computed, at a width where nothing wraps. */
#include "core/base/bits.h"
#include "frontend/parsergen/graph.h"

enum { MAX_TABULATED_BITS = 16, MAX_LENGTH_BITS = 1024, MAX_FACTORS = 64 };

static expr field_bits(expr_pool *pool, const graph_field *read) {
  return expr_leaf(pool, EXPR_PACKET, LEFT, read->offset, read->width);
}

/* The one field that the length reads, if it is narrow; or NULL. */
static const graph_field *only_field(const graph_header *header) {
  uint32_t only = NO_INDEX;
  VECTOR_EACH (factor, &header->length) {
    if (factor->field != NO_INDEX && only != NO_INDEX && factor->field != only)
      return NULL;
    if (factor->field != NO_INDEX)
      only = factor->field;
  }
  return only != NO_INDEX && header->fields.items[only].width <= MAX_TABULATED_BITS
             ? &header->fields.items[only]
             : NULL;
}

static void evaluate(const graph_header *header, uint32_t field_value, mpz_ptr sum,
                     mpz_ptr product) {
  mpz_set_ui(sum, 0);
  mpz_set_ui(product, 0);
  VECTOR_EACH (factor, &header->length) {
    if (factor->operation != '*') {
      mpz_add(sum, sum, product);
      mpz_set_si(product, factor->operation == '-' ? -1 : 1);
    }
    mpz_mul_ui(product, product, factor->field == NO_INDEX ? factor->number : field_value);
  }
  mpz_add(sum, sum, product);
}

static void tabulate(const graph_header *header, const graph_field *read, expr_pool *pool,
                     graph_size_list *sizes) {
  const expr bits = field_bits(pool, read);
  mpz_t size, scratch;
  mpz_inits(size, scratch, NULL);
  for (uint32_t value = 0; value >> read->width == 0; value++) {
    evaluate(header, value, size, scratch);
    if (mpz_cmp_ui(size, header->fixed_bits) >= 0 && mpz_cmp_ui(size, header->max_length) <= 0 &&
        mpz_divisible_ui_p(size, 8))
      VECTOR_PUSH(sizes, (graph_size){expr_binary(pool, EXPR_EQ, bits,
                                                  expr_number(pool, read->width, value)),
                                      (uint32_t)mpz_get_ui(size)});
  }
  mpz_clears(size, scratch, NULL);
}

/* Holds the length with its sign, and every valid size. */
static uint32_t exact_width(const graph_header *header) {
  uint32_t widest = bits_to_hold(header->max_length), product = 0;
  VECTOR_EACH (factor, &header->length) {
    product = (factor->operation == '*' ? product : 0) +
              (factor->field == NO_INDEX ? bits_to_hold(factor->number)
                                         : header->fields.items[factor->field].width);
    widest = product > widest ? product : widest;
  }
  return widest + bits_to_hold(header->length.count) + 1;
}

static expr compute(const graph_header *header, uint32_t width, expr_pool *pool) {
  expr sum = expr_number(pool, width, 0), product = NO_EXPR;
  expr_op sign = EXPR_ADD;
  VECTOR_EACH (factor, &header->length) {
    const expr value =
        factor->field == NO_INDEX
            ? expr_number(pool, width, factor->number)
            : expr_resize(pool, field_bits(pool, &header->fields.items[factor->field]), width,
                          false);
    if (factor->operation == '*') {
      product = expr_binary(pool, EXPR_MUL, product, value);
      continue;
    }
    if (product != NO_EXPR)
      sum = expr_binary(pool, sign, sum, product);
    sign = factor->operation == '-' ? EXPR_SUB : EXPR_ADD;
    product = value;
  }
  return expr_binary(pool, sign, sum, product);
}

bool graph_sizes(const graph_header *header, expr_pool *pool, graph_size_list *sizes,
                 diagnostics *log) {
  if (header->length.count > MAX_FACTORS || exact_width(header) > MAX_LENGTH_BITS)
    return diagnostics_fail(log, header->length_where,
                            "a length has at most %d operands and %d bits", MAX_FACTORS,
                            MAX_LENGTH_BITS);
  const graph_field *only = only_field(header);
  if (only) {
    tabulate(header, only, pool, sizes);
    return true;
  }
  const uint32_t width = exact_width(header);
  const expr length = compute(header, width, pool);
  for (uint32_t bits = (header->fixed_bits + 7) / 8 * 8; bits <= header->max_length; bits += 8)
    VECTOR_PUSH(
        sizes,
        (graph_size){expr_binary(pool, EXPR_EQ, length, expr_number(pool, width, bits)), bits});
  return true;
}

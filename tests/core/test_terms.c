/* The simplifier against the interpreter's arithmetic, and terms as bytes. */
#include "core/symbolic/terms/term_packing.h"
#include "tests/support/term_bench.h"

static const uint32_t WIDTHS[] = {1, 3, 8, 8, 32, 64, 65, 130};

static void evaluate_plainly(term_bench *bench, const valuation *values, expr root,
                             mpz_ptr result) {
  const expr_pool *pool = &bench->task.exprs;
  term_store *terms = &bench->symbolic.terms;
  expr_walk walk = {0};
  expr_walk_add(&walk, pool, root);
  value_list computed = {0};
  value_list_append_zeros(&computed, walk.order.count);
  for (size_t place = 0; place < walk.order.count; place++) {
    const expr_node *node = expr_at(pool, walk.order.items[place]);
    mpz_srcptr operands[3] = {0};
    for (unsigned i = 0; i < expr_arity(node->op); i++)
      operands[i] = &computed.items[expr_walk_place(&walk, node->operands[i])];
    mpz_ptr value = &computed.items[place];
    if (node->op == EXPR_CONSTANT)
      mpz_set(value, expr_value(pool, walk.order.items[place]));
    else if (node->op == EXPR_VARIABLE)
      term_to_number(terms, valuation_get(values, terms, term_bench_variable(bench, node->index)),
                     value);
    else
      expr_apply(node, expr_width(pool, node->operands[0]), operands, value);
  }
  mpz_set(result, &VECTOR_LAST(&computed));
  value_list_free(&computed);
  expr_walk_free(&walk);
}

static void simplifying_keeps_the_value(void **unused) {
  (void)unused;
  term_bench *bench = term_bench_open(WIDTHS, COUNT_OF(WIDTHS), 0);
  term_store *terms = &bench->symbolic.terms;
  mpz_t expected, found;
  mpz_inits(expected, found, NULL);
  for (uint64_t seed = 0; seed < 6000; seed++) {
    dice source = {.seed = seed};
    const uint32_t width = WIDTHS[dice_below(&source, COUNT_OF(WIDTHS))];
    const expr plain = random_expr(&source, &bench->task.exprs, &bench->leaves, width, 4);
    const term simplified = machine_formula(&bench->symbolic.parsers, plain);
    assert_int_equal(term_width(terms, simplified), width);
    for (uint64_t sample = 0; sample < 3; sample++) {
      const valuation values = {.seed = sample * (seed + 1)};
      evaluate_plainly(bench, &values, plain, expected);
      term_to_number(terms, valuation_evaluate(&values, terms, &bench->scratch, simplified), found);
      if (mpz_cmp(expected, found) != 0)
        fail_msg("seed %lu", (unsigned long)seed);
    }
  }
  mpz_clears(expected, found, NULL);
  term_bench_close(bench);
}

static void rewritten_forms_meet_in_one_term(void **unused) {
  (void)unused;
  term_store terms;
  term_store_init(&terms);
  const term x = term_leaf(&terms, (span){0, 0, 8}), y = term_leaf(&terms, (span){1, 0, 8});
  assert_int_equal(term_binary(&terms, EXPR_SUB, x, term_word(&terms, 8, 1)),
                   term_binary(&terms, EXPR_ADD, term_word(&terms, 8, 255), x));
  assert_int_equal(term_binary(&terms, EXPR_MUL, x, term_word(&terms, 8, 4)),
                   term_binary(&terms, EXPR_SHL, x, term_word(&terms, 8, 2)));
  assert_int_equal(term_binary(&terms, EXPR_UREM, x, term_word(&terms, 8, 16)),
                   term_and(&terms, x, term_word(&terms, 8, 15)));
  assert_int_equal(term_concat(&terms, term_slice(&terms, x, 0, 3), term_slice(&terms, x, 3, 5)),
                   x);
  assert_int_equal(term_slice(&terms, term_concat(&terms, x, y), 8, 8), y);
  assert_int_equal(term_concat(&terms, term_zeros(&terms, 70), term_zeros(&terms, 60)),
                   term_zeros(&terms, 130));
  term_store_free(&terms);
}

static term identity(void *terms, term leaf) {
  (void)terms;
  return leaf;
}

static void deep_terms_need_no_deep_stack(void **unused) {
  (void)unused;
  const uint32_t widths[] = {8, 8};
  term_bench *bench = term_bench_open(widths, COUNT_OF(widths), 1000);
  term_store *terms = &bench->symbolic.terms;
  const term x = term_leaf(terms, term_bench_variable(bench, 0));
  const term y = term_leaf(terms, term_bench_variable(bench, 1));
  term deep = x;
  for (uint32_t i = 0; i < 60000; i++)
    deep = term_ite(terms, term_equal(terms, y, term_word(terms, 8, i)), x,
                    term_binary(terms, EXPR_XOR, term_not(terms, deep), y));
  const term formula = term_equal(terms, term_slice(terms, deep, 2, 3), term_word(terms, 3, 5));
  assert_int_equal(term_rewrite(terms, &bench->scratch, formula, identity, NULL), formula);
  arena packed = {0};
  const byte_view view = engine_pack(&bench->symbolic, &formula, 1, &packed);
  assert_int_equal(engine_unpack_formula(&bench->symbolic, view, 0), formula);
  arena_free(&packed);
  term_bench_close(bench);
}

static void packing_does_not_depend_on_the_store(void **unused) {
  (void)unused;
  term_bench *bench = term_bench_open(WIDTHS, COUNT_OF(WIDTHS), 0);
  const leaf_bounds bounds = {&bench->symbolic.sources.widths, 0};
  for (uint64_t seed = 0; seed < 500; seed++) {
    const term original = term_bench_random(bench, &(dice){.seed = seed}, 8, 4);
    bytes first = {0}, second = {0};
    terms_pack(&bench->symbolic.terms, &bench->scratch, &original, 1, &first);
    term_store other;
    term_store_init(&other);
    term_list roots = {0};
    assert_true(terms_unpack(&other, (byte_view){first.items, first.count}, bounds, &roots));
    terms_pack(&other, &bench->scratch, roots.items, roots.count, &second);
    assert_int_equal(first.count, second.count);
    assert_memory_equal(first.items, second.items, first.count);
    term_store_free(&other);
    VECTOR_FREE(&roots);
    VECTOR_FREE(&first);
    VECTOR_FREE(&second);
  }
  term_bench_close(bench);
}

static void damaged_bytes_are_refused_or_stay_in_bounds(void **unused) {
  (void)unused;
  term_bench *bench = term_bench_open(WIDTHS, COUNT_OF(WIDTHS), 0);
  engine *symbolic = &bench->symbolic;
  unsigned refused = 0;
  for (uint64_t seed = 0; seed < 4000; seed++) {
    dice source = {.seed = seed};
    const term original = term_bench_random(bench, &source, 1, 3);
    bytes packed = {0};
    terms_pack(&symbolic->terms, &bench->scratch, &original, 1, &packed);
    assert_int_equal(
        engine_unpack_formula(symbolic, (byte_view){packed.items, packed.count - 1}, 0), NO_TERM);
    packed.items[dice_below(&source, packed.count)] = (uint8_t)dice_word(&source);
    const term damaged =
        engine_unpack_formula(symbolic, (byte_view){packed.items, packed.count}, 0);
    refused += damaged == NO_TERM;
    span_list leaves = {0};
    term_map_clear(&bench->scratch);
    if (damaged != NO_TERM)
      term_append_leaves(&symbolic->terms, &bench->scratch, damaged, &leaves);
    VECTOR_EACH (leaf, &leaves)
      assert_true(leaf->source == SOURCE_LOCAL ||
                  span_end(*leaf) <= symbolic->sources.widths.items[leaf->source]);
    VECTOR_FREE(&leaves);
    VECTOR_FREE(&packed);
  }
  assert_true(refused > 2000);
  term_bench_close(bench);
}

static void bindings_read_across_gaps(void **unused) {
  (void)unused;
  term_store terms;
  term_store_init(&terms);
  bindings map = {0};
  bindings_insert(&map, (binding){{1, 8, 4}, term_word(&terms, 4, 0xb)});
  bindings_insert(&map, (binding){{1, 4, 4}, term_word(&terms, 4, 0xa)});
  assert_int_equal(bindings_read_bound(&map, &terms, (span){1, 6, 4}), term_word(&terms, 4, 0xa));
  assert_int_equal(bindings_read_bound(&map, &terms, (span){1, 6, 8}), NO_TERM);
  assert_int_equal(
      bindings_read(&map, &terms, (span){1, 2, 6}),
      term_concat(&terms, term_leaf(&terms, (span){1, 2, 2}), term_word(&terms, 4, 0xa)));
  assert_int_equal(bindings_read(&map, &terms, (span){0, 4, 4}),
                   term_leaf(&terms, (span){0, 4, 4}));
  bindings_normalise(&map, &terms);
  assert_int_equal(map.count, 1);
  assert_int_equal(map.items[0].value, term_word(&terms, 8, 0xab));
  VECTOR_FREE(&map);
  term_store_free(&terms);
}

static void spans_sort_as_qsort_does(void **unused) {
  (void)unused;
  for (uint64_t seed = 0; seed < 300; seed++) {
    dice chance = {.seed = seed};
    span_list mine = {0}, reference = {0};
    for (uint32_t i = 0; i < seed % 50; i++) {
      const uint32_t trend = seed % 3 ? 100 - i : i;
      VECTOR_PUSH(&mine,
                  (span){trend + dice_below(&chance, 1 + seed % 7), dice_below(&chance, 3), 1});
    }
    spans_append(&reference, &mine);
    VECTOR_SORT(&reference, span_compare);
    spans_sort(mine.items, mine.count, sizeof(span));
    for (size_t i = 0; i < mine.count; i++)
      assert_int_equal(span_compare(&mine.items[i], &reference.items[i]), 0);
    VECTOR_FREE(&mine);
    VECTOR_FREE(&reference);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(simplifying_keeps_the_value),
      cmocka_unit_test(rewritten_forms_meet_in_one_term),
      cmocka_unit_test(deep_terms_need_no_deep_stack),
      cmocka_unit_test(packing_does_not_depend_on_the_store),
      cmocka_unit_test(damaged_bytes_are_refused_or_stay_in_bounds),
      cmocka_unit_test(bindings_read_across_gaps),
      cmocka_unit_test(spans_sort_as_qsort_does),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

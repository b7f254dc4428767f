#include "core/symbolic/passes/guarded.h"

#include "core/symbolic/logic/guess.h"

/* Comparing values is quadratic, and a loop has few counters. */
enum { MOST_COUNTERS = 8, WIDEST_COUNTER = 32 };

static bool can_be_counter(const term_store *terms, term value) {
  const term_node node = term_at(terms, value);
  return node.width > 1 && node.width <= WIDEST_COUNTER && node.op != EXPR_ITE &&
         !term_is_wiring(terms, value);
}

static bool always_equal(engine *owner, bdd guards, term first, term second) {
  blaster *logic = &owner->logic;
  circuit a, b;
  if (!blaster_circuit(logic, first, &a) || !blaster_circuit(logic, second, &b))
    return false;
  bdd_store *store = blaster_budget(logic);
  for (uint32_t i = 0; i < a.width; i++)
    if (bdd_ite(store, guards, bdd_xor(store, a.bits[i], b.bits[i]), BDD_FALSE) != BDD_FALSE)
      return false;
  return true;
}

/* Not parts of summands: fixing those would make one sum look different on every path. */
static void append_summands(const term_store *terms, term value, span_list *leaves) {
  for (; term_is_sum(terms, value); value = term_operand(terms, value, 0))
    if (term_is(terms, term_operand(terms, value, 1), EXPR_VARIABLE))
      VECTOR_PUSH(leaves, term_span(terms, term_operand(terms, value, 1)));
  if (term_is(terms, value, EXPR_VARIABLE))
    VECTOR_PUSH(leaves, term_span(terms, value));
}

static void fix_forced_summands(engine *owner, bindings *values, const index_list *counters,
                                bdd allowed) {
  term_store *terms = &owner->terms;
  span_list inputs = {0};
  VECTOR_EACH (at, counters)
    append_summands(terms, values->items[*at].value, &inputs);
  valuation sample = {0};
  guess_along_path(&owner->logic, allowed, &sample);
  bindings forced = {0};
  VECTOR_EACH (input, &inputs) {
    const term leaf = term_leaf(terms, *input), constant = valuation_get(&sample, terms, *input);
    if (bindings_read(&forced, terms, *input) == leaf &&
        always_equal(owner, allowed, leaf, constant))
      bindings_insert(&forced, (binding){*input, constant});
  }
  bindings_apply_to_values(&forced, terms, &owner->memos[0], values);
  VECTOR_FREE(&forced);
  valuation_free(&sample);
  VECTOR_FREE(&inputs);
}

static void unify_equal_counters(engine *owner, bindings *values, const index_list *counters,
                                 bdd allowed) {
  for (size_t i = 1; i < counters->count; i++) {
    binding *later = &values->items[counters->items[i]];
    for (size_t k = 0; k < i; k++) {
      const binding earlier = values->items[counters->items[k]];
      if (earlier.value == later->value ||
          (earlier.place.width == later->place.width &&
           always_equal(owner, allowed, earlier.value, later->value))) {
        later->value = earlier.value;
        break;
      }
    }
  }
}

void guarded_simplify(engine *owner, bindings *values, term guards) {
  const bdd allowed = blaster_diagram(&owner->logic, guards);
  if (guards == TERM_TRUE || allowed == BDD_FALSE)
    return;
  index_list counters = {0};
  for (uint32_t i = 0; i < values->count; i++)
    if (can_be_counter(&owner->terms, values->items[i].value))
      VECTOR_PUSH(&counters, i);
  if (counters.count && counters.count <= MOST_COUNTERS) {
    fix_forced_summands(owner, values, &counters, allowed);
    unify_equal_counters(owner, values, &counters, allowed);
  }
  VECTOR_FREE(&counters);
}

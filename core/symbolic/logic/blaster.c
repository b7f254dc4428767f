#include "core/symbolic/logic/blaster.h"

#include <string.h>

/* Relating two vectors that lie apart in the order is exponential in the narrower one. */
enum { NARROW_OPERAND = 4, NARROW_TOGETHER = 12 };
/* An operation first gets this fraction of the budget. */
enum { FIRST_TRY_DIVISOR = 64 };
#define NO_CIRCUIT NO_INDEX

void blaster_init(blaster *self, term_store *terms, uint32_t steps) {
  *self = (blaster){.terms = terms, .steps = steps};
  bdd_store_init(&self->diagrams);
}

void blaster_free(blaster *self) {
  bdd_store_free(&self->diagrams);
  term_map_free(&self->memo);
  VECTOR_FREE(&self->bits);
}

static uint32_t give_up(blaster *self, term t) {
  if (term_width(self->terms, t) > 1)
    return NO_CIRCUIT;
  return bdd_variable(&self->diagrams, level_of_bit(UINT32_MAX, t));
}

static bdd leaf_equals_word(blaster *self, span leaf, uint64_t word) {
  bdd rest = BDD_TRUE;
  for (uint32_t i = 0; i < leaf.width; i++) {
    const uint64_t level = level_of_bit(leaf.source, span_end(leaf) - 1 - i);
    rest = word >> i & 1 ? bdd_branch(&self->diagrams, level, BDD_FALSE, rest)
                         : bdd_branch(&self->diagrams, level, rest, BDD_FALSE);
  }
  return rest;
}

static uint32_t shortcut(void *context, term t) {
  blaster *self = context;
  const term_store *terms = self->terms;
  if (term_width(terms, t) > CIRCUIT_MAX_WIDTH)
    return NO_CIRCUIT;
  if (!term_is(terms, t, EXPR_EQ) || !term_is(terms, term_operand(terms, t, 0), EXPR_VARIABLE))
    return TERM_UNVISITED;
  const span leaf = term_span(terms, term_operand(terms, t, 0));
  const term other = term_operand(terms, t, 1);
  if (term_is(terms, other, EXPR_CONSTANT))
    return leaf_equals_word(self, leaf, term_word_value(terms, other));
  if (term_is(terms, other, EXPR_VARIABLE) && leaf.width > NARROW_OPERAND)
    return give_up(self, t);
  return TERM_UNVISITED;
}

static bool load(const blaster *self, term t, uint32_t stored, circuit *result) {
  if (stored == NO_CIRCUIT)
    return false;
  result->width = term_width(self->terms, t);
  if (result->width == 1)
    result->bits[0] = stored;
  else
    memcpy(result->bits, self->bits.items + stored, result->width * sizeof(bdd));
  return true;
}

static bool worth_trying(blaster *self, const term_node *node, const circuit *operands) {
  if (node->op < EXPR_ADD || node->op > EXPR_SLT)
    return true;
  const uint32_t first = circuit_inputs(&self->diagrams, &operands[0]);
  const uint32_t second = circuit_inputs(&self->diagrams, &operands[1]);
  const bool is_narrow = first + second <= NARROW_TOGETHER;
  const bool has_narrow_operand = first <= NARROW_OPERAND || second <= NARROW_OPERAND;
  if (node->op == EXPR_MUL || node->op == EXPR_UDIV || node->op == EXPR_UREM)
    return is_narrow;
  return has_narrow_operand || (is_narrow && node->op < EXPR_EQ);
}

static bdd result_bit(blaster *self, term t, const circuit *operands, uint32_t i) {
  bdd_store *store = &self->diagrams;
  const term_node node = term_at(self->terms, t);
  switch (node.op) {
  case EXPR_CONSTANT: return term_word_value(self->terms, t) >> i & 1;
  case EXPR_VARIABLE:
    return bdd_variable(store,
                        level_of_bit(node.arguments[0], node.arguments[1] + node.width - 1 - i));
  case EXPR_NOT: return bdd_not(store, operands[0].bits[i]);
  case EXPR_SLICE: return operands[0].bits[operands[0].width - node.arguments[1] - node.width + i];
  default: return bdd_ite(store, operands[0].bits[0], operands[1].bits[i], operands[2].bits[i]);
  }
}

static bool try_operator(blaster *self, term t, const circuit *operands, uint32_t steps,
                         circuit *result) {
  const term_node node = term_at(self->terms, t);
  const bool is_binary = expr_arity(node.op) == 2;
  bdd_allow(&self->diagrams, steps);
  if (is_binary)
    circuit_binary(&self->diagrams, node.op, &operands[0], &operands[1], result);
  for (uint32_t i = 0; i < node.width; i++) {
    if (!is_binary)
      result->bits[i] = result_bit(self, t, operands, i);
    if (result->bits[i] == BDD_OVERFLOW)
      return false;
  }
  return true;
}

/* Large diagrams may be combined, as for a select with thousands of cases, but only if the result
 * is not much larger: a diagram that doubles once usually goes on doubling. */
static uint32_t steps_of_second_try(blaster *self, const term_node *node, const circuit *operands) {
  size_t steps = 0;
  for (unsigned i = 0; i < expr_arity(node->op) && operands[i].width == 1; i++)
    steps += bdd_size(&self->diagrams, operands[i].bits[0]);
  return steps < self->steps ? (uint32_t)steps : self->steps;
}

static uint32_t blast(void *context, term t, const uint32_t stored[3]) {
  blaster *self = context;
  const term_node node = term_at(self->terms, t);
  circuit operands[3] = {0}, result = {0};
  for (unsigned i = 0; i < expr_arity(node.op); i++)
    if (!load(self, node.arguments[i], stored[i], &operands[i]))
      return give_up(self, t);
  if (!worth_trying(self, &node, operands) ||
      (!try_operator(self, t, operands, self->steps / FIRST_TRY_DIVISOR, &result) &&
       !try_operator(self, t, operands, steps_of_second_try(self, &node, operands), &result)))
    return give_up(self, t);
  if (node.width == 1)
    return result.bits[0];
  for (uint32_t i = 0; i < node.width; i++)
    VECTOR_PUSH(&self->bits, result.bits[i]);
  return (uint32_t)(self->bits.count - node.width);
}

static uint32_t blast_all(blaster *self, term root) {
  return term_fold(self->terms, &self->memo, root, &(term_visitor){shortcut, blast, self});
}

bdd blaster_diagram(blaster *self, term formula) {
  return blast_all(self, formula);
}

bool blaster_circuit(blaster *self, term value, circuit *result) {
  return load(self, value, blast_all(self, value), result);
}

/* A chain of tests on neighbouring bits, which reads as: these bits equal this word. */
typedef struct {
  uint64_t word;
  uint32_t length, matched, unmatched; /* The last two are places in the listing. */
} bit_run;

static bit_run run_from(const bdd_listing *listing, size_t place, bool first_bit) {
  const bdd_node top = listing->items[place];
  bit_run run = {first_bit, 1, first_bit ? top.high : top.low, first_bit ? top.low : top.high};
  while (!level_is_atom(top.level) && run.length < TERM_WORD_BITS) {
    const bdd_node next = listing->items[run.matched];
    if (next.level != top.level + run.length ||
        (next.low != run.unmatched && next.high != run.unmatched))
      break;
    const bool bit = next.low == run.unmatched;
    run = (bit_run){run.word << 1 | bit, run.length + 1, bit ? next.high : next.low, run.unmatched};
  }
  return run;
}

/* Leaves length 0 for the nodes that lie inside a run. */
static void find_runs(const bdd_listing *listing, bit_run *runs) {
  runs[listing->count - 1].length = 1;
  for (size_t place = listing->count; place-- > BDD_TRUE + 1;) {
    if (!runs[place].length)
      continue;
    const bit_run ones = run_from(listing, place, true), zeros = run_from(listing, place, false);
    runs[place] = zeros.length > ones.length ? zeros : ones;
    runs[runs[place].matched].length = runs[runs[place].unmatched].length = 1;
  }
}

term blaster_formula(blaster *self, bdd f) {
  if (bdd_is_constant(f))
    return f == BDD_TRUE ? TERM_TRUE : TERM_FALSE;
  term_store *terms = self->terms;
  bdd_listing listing = {0};
  bdd_list(&self->diagrams, f, &listing);
  bit_run *runs = memory_zeroed(listing.count, sizeof *runs);
  term *formulas = memory_zeroed(listing.count, sizeof *formulas);
  formulas[BDD_TRUE] = TERM_TRUE;
  find_runs(&listing, runs);
  for (size_t place = BDD_TRUE + 1; place < listing.count; place++) {
    const bit_run run = runs[place];
    if (!run.length)
      continue;
    const uint64_t level = listing.items[place].level;
    const span tested = {level_bit(level).source, level_bit(level).offset, run.length};
    const term test = run.length == 1 ? level_formula(terms, level)
                                      : term_equal(terms, term_leaf(terms, tested),
                                                   term_word(terms, run.length, run.word));
    formulas[place] = term_ite(terms, test, formulas[run.matched], formulas[run.unmatched]);
  }
  const term result = formulas[listing.count - 1];
  if (term_map_get(&self->memo, result) == TERM_UNVISITED)
    term_map_set(&self->memo, result, f);
  free(formulas);
  free(runs);
  VECTOR_FREE(&listing);
  return result;
}

#include "core/checker/form.h"

#include "core/checker/pairs.h"

typedef struct {
  uint32_t window_bits;
  bool is_foreign, has_free_bound, has_quantifier, has_inner_quantifier;
} reads;

static bool is_foreign(const problem *task, const expr_node *node) {
  const automaton *parser = &task->parsers[node->owner];
  if (node->op == EXPR_VARIABLE)
    return node->index >= parser->variables.count ||
           parser->variables.items[node->index].width != node->width;
  return node->op == EXPR_CELL && (node->index >= parser->cells.count ||
                                   parser->cells.items[node->index].width != node->width);
}

static reads *find_reads(const problem *task, const expr_pool *pool) {
  reads *of_expr = memory_zeroed(pool->nodes.count, sizeof *of_expr);
  for (expr id = 0; id < pool->nodes.count; id++) {
    const expr_node *node = expr_at(pool, id);
    reads all = {node->op == EXPR_PACKET ? node->index + node->width : 0, is_foreign(task, node),
                 node->op == EXPR_BOUND, node->op == EXPR_FORALL, false};
    for (unsigned i = 0; i < expr_arity(node->op); i++) {
      const reads *below = &of_expr[node->operands[i]];
      if (below->window_bits > all.window_bits)
        all.window_bits = below->window_bits;
      all.is_foreign |= below->is_foreign;
      all.has_free_bound |= below->has_free_bound && node->op != EXPR_FORALL;
      all.has_quantifier |= below->has_quantifier;
      all.has_inner_quantifier |= below->has_quantifier;
    }
    of_expr[id] = all;
  }
  return of_expr;
}

static const char *pair_fault(const problem *task, const template_pair *pair) {
  EACH_SIDE (which)
    if (pair_is_running(pair, which) && pair->states[which] >= task->parsers[which].states.count)
      return "it names a state that the parser does not have";
  const bool in_range =
      pair_window(pair) <= STATE_MAX_NEED && pair->past_end <= STATE_MAX_NEED && pair->phase < 8;
  return in_range ? NULL : "one of its counts is out of range";
}

static const char *conjunct_fault(const expr_pool *pool, const reads *of_expr, expr conjunct,
                                  uint32_t window) {
  if (conjunct >= pool->nodes.count || expr_width(pool, conjunct) != 1)
    return "a conjunct is not a formula";
  if (of_expr[conjunct].is_foreign)
    return "it reads a variable or cell that the parser does not have";
  if (of_expr[conjunct].has_free_bound || of_expr[conjunct].has_inner_quantifier)
    return "a quantifier is missing or is not at the top of its conjunct";
  return of_expr[conjunct].window_bits > window ? "it reads past the end of the window" : NULL;
}

const char *form_inspect(const problem *task, const certificate *proof, interner *pairs,
                         template_pair *culprit) {
  reads *of_expr = find_reads(task, &proof->exprs);
  const char *fault = NULL;
  for (size_t number = 0; number < proof->invariants.count && !fault; number++) {
    const invariant *entry = &proof->invariants.items[number];
    *culprit = entry->pair;
    fault = interner_add(pairs, culprit, sizeof *culprit) == number ? pair_fault(task, culprit)
                                                                    : "the pair is listed twice";
    for (size_t i = 0; i < entry->conjuncts.count && !fault; i++)
      fault =
          conjunct_fault(&proof->exprs, of_expr, entry->conjuncts.items[i], pair_window(culprit));
  }
  free(of_expr);
  return fault;
}

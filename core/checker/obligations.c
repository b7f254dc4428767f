#include "core/checker/obligations.h"

#include "core/checker/pairs.h"

#include <string.h>

/* Where a side can be after a move, and when it is there. */
typedef struct {
  uint32_t target;
  expr taken;
} branch;

typedef VECTOR(branch) branch_list;

void obligation_open(obligation *duty, const problem *task, const certificate *proof,
                     const interner *pairs, bool is_literal) {
  *duty = (obligation){.proof = proof, .pairs = pairs};
  scene_open(&duty->view, task, is_literal);
}

void obligation_close(obligation *duty) {
  scene_close(&duty->view);
  interner_free(&duty->hypotheses);
  VECTOR_FREE(&duty->failures);
  VECTOR_FREE(&duty->goals);
}

static expr truth(obligation *duty, bool value) {
  return formula_number(&duty->view.made, 1, value);
}

static expr negation(obligation *duty, expr formula) {
  return formula_not(&duty->view.made, formula);
}

static expr both(obligation *duty, expr one, expr other) {
  return formula_binary(&duty->view.made, EXPR_AND, one, other);
}

static expr either(obligation *duty, expr one, expr other) {
  return formula_binary(&duty->view.made, EXPR_OR, one, other);
}

static void suppose(obligation *duty, expr hypothesis) {
  interner_add(&duty->hypotheses, &hypothesis, sizeof hypothesis);
}

static void forbid(obligation *duty, expr happens, uint32_t part) {
  if (formula_is(&duty->view.made, happens, false))
    return;
  VECTOR_PUSH(&duty->failures, (failure){duty->name, happens});
  VECTOR_LAST(&duty->failures).name.part = part;
}

/* A goal with a quantifier fails if its body does for some value, so its symbols are left free. */
static void demand(obligation *duty, expr when, expr goal, uint32_t part) {
  if (!duty->view.made.is_literal &&
      interner_find(&duty->hypotheses, &goal, sizeof goal) != NO_INDEX)
    return;
  const expr_node *node = expr_at(&duty->view.made.pool, goal);
  const expr body = node->op == EXPR_FORALL ? node->operands[0] : goal;
  forbid(duty, both(duty, when, negation(duty, body)), part);
  VECTOR_PUSH(&duty->goals, body);
}

/* Demands the target's invariant. False, with nothing demanded, if it needs one and has none. */
static bool arrive(obligation *duty, const template_pair *target, expr left_when, expr right_when) {
  duty->name.target = *target;
  if (pair_needs_no_invariant(duty->view.task, target))
    return true;
  const uint32_t number = interner_find(duty->pairs, target, sizeof *target);
  if (number == NO_INDEX)
    return false;
  const index_list *conjuncts = &duty->proof->invariants.items[number].conjuncts;
  const expr when = both(duty, left_when, right_when);
  scene_arrive(&duty->view, pair_window(target), &duty->proof->exprs);
  for (uint32_t i = 0; i < conjuncts->count; i++)
    demand(duty, when, translate(&duty->view.after, conjuncts->items[i]), i);
  return true;
}

static void enter(obligation *duty, const template_pair *pair) {
  interner_free(&duty->hypotheses);
  scene_enter(&duty->view, pair, &duty->proof->exprs);
}

/* Equations come first, while most bits are still untouched. */
static void suppose_invariant(obligation *duty, const invariant *source) {
  enter(duty, &source->pair);
  for (int pass = 0; pass < 2; pass++)
    VECTOR_EACH (conjunct, &source->conjuncts)
      if ((expr_at(&duty->proof->exprs, *conjunct)->op == EXPR_EQ) == (pass == 0))
        suppose(duty, scene_assume(&duty->view, *conjunct));
}

static void build_start(obligation *duty) {
  const problem *task = duty->view.task;
  const template_pair start = {.states = {task->parsers[LEFT].start, task->parsers[RIGHT].start}};
  duty->name = (obligation_name){.kind = FACT_START, .pair = start};
  enter(duty, &start);
  scene_initialise(&duty->view);
  scene_arrive(&duty->view, 0, &task->exprs);
  if (task->assumption != NO_EXPR)
    suppose(duty, translate(&duty->view.after, task->assumption));
  if (!arrive(duty, &start, truth(duty, true), truth(duty, true)))
    forbid(duty, truth(duty, true), NO_INDEX);
}

/* The first transition whose guard holds is taken. Those with one target make one branch. */
static void add_transitions(obligation *duty, side which, const state *at, branch_list *branches) {
  interner targets = {0};
  expr none_yet = truth(duty, true);
  VECTOR_EACH (way, &at->transitions) {
    const expr guard = way->guard == NO_EXPR
                           ? truth(duty, true)
                           : translate(&duty->view.sides[which].during, way->guard);
    const uint32_t number = interner_add(&targets, &way->target, sizeof way->target);
    if (number >= branches->count)
      VECTOR_PUSH(branches, (branch){way->target, truth(duty, false)});
    branch *same = &branches->items[number];
    same->taken = either(duty, same->taken, both(duty, none_yet, guard));
    none_yet = both(duty, none_yet, negation(duty, guard));
  }
  interner_free(&targets);
}

/* Exactly one of the right's branches is taken, so a pair with no invariant is reached just when
 * none of those that lead to a pair with one is. */
static void follow(obligation *duty, template_pair next, branch left, const branch_list *rights) {
  expr covered = truth(duty, false);
  bool all_covered = true;
  next.states[LEFT] = left.target;
  VECTOR_EACH (right, rights) {
    next.states[RIGHT] = right->target;
    const template_pair target = pair_normalised(next);
    if (arrive(duty, &target, left.taken, right->taken))
      covered = either(duty, covered, right->taken);
    else if (duty->itemises)
      forbid(duty, both(duty, left.taken, right->taken), NO_INDEX);
    else
      all_covered = false;
  }
  if (!all_covered)
    forbid(duty, both(duty, left.taken, negation(duty, covered)), NO_INDEX);
}

static void build_leap(obligation *duty, move step) {
  const problem *task = duty->view.task;
  duty->name = (obligation_name){.kind = FACT_LEAP, .pair = duty->view.pair, .step = step};
  bool fires[2];
  const template_pair next = pair_advance(task, &duty->view.pair, step, fires);
  scene_move(&duty->view, step, fires);
  branch_list branches[2] = {0};
  EACH_SIDE (which) {
    const uint32_t at = next.states[which];
    if (fires[which])
      add_transitions(duty, which, &task->parsers[which].states.items[at], &branches[which]);
    else
      VECTOR_PUSH(&branches[which], (branch){at, truth(duty, true)});
  }
  VECTOR_EACH (left, &branches[LEFT])
    follow(duty, next, *left, &branches[RIGHT]);
  EACH_SIDE (which)
    VECTOR_FREE(&branches[which]);
}

static expr counts_as_accepted(obligation *duty, side which) {
  const expr filter = duty->view.task->filters[which];
  if (duty->view.pair.states[which] == STATE_REJECT)
    return truth(duty, false);
  return filter == NO_EXPR ? truth(duty, true) : translate(&duty->view.before, filter);
}

static void build_property(obligation *duty) {
  const problem *task = duty->view.task;
  const template_pair *pair = &duty->view.pair;
  duty->name = (obligation_name){.kind = FACT_PROPERTY, .pair = *pair};
  translation_restart(&duty->view.before, &task->exprs);
  const expr left = counts_as_accepted(duty, LEFT), right = counts_as_accepted(duty, RIGHT);
  const bool tie = pair->states[LEFT] == STATE_ACCEPT && pair->states[RIGHT] == STATE_ACCEPT;
  const expr agree = tie ? both(duty, left, right) : truth(duty, false);
  if (task->accepts != ACCEPTS_ANY)
    demand(duty, left, agree, NO_INDEX);
  if (task->accepts == ACCEPTS_SAME)
    demand(duty, right, agree, NO_INDEX);
  for (uint32_t i = 0; tie && i < task->requirements.count; i++)
    demand(duty, agree, translate(&duty->view.before, task->requirements.items[i].holds), i);
}

bool obligation_build(obligation *duty, size_t group, uint32_t member) {
  duty->failures.count = duty->goals.count = 0;
  if (group == 0) {
    if (member == 0)
      build_start(duty);
    return member == 0;
  }
  const invariant *source = &duty->proof->invariants.items[group - 1];
  const bool is_final = pair_is_final(&source->pair);
  move step = {0};
  if (pair_needs_no_invariant(duty->view.task, &source->pair) ||
      !(is_final ? member == 0 : pair_move(duty->view.task, &source->pair, member, &step)))
    return false;
  if (member == 0)
    suppose_invariant(duty, source);
  if (is_final)
    build_property(duty);
  else
    build_leap(duty, step);
  return true;
}

void obligation_add_lemma(obligation *duty, expr lemma) {
  suppose(duty, lemma);
}

expr obligation_with_hypotheses(obligation *duty, expr formula) {
  for (uint32_t i = 0; i < duty->hypotheses.keys.count; i++) {
    expr hypothesis;
    memcpy(&hypothesis, interner_key(&duty->hypotheses, i).data, sizeof hypothesis);
    formula = both(duty, hypothesis, formula);
  }
  return formula;
}

expr obligation_violated(obligation *duty, size_t first, size_t count) {
  expr violated = truth(duty, false);
  for (size_t i = first; i < first + count; i++)
    violated = either(duty, violated, duty->failures.items[i].happens);
  return obligation_with_hypotheses(duty, violated);
}

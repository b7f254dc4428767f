#include "core/symbolic/passes/refine.h"

#include "core/symbolic/logic/eliminate.h"

/* Quantified queries are slow, and only loops need them, so a few hazards go in unchecked. */
enum { UNCHECKED_QUANTIFIED_HAZARDS = 3 };
enum { ALWAYS_CHECKED_HAZARDS = 8 };

void hazard_set_add(engine *owner, hazard_set *set, term hazard) {
  set->count++;
  if (term_at(&owner->terms, hazard).has_locals)
    VECTOR_PUSH(&set->quantified, hazard);
  else
    set->plain = term_or(&owner->terms, set->plain, hazard);
}

static term accepts(engine *owner, const template_pair *pair, side which) {
  if (pair->states[which] == STATE_REJECT)
    return TERM_FALSE;
  return machine_formula(&owner->parsers, owner->task->filters[which]);
}

static term broken_at_end(engine *owner, const template_pair *pair, uint32_t goal) {
  term_store *terms = &owner->terms;
  const term left = accepts(owner, pair, LEFT), right = accepts(owner, pair, RIGHT);
  const term agreed = pair_can_agree(pair) ? term_and(terms, left, right) : TERM_FALSE;
  if (goal == GOAL_NO_PACKET)
    return agreed;
  if (goal >= GOAL_FIRST_REQUIREMENT) {
    const expr holds = owner->task->requirements.items[goal - GOAL_FIRST_REQUIREMENT].holds;
    return term_and_not(terms, agreed, machine_formula(&owner->parsers, holds));
  }
  switch (owner->task->accepts) {
  case ACCEPTS_SAME: return term_and_not(terms, term_or(terms, left, right), agreed);
  case ACCEPTS_SUBSET: return term_and_not(terms, left, agreed);
  default: return TERM_FALSE;
  }
}

term hazard_at_end(engine *owner, const template_pair *pair, const context *known, uint32_t goal) {
  const term broken = broken_at_end(owner, pair, goal);
  term_map_clear(&owner->memos[0]);
  return bindings_apply(&known->facts, &owner->terms, &owner->memos[0], broken);
}

term hazard_before(leap *step, const context *known, const uint32_t exits[2], term hazard) {
  engine *owner = step->owner;
  const term before = eliminate_locals(&owner->judge, leap_into(step, exits, hazard),
                                       known->constraint, owner->options.limits.elimination_rounds);
  return blaster_diagram(&owner->logic, before) == BDD_FALSE ? TERM_FALSE : before;
}

term hazard_simplify(engine *owner, const context *known, term hazard) {
  blaster *logic = &owner->logic;
  const bdd f = blaster_diagram(logic, hazard), care = blaster_diagram(logic, known->constraint);
  const bdd simpler = bdd_restrict(blaster_budget(logic), f, care);
  return simpler == BDD_OVERFLOW ? hazard : blaster_formula(logic, simpler);
}

/* In a loop that takes many trips to settle, each hazard is new and the question grows ever larger.
 * So the solver is asked ever more rarely: at worst the loop goes round half as often again. */
static bool solver_is_due(uint32_t hazards_so_far) {
  uint32_t period = 1;
  while (hazards_so_far > ALWAYS_CHECKED_HAZARDS && 4 * (uint64_t)period <= hazards_so_far)
    period *= 2;
  return hazards_so_far % period == 0;
}

bool hazard_is_new(engine *owner, const context *known, term hazard, const hazard_set *own,
                   term other_goal) {
  term_store *terms = &owner->terms;
  term uncovered = term_and(terms, known->constraint, hazard);
  uncovered = term_and_not(terms, uncovered, term_or(terms, own->plain, other_goal));
  /* Giving a quantified hazard the candidate's own locals is one instance of it. */
  VECTOR_EACH (quantified, &own->quantified)
    uncovered = term_and_not(terms, uncovered, *quantified);
  /* Quantified hazards do not merge, so unchecked ones would multiply with every trip. */
  if (!term_at(terms, hazard).has_locals && !solver_is_due(own->count))
    return blaster_diagram(&owner->logic, uncovered) != BDD_FALSE;
  if (!decider_satisfiable(&owner->judge, uncovered, NULL))
    return false;
  return own->quantified.count <= UNCHECKED_QUANTIFIED_HAZARDS ||
         decider_satisfiable_outside(&owner->judge, uncovered, &own->quantified);
}

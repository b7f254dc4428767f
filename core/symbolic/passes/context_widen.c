/* Widening a context's constraint. What is known of the window goes last: it is what keeps a side
 * that branches late in step. */
#include "core/symbolic/passes/context.h"

enum { LARGEST_CONSTRAINT_NODES = 6000 };
/* A counter that both sides hold keeps them in step whatever its value, so it goes this much
 * sooner.
 */
enum { MIRRORED_DELAY_DIVISOR = 16 };

typedef struct {
  bdd_store *store;
  uint32_t source;
  bool keeps; /* Whether that source is the only one kept, or the only one dropped. */
} selection;

static bdd select_level(void *closure, uint64_t level) {
  const selection *chosen = closure;
  const bool is_chosen = level_bit(level).source == chosen->source;
  return is_chosen == chosen->keeps ? bdd_variable(chosen->store, level) : BDD_OVERFLOW;
}

static bdd project(blaster *logic, bdd f, uint32_t source, bool keeps) {
  const bdd result = bdd_substitute(&logic->diagrams, f, select_level,
                                    &(selection){&logic->diagrams, source, keeps}, logic->steps);
  return result == BDD_OVERFLOW ? BDD_TRUE : result;
}

/* Each variable is listed as its first bit. */
static void list_variables(engine *owner, bdd f, span_list *variables) {
  bdd_listing listing = {0};
  bdd_list(&owner->logic.diagrams, f, &listing);
  for (size_t i = BDD_TRUE + 1; i < listing.count; i++) {
    const uint32_t source = level_bit(listing.items[i].level).source;
    if (source < owner->sources.first_unknown)
      VECTOR_PUSH(variables, (span){source, 0, 1});
  }
  spans_normalise(variables);
  VECTOR_FREE(&listing);
}

static bool is_mirrored(const engine *owner, const bindings *facts, uint32_t variable_source) {
  const layout *sources = &owner->sources;
  const side own_side = sources->origins.items[variable_source].owner;
  VECTOR_EACH (fact, facts)
    if (term_is(&owner->terms, fact->value, EXPR_VARIABLE) &&
        term_span(&owner->terms, fact->value).source == variable_source &&
        fact->place.source < sources->first_unknown &&
        sources->origins.items[fact->place.source].owner != own_side)
      return true;
  return false;
}

/* Drops the variables whose own set of values is still growing; or, if it is only the relation
 * between them that grows, all the mirrored ones. */
static bdd without_growing_variables(engine *owner, const context *self, bdd before, bdd now,
                                     bool mirrored_only) {
  blaster *logic = &owner->logic;
  span_list variables = {0};
  list_variables(owner, now, &variables);
  bdd widened = now;
  VECTOR_EACH (each, &variables)
    if ((!mirrored_only || is_mirrored(owner, &self->facts, each->source)) &&
        project(logic, before, each->source, true) != project(logic, now, each->source, true))
      widened = project(logic, widened, each->source, false);
  const bool none_grew = widened == now;
  VECTOR_EACH (each, &variables)
    if (none_grew && before != now && is_mirrored(owner, &self->facts, each->source))
      widened = project(logic, widened, each->source, false);
  VECTOR_FREE(&variables);
  return widened;
}

void context_widen(engine *owner, context *self, term before, uint32_t trips) {
  if (self->constraint == TERM_TRUE)
    return;
  blaster *logic = &owner->logic;
  const uint64_t delay = owner->options.limits.widening_delay;
  const bdd exact = blaster_diagram(logic, self->constraint);
  bdd f = exact;
  if (trips > delay / MIRRORED_DELAY_DIVISOR)
    f = without_growing_variables(owner, self, blaster_diagram(logic, before), f, trips <= delay);
  if (trips > 2 * delay || bdd_size(&logic->diagrams, f) > LARGEST_CONSTRAINT_NODES)
    f = project(logic, f, SOURCE_WINDOW, true);
  if (trips > 3 * delay || bdd_size(&logic->diagrams, f) > LARGEST_CONSTRAINT_NODES)
    f = BDD_TRUE;
  if (f != exact)
    self->constraint = blaster_formula(logic, f);
}

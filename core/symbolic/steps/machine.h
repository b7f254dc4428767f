/* The problem's expressions as terms, converted on first use. In a state's terms, SOURCE_WINDOW
 * counts from that side's cursor. */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_MACHINE_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_MACHINE_H

#include "core/symbolic/steps/layout.h"
#include "core/symbolic/terms/bindings.h"

/* All the transitions to one target. A state's exits exclude each other and cover every case. */
typedef struct {
  uint32_t target;
  term guard;
} state_exit;

typedef VECTOR(state_exit) exit_list;

typedef struct {
  bindings updates; /* Of whole variables. */
  exit_list exits;  /* By target. Checkpoints refer to them by place. */
} machine_state;

typedef struct {
  expr_walk walk;
  term_list terms; /* Parallel to walk.order. */
} conversion;

typedef struct {
  const problem *task;
  const layout *sources;
  term_store *terms;
  conversion parser_exprs[2], property_exprs;
  machine_state *states[2];
} machine;

/* Borrows all three. */
void machine_init(machine *self, const problem *task, const layout *sources, term_store *terms);
void machine_free(machine *self);

const machine_state *machine_state_at(machine *self, side which, uint32_t number);
term machine_formula(machine *self, expr in_property); /* True for NO_EXPR. */
/* What some bits of a variable or an unknown hold at the start, over the unknowns. */
term machine_initial_value(machine *self, span bits);

#endif

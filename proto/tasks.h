/* What the master asks of workers, and what they answer. Formulas and contexts are packed terms,
 * which only workers look into. Views borrow from the message or from whoever built the value; the
 * vectors belong to the value. */
#ifndef LEAPWISE_PROTO_TASKS_H
#define LEAPWISE_PROTO_TASKS_H

#include "core/model/witness.h"
#include "core/symbolic/steps/templates.h"
#include "proto/wire.h"

typedef enum {
  TASK_START,   /* Check the assumption, and give the start pair's context. */
  TASK_REACH,   /* Join arrivals into a pair's context; if that changes it, expand it. */
  TASK_PROBE,   /* Is this condition satisfiable? */
  TASK_REFINE,  /* Pull hazards back into a pair, and keep those that R does not cover. */
  TASK_WITNESS, /* Walk a trail of hazards. */
  TASK_HUNT,    /* Look for a witness by random walks. */
  TASK_KIND_COUNT
} task_kind;

static inline bool task_is_for_pair(task_kind kind) {
  return kind == TASK_REACH || kind == TASK_REFINE;
}

typedef struct {
  uint32_t goal;
  byte_view formula;
} goal_hazard;

typedef struct {
  goal_hazard after; /* A hazard of the way's target. At a final pair, only the goal counts. */
  way_out way;
} hazard_candidate;

typedef struct {
  way_out way;
  uint32_t node; /* Later in the list. */
} trail_link;

typedef struct {
  byte_view formula;
  uint32_t link_count; /* Its links follow those of the nodes before it. */
} trail_node;

typedef struct {
  task_kind kind;
  template_pair pair; /* REACH and REFINE. */
  /* REACH: the context so far, empty at first. PROBE: the condition. REFINE: the context, or empty
   * if the worker should still hold it and the first `known` hazards. */
  byte_view subject;

  uint32_t trips; /* REACH: how often loops have changed the context. */
  VECTOR(byte_view) arrivals;

  uint32_t pair_number, known; /* REFINE. A pair has a number for each lane. */
  VECTOR(goal_hazard) unseen;
  VECTOR(hazard_candidate) candidates; /* By goal. */

  VECTOR(trail_node) nodes; /* WITNESS: the first is at the start pair. */
  VECTOR(trail_link) links;

  uint32_t seed; /* HUNT. */
} engine_task;

typedef struct {
  way_out way;
  template_pair target;
  byte_view arrival;
  byte_view condition; /* Empty for none. */
  bool is_likely;
} found_successor;

typedef struct {
  goal_hazard hazard;
  bool holds_initially;
  uint32_t cause_count; /* Its causes follow those of the hazards before it. */
} found_hazard;

typedef struct {
  /* START: the assumption can hold. REACH: the context changed. PROBE: satisfiable. REFINE: the
   * worker held what the task relied on. WITNESS and HUNT: found. */
  bool affirmative;
  byte_view context; /* START and REACH. */
  VECTOR(found_successor) successors;
  VECTOR(found_hazard) hazards;
  index_list causes; /* Places among the task's candidates. */
  witness example;
} task_answer;

void task_encode(bytes *out, const engine_task *work);
void answer_encode(bytes *out, task_kind kind, const task_answer *answer);

/* These fill a zeroed value, which the caller frees even if the reader fails. */
void task_decode(wire_reader *in, const problem *posed, engine_task *work);
void answer_decode(wire_reader *in, const problem *posed, task_kind kind, task_answer *answer);

void task_free(engine_task *work);
void answer_free(task_answer *answer);

/* The rest is shared with checkpoints. */

/* Reads a count, and runs the body for each item until the input fails. Since items are taken one
 * by one, a forged count allocates nothing. These loops do not nest within one function. */
#define WIRE_EACH_COUNTED(in) for (uint32_t left = wire_get_u32(in); left && !(in)->failed; left--)

void wire_put_pair(bytes *out, const template_pair *pair);
template_pair wire_get_pair(wire_reader *in, const problem *posed);
void wire_put_way(bytes *out, way_out way);
way_out wire_get_way(wire_reader *in);
static inline void wire_put_view(bytes *out, byte_view view) {
  wire_put_bytes(out, view.data, view.size);
}

#endif

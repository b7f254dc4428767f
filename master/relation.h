/* All that a run has committed, and all that it still owes: the graph of template pairs with their
 * contexts, the relation R, and the work waiting at each pair. A checkpoint is a copy of this.
 * Formulas are packed terms, which the master compares but never reads. */
#ifndef LEAPWISE_MASTER_RELATION_H
#define LEAPWISE_MASTER_RELATION_H

#include "core/base/interner.h"
#include "core/symbolic/steps/templates.h"

/* A hazard to pull back along an edge. At a final pair there is only the goal. */
typedef struct {
  uint32_t goal, hazard, edge;
} candidate;

typedef VECTOR(candidate) candidate_list;

typedef struct {
  template_pair pair;
  bytes context; /* Empty until the pair is first expanded. */
  uint32_t trips;
  uint32_t first_in, first_out; /* Edges. */
  index_list hazards;

  VECTOR(bytes) arrivals; /* Contexts not yet joined in, even if a worker has them. */
  bool has_looping_arrival;
} pair_record;

/* A pair's work in one lane: see lanes.h. Checkpoints keep only the candidates. */
typedef struct {
  candidate_list candidates; /* Those that no worker has. */
  bool is_queued;
  bool was_early; /* Its last visit was ahead of its turn. */
  uint32_t leases, visits;
  uint32_t commits;
  uint32_t holder, holder_generation;    /* The worker that holds this part of R. */
  uint32_t hazards_sent, hazards_passed; /* To the holder; and among all the pair's. */
} slot_record;

#define EMPTY_SLOT ((slot_record){.holder = NO_INDEX})

typedef struct {
  uint32_t from, to;
  way_out way;
  uint32_t next_in, next_out;
} edge;

/* A conjunct of R, negated. Its causes are older than it is. */
typedef struct {
  uint32_t pair, goal, formula;
  uint32_t cause_count;
  size_t first_cause;
} hazard_record;

/* A successor that counts only if its probe is satisfiable. */
typedef struct {
  uint32_t from;
  way_out way;
  template_pair target;
  bytes arrival;
} waiting_successor;

typedef enum {
  PROBE_OPEN,
  PROBE_SATISFIABLE,
  PROBE_UNSATISFIABLE,
  PROBE_STATUS_COUNT
} probe_status;

typedef struct {
  probe_status status;
  bool is_likely;
  VECTOR(waiting_successor) waiting;
} probe_record;

/* A zeroed relation is empty. */
typedef struct {
  interner pair_numbers, conditions, formulas;
  VECTOR(pair_record) pairs;   /* Parallel to `pair_numbers`. */
  VECTOR(slot_record) slots;   /* One for each pair, lane after lane. */
  VECTOR(probe_record) probes; /* Parallel to `conditions`. */
  VECTOR(edge) edges;
  VECTOR(hazard_record) hazards;
  candidate_list causes;
  uint64_t context_count;
} relation;

/* These two add the record if it is new. */
uint32_t relation_pair(relation *self, const template_pair *pair);
uint32_t relation_probe(relation *self, byte_view condition);

bool relation_has_edge(const relation *self, uint32_t from, way_out way);
void relation_add_edge(relation *self, uint32_t from, way_out way, uint32_t to);
void relation_set_context(relation *self, uint32_t pair, byte_view context);
/* Returns false, and adds nothing, if the pair has the same bytes already. */
bool relation_add_arrival(relation *self, uint32_t pair, byte_view arrival);

/* Push the hazard's causes first. */
uint32_t relation_add_hazard(relation *self, uint32_t pair, uint32_t goal, uint32_t formula,
                             uint32_t cause_count);
byte_view relation_formula_of(const relation *self, uint32_t hazard);
void relation_discard_hazards(relation *self); /* And the candidates. */

void probe_release_waiting(probe_record *probe);
void relation_free(relation *self);

static inline uint32_t slot_pair(const relation *self, uint32_t slot) {
  return slot % (uint32_t)self->pairs.count;
}

static inline uint32_t slot_lane(const relation *self, uint32_t slot) {
  return slot / (uint32_t)self->pairs.count;
}

static inline byte_view view_of(const bytes *buffer) {
  return (byte_view){buffer->items, buffer->count};
}

static inline bytes bytes_of(byte_view view) {
  return (bytes){memory_copy(view.data, view.size), view.size, view.size};
}

#endif

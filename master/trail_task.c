#include "master/trail_task.h"

typedef struct {
  bool is_needed;
  uint32_t node;
  uint64_t bits_to_end;
} ancestor;

typedef struct {
  uint64_t bits_to_end;
  trail_link link;
} measured_link;

typedef struct {
  const run *self;
  ancestor *ancestors; /* By hazard, up to the culprit. */
  move_list moves;
  VECTOR(measured_link) links;
} tracing;

static void mark_ancestors(const tracing *job) {
  const relation *known = &job->self->known;
  job->ancestors[job->self->culprit].is_needed = true;
  uint32_t next_node = 0;
  for (uint32_t hazard = job->self->culprit + 1; hazard-- > 0;) {
    if (!job->ancestors[hazard].is_needed)
      continue;
    job->ancestors[hazard].node = next_node++;
    const hazard_record *record = &known->hazards.items[hazard];
    for (uint32_t i = 0; i < record->cause_count; i++)
      job->ancestors[known->causes.items[record->first_cause + i].hazard].is_needed = true;
  }
}

static int shorter_first(const void *first, const void *second) {
  const measured_link *a = first, *b = second;
  if (a->bits_to_end != b->bits_to_end)
    return a->bits_to_end < b->bits_to_end ? -1 : 1;
  return (a->link.node < b->link.node) - (a->link.node > b->link.node);
}

static void measure_links(tracing *job, uint32_t hazard) {
  const relation *known = &job->self->known;
  const hazard_record *record = &known->hazards.items[hazard];
  pair_moves(job->self->posed, &known->pairs.items[record->pair].pair,
             !job->self->settings->no_leaps, &job->moves);
  job->links.count = 0;
  for (uint32_t i = 0; i < record->cause_count; i++) {
    const candidate cause = known->causes.items[record->first_cause + i];
    const way_out way = known->edges.items[cause.edge].way;
    const uint32_t bits = way.move < job->moves.count ? job->moves.items[way.move].fresh : 0;
    const ancestor *next = &job->ancestors[cause.hazard];
    VECTOR_PUSH(&job->links, (measured_link){next->bits_to_end + bits, {way, next->node}});
  }
  VECTOR_SORT(&job->links, shorter_first);
}

void trail_task_describe(const run *self, engine_task *work) {
  tracing job = {.self = self, .ancestors = memory_zeroed(self->culprit + 1, sizeof(ancestor))};
  mark_ancestors(&job);
  for (uint32_t hazard = 0; hazard <= self->culprit; hazard++) {
    if (!job.ancestors[hazard].is_needed)
      continue;
    measure_links(&job, hazard);
    job.ancestors[hazard].bits_to_end = job.links.count ? job.links.items[0].bits_to_end : 0;
  }
  for (uint32_t hazard = self->culprit + 1; hazard-- > 0;) {
    if (!job.ancestors[hazard].is_needed)
      continue;
    measure_links(&job, hazard);
    VECTOR_PUSH(&work->nodes,
                (trail_node){relation_formula_of(&self->known, hazard), (uint32_t)job.links.count});
    VECTOR_EACH (next, &job.links)
      VECTOR_PUSH(&work->links, next->link);
  }
  VECTOR_FREE(&job.links);
  VECTOR_FREE(&job.moves);
  free(job.ancestors);
}

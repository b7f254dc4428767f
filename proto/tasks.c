/* A task or an answer is a flat run of msgpack values. Lists are a count and then their items. */
#include "proto/tasks.h"

#include "core/symbolic/passes/goals.h"

void wire_put_pair(bytes *out, const template_pair *pair) {
  EACH_SIDE (which) {
    wire_put_uint(out, pair->states[which]);
    wire_put_uint(out, pair->buffered[which]);
  }
  wire_put_uint(out, pair->past_end);
  wire_put_uint(out, pair->phase);
}

template_pair wire_get_pair(wire_reader *in, const problem *posed) {
  template_pair pair;
  EACH_SIDE (which) {
    pair.states[which] = wire_get_u32(in);
    pair.buffered[which] = wire_get_u32(in);
  }
  pair.past_end = wire_get_u32(in);
  pair.phase = wire_get_u32(in);
  wire_require(in, pair_well_formed(posed, &pair));
  return pair;
}

void wire_put_way(bytes *out, way_out way) {
  wire_put_uint(out, way.move);
  wire_put_uint(out, way.exits[LEFT]);
  wire_put_uint(out, way.exits[RIGHT]);
}

way_out wire_get_way(wire_reader *in) {
  way_out way = {.move = wire_get_u32(in)};
  way.exits[LEFT] = wire_get_u32(in);
  way.exits[RIGHT] = wire_get_u32(in);
  return way;
}

static void put_hazard(bytes *out, goal_hazard hazard) {
  wire_put_uint(out, hazard.goal);
  wire_put_view(out, hazard.formula);
}

static goal_hazard get_hazard(wire_reader *in, const problem *posed) {
  const uint32_t goal = wire_get_below(in, goal_count(posed));
  return (goal_hazard){goal, wire_get_bytes(in)};
}

static void put_refine(bytes *out, const engine_task *work) {
  wire_put_uint(out, work->pair_number);
  wire_put_uint(out, work->known);
  wire_put_uint(out, work->unseen.count);
  VECTOR_EACH (hazard, &work->unseen)
    put_hazard(out, *hazard);
  wire_put_uint(out, work->candidates.count);
  VECTOR_EACH (candidate, &work->candidates) {
    put_hazard(out, candidate->after);
    wire_put_way(out, candidate->way);
  }
}

static void get_refine(wire_reader *in, const problem *posed, engine_task *work) {
  work->pair_number = wire_get_u32(in);
  work->known = wire_get_u32(in);
  WIRE_EACH_COUNTED (in)
    VECTOR_PUSH(&work->unseen, get_hazard(in, posed));
  WIRE_EACH_COUNTED (in) {
    const goal_hazard after = get_hazard(in, posed);
    VECTOR_PUSH(&work->candidates, (hazard_candidate){after, wire_get_way(in)});
  }
}

static void put_trail(bytes *out, const engine_task *work) {
  const trail_link *link = work->links.items;
  wire_put_uint(out, work->nodes.count);
  VECTOR_EACH (node, &work->nodes) {
    wire_put_view(out, node->formula);
    wire_put_uint(out, node->link_count);
    for (uint32_t i = 0; i < node->link_count; i++, link++) {
      wire_put_way(out, link->way);
      wire_put_uint(out, link->node);
    }
  }
}

static void get_trail(wire_reader *in, engine_task *work) {
  const uint32_t count = wire_get_u32(in);
  wire_require(in, count > 0);
  while (work->nodes.count < count && !in->failed) {
    trail_node node = {.formula = wire_get_bytes(in)};
    WIRE_EACH_COUNTED (in) {
      const way_out way = wire_get_way(in);
      VECTOR_PUSH(&work->links, (trail_link){way, wire_get_below(in, count)});
      wire_require(in, VECTOR_LAST(&work->links).node > work->nodes.count);
      node.link_count++;
    }
    VECTOR_PUSH(&work->nodes, node);
  }
}

void task_encode(bytes *out, const engine_task *work) {
  wire_put_uint(out, work->kind);
  wire_put_view(out, work->subject);
  if (task_is_for_pair(work->kind))
    wire_put_pair(out, &work->pair);
  if (work->kind == TASK_REACH) {
    wire_put_uint(out, work->trips);
    wire_put_uint(out, work->arrivals.count);
    VECTOR_EACH (arrival, &work->arrivals)
      wire_put_view(out, *arrival);
  } else if (work->kind == TASK_REFINE) {
    put_refine(out, work);
  } else if (work->kind == TASK_WITNESS) {
    put_trail(out, work);
  } else if (work->kind == TASK_HUNT) {
    wire_put_uint(out, work->seed);
  }
}

void task_decode(wire_reader *in, const problem *posed, engine_task *work) {
  work->kind = wire_get_below(in, TASK_KIND_COUNT);
  work->subject = wire_get_bytes(in);
  if (task_is_for_pair(work->kind))
    work->pair = wire_get_pair(in, posed);
  if (work->kind == TASK_REACH) {
    work->trips = wire_get_u32(in);
    WIRE_EACH_COUNTED (in)
      VECTOR_PUSH(&work->arrivals, wire_get_bytes(in));
    wire_require(in, work->arrivals.count > 0);
  } else if (work->kind == TASK_REFINE) {
    get_refine(in, posed, work);
  } else if (work->kind == TASK_WITNESS) {
    get_trail(in, work);
  } else if (work->kind == TASK_HUNT) {
    work->seed = wire_get_u32(in);
  }
}

static void put_successors(bytes *out, const task_answer *answer) {
  wire_put_uint(out, answer->successors.count);
  VECTOR_EACH (next, &answer->successors) {
    wire_put_way(out, next->way);
    wire_put_pair(out, &next->target);
    wire_put_view(out, next->arrival);
    wire_put_view(out, next->condition);
    wire_put_bool(out, next->is_likely);
  }
}

static void get_successors(wire_reader *in, const problem *posed, task_answer *answer) {
  WIRE_EACH_COUNTED (in) {
    found_successor next = {.way = wire_get_way(in)};
    next.target = wire_get_pair(in, posed);
    next.arrival = wire_get_bytes(in);
    next.condition = wire_get_bytes(in);
    next.is_likely = wire_get_bool(in);
    wire_require(in, next.arrival.size > 0);
    VECTOR_PUSH(&answer->successors, next);
  }
}

static void put_hazards(bytes *out, const task_answer *answer) {
  const uint32_t *cause = answer->causes.items;
  wire_put_uint(out, answer->hazards.count);
  VECTOR_EACH (found, &answer->hazards) {
    put_hazard(out, found->hazard);
    wire_put_bool(out, found->holds_initially);
    wire_put_uint(out, found->cause_count);
    for (uint32_t i = 0; i < found->cause_count; i++)
      wire_put_uint(out, *cause++);
  }
}

static void get_hazards(wire_reader *in, const problem *posed, task_answer *answer) {
  WIRE_EACH_COUNTED (in) {
    found_hazard found = {.hazard = get_hazard(in, posed)};
    found.holds_initially = wire_get_bool(in);
    found.cause_count = wire_get_u32(in);
    for (uint32_t i = 0; i < found.cause_count && !in->failed; i++)
      VECTOR_PUSH(&answer->causes, wire_get_u32(in));
    VECTOR_PUSH(&answer->hazards, found);
  }
}

static void put_witness(bytes *out, const witness *example) {
  wire_put_uint(out, example->input.bit_count);
  wire_put_bytes(out, example->input.data.items, example->input.data.count);
  VECTOR_EACH (value, &example->unknowns)
    wire_put_number(out, value);
}

static void get_witness(wire_reader *in, const problem *posed, witness *example) {
  const uint64_t bit_count = wire_get_u32(in);
  const byte_view data = wire_get_bytes(in);
  if (!wire_require(in, data.size == (bit_count + 7) / 8) ||
      !wire_require(in,
                    bit_count % 8 == 0 || !(uint8_t)(data.data[data.size - 1] << bit_count % 8)))
    return;
  bytes_append(&example->input.data, data.data, data.size);
  example->input.bit_count = bit_count;
  value_list_append_zeros(&example->unknowns, posed->unknown_widths.count);
  for (size_t i = 0; i < example->unknowns.count; i++) {
    wire_get_number(in, &example->unknowns.items[i]);
    wire_require(in,
                 mpz_sizeinbase(&example->unknowns.items[i], 2) <= posed->unknown_widths.items[i]);
  }
}

void answer_encode(bytes *out, task_kind kind, const task_answer *answer) {
  wire_put_bool(out, answer->affirmative);
  if (!answer->affirmative)
    return;
  if (kind == TASK_START || kind == TASK_REACH)
    wire_put_view(out, answer->context);
  if (kind == TASK_REACH)
    put_successors(out, answer);
  else if (kind == TASK_REFINE)
    put_hazards(out, answer);
  else if (kind == TASK_WITNESS || kind == TASK_HUNT)
    put_witness(out, &answer->example);
}

void answer_decode(wire_reader *in, const problem *posed, task_kind kind, task_answer *answer) {
  answer->affirmative = wire_get_bool(in);
  if (!answer->affirmative)
    return;
  if (kind == TASK_START || kind == TASK_REACH) {
    answer->context = wire_get_bytes(in);
    wire_require(in, answer->context.size > 0);
  }
  if (kind == TASK_REACH)
    get_successors(in, posed, answer);
  else if (kind == TASK_REFINE)
    get_hazards(in, posed, answer);
  else if (kind == TASK_WITNESS || kind == TASK_HUNT)
    get_witness(in, posed, &answer->example);
}

void task_free(engine_task *work) {
  VECTOR_FREE(&work->arrivals);
  VECTOR_FREE(&work->unseen);
  VECTOR_FREE(&work->candidates);
  VECTOR_FREE(&work->nodes);
  VECTOR_FREE(&work->links);
}

void answer_free(task_answer *answer) {
  VECTOR_FREE(&answer->successors);
  VECTOR_FREE(&answer->hazards);
  VECTOR_FREE(&answer->causes);
  witness_free(&answer->example);
}

/* Certificates and checkpoints hold digests of this encoding, so a change to it makes old files
 * look as if they were made for other parsers. */
#include "proto/problem_codec.h"

#include "proto/expr_codec.h"

#include <string.h>
#include <xxhash.h>

enum { AUTOMATON_ITEMS = 7, STATE_ITEMS = 4, PROBLEM_ITEMS = 12 };

static void add_automaton_roots(expr_writer *writer, const automaton *parser) {
  VECTOR_EACH (stored, &parser->variables)
    expr_writer_add(writer, stored->initial);
  VECTOR_EACH (at, &parser->states) {
    VECTOR_EACH (change, &at->updates)
      expr_writer_add(writer, change->value);
    VECTOR_EACH (way, &at->transitions)
      expr_writer_add(writer, way->guard);
  }
}

static void put_state(bytes *out, const expr_writer *writer, const state *at) {
  wire_put_array(out, STATE_ITEMS);
  wire_put_uint(out, at->need);
  wire_put_uint(out, at->consume);
  wire_put_array(out, at->updates.count);
  VECTOR_EACH (change, &at->updates) {
    wire_put_array(out, 2);
    wire_put_uint(out, change->variable);
    expr_writer_put(writer, out, change->value);
  }
  wire_put_array(out, at->transitions.count);
  VECTOR_EACH (way, &at->transitions) {
    wire_put_array(out, 2);
    expr_writer_put_optional(writer, out, way->guard);
    wire_put_uint(out, way->target);
  }
}

static void put_automaton(bytes *out, const automaton *parser) {
  expr_writer writer = {.pool = &parser->exprs};
  add_automaton_roots(&writer, parser);
  wire_put_array(out, AUTOMATON_ITEMS);
  wire_put_bool(out, parser->whole_bytes);
  wire_put_bool(out, parser->reads_zeros_past_end);
  wire_put_uint(out, parser->start);
  expr_writer_put_pool(&writer, out);
  wire_put_array(out, parser->cells.count);
  VECTOR_EACH (fixed, &parser->cells)
    wire_put_uint(out, fixed->width);
  wire_put_array(out, parser->variables.count);
  VECTOR_EACH (stored, &parser->variables)
    expr_writer_put(&writer, out, stored->initial);
  wire_put_array(out, parser->states.count);
  VECTOR_EACH (at, &parser->states)
    put_state(out, &writer, at);
  expr_writer_free(&writer);
}

static void put_indexes(bytes *out, const index_list *indexes) {
  wire_put_array(out, indexes->count);
  VECTOR_EACH (index, indexes)
    wire_put_uint(out, *index);
}

static void put_formulas(bytes *out, const problem *task) {
  const expr optional[] = {task->filters[LEFT], task->filters[RIGHT], task->assumption};
  expr_writer writer = {.pool = &task->exprs};
  for (size_t i = 0; i < COUNT_OF(optional); i++)
    expr_writer_add(&writer, optional[i]);
  VECTOR_EACH (required, &task->requirements)
    expr_writer_add(&writer, required->holds);
  expr_writer_put_pool(&writer, out);
  for (size_t i = 0; i < COUNT_OF(optional); i++)
    expr_writer_put_optional(&writer, out, optional[i]);
  wire_put_array(out, task->requirements.count);
  VECTOR_EACH (required, &task->requirements)
    expr_writer_put(&writer, out, required->holds);
  expr_writer_free(&writer);
}

void problem_encode(bytes *out, const problem *task) {
  wire_put_array(out, PROBLEM_ITEMS);
  EACH_SIDE (which) {
    put_automaton(out, &task->parsers[which]);
    put_indexes(out, &task->unknown_of_cell[which]);
  }
  put_indexes(out, &task->unknown_widths);
  wire_put_uint(out, task->accepts);
  wire_put_bool(out, task->padded);
  put_formulas(out, task);
}

static void get_state(wire_reader *in, automaton *parser) {
  state at = {.name = ""};
  wire_expect_array(in, STATE_ITEMS);
  at.need = wire_get_u32(in);
  at.consume = wire_get_u32(in);
  WIRE_EACH_ITEM (in) {
    wire_expect_array(in, 2);
    const uint32_t target = wire_get_u32(in);
    VECTOR_PUSH(&at.updates, (update){target, expr_get(in, &parser->exprs)});
  }
  WIRE_EACH_ITEM (in) {
    wire_expect_array(in, 2);
    const expr guard = expr_get_optional(in, &parser->exprs);
    VECTOR_PUSH(&at.transitions, (transition){.guard = guard, .target = wire_get_u32(in)});
  }
  VECTOR_PUSH(&parser->states, at);
}

static void get_variable(wire_reader *in, automaton *parser) {
  const expr initial = expr_get(in, &parser->exprs);
  if (in->failed)
    return;
  const uint32_t width = expr_width(&parser->exprs, initial);
  VECTOR_PUSH(&parser->variables, (variable){.name = "", .width = width, .initial = initial});
}

static void get_automaton(wire_reader *in, automaton *parser) {
  parser->file = parser->short_packet_error = "";
  wire_expect_array(in, AUTOMATON_ITEMS);
  parser->whole_bytes = wire_get_bool(in);
  parser->reads_zeros_past_end = wire_get_bool(in);
  parser->start = wire_get_u32(in);
  expr_get_pool(in, &parser->exprs);
  WIRE_EACH_ITEM (in)
    VECTOR_PUSH(&parser->cells, (cell){.name = "", .width = wire_get_u32(in)});
  WIRE_EACH_ITEM (in)
    get_variable(in, parser);
  WIRE_EACH_ITEM (in)
    get_state(in, parser);
}

static void get_indexes(wire_reader *in, index_list *indexes) {
  WIRE_EACH_ITEM (in)
    VECTOR_PUSH(indexes, wire_get_u32(in));
}

static void get_formulas(wire_reader *in, problem *task) {
  expr_get_pool(in, &task->exprs);
  EACH_SIDE (which)
    task->filters[which] = expr_get_optional(in, &task->exprs);
  task->assumption = expr_get_optional(in, &task->exprs);
  WIRE_EACH_ITEM (in)
    VECTOR_PUSH(&task->requirements,
                (requirement){"", expr_get(in, &task->exprs), {NO_INDEX, NO_INDEX}});
}

bool problem_decode(wire_reader *in, problem *task) {
  *task = problem_empty();
  wire_expect_array(in, PROBLEM_ITEMS);
  EACH_SIDE (which) {
    get_automaton(in, &task->parsers[which]);
    get_indexes(in, &task->unknown_of_cell[which]);
  }
  get_indexes(in, &task->unknown_widths);
  task->accepts = wire_get_below(in, ACCEPTS_ANY + 1);
  task->padded = wire_get_bool(in);
  get_formulas(in, task);
  if (!in->failed && wire_require(in, problem_well_formed(task)))
    return true;
  problem_free(task);
  return false;
}

digest digest_of(const void *data, size_t size) {
  XXH128_canonical_t hash;
  XXH128_canonicalFromHash(&hash, XXH3_128bits(data, size));
  digest result;
  _Static_assert(sizeof result.bytes == sizeof hash.digest, "a digest is an XXH128 hash");
  memcpy(result.bytes, hash.digest, sizeof result.bytes);
  return result;
}

static digest digest_and_free(bytes *encoded) {
  const digest result = digest_of(encoded->items, encoded->count);
  VECTOR_FREE(encoded);
  return result;
}

digest problem_digest(const problem *task) {
  bytes encoded = {0};
  problem_encode(&encoded, task);
  return digest_and_free(&encoded);
}

digest automaton_digest(const automaton *parser) {
  bytes encoded = {0};
  put_automaton(&encoded, parser);
  return digest_and_free(&encoded);
}

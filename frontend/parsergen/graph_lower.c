/* From a parse graph to an automaton. Header n starts at state n. One of fixed size is that state
 * alone. For any other, that state only looks at the length and picks a state for the size. A
 * counter's limit is tested on the way to a header, because a header past it is not consumed. */
#include "core/base/bits.h"
#include "frontend/parsergen/graph.h"
#include "frontend/parsergen/parsergen.h"
#include "frontend/parsergen/ternary.h"

typedef struct {
  const parse_graph *graph;
  automaton *parser;
  expr_pool *pool;
  size_t expansion; /* Transitions and updates so far. */
  diagnostics *log;
} lowering;

static const char *name_of(const lowering *l, const lexeme *name) {
  return arena_copy_prefix(&l->parser->names, name->text, name->length);
}

static expr bits_of(const lowering *l, const graph_field *read) {
  return expr_leaf(l->pool, EXPR_PACKET, LEFT, read->offset, read->width);
}

static expr value_of(const lowering *l, uint32_t number) {
  return expr_leaf(l->pool, EXPR_VARIABLE, LEFT, number, l->parser->variables.items[number].width);
}

static uint32_t add_variable(const lowering *l, const char *name, position where, uint32_t width) {
  VECTOR_PUSH(&l->parser->variables,
              (variable){name, where, width, expr_number(l->pool, width, 0)});
  return (uint32_t)(l->parser->variables.count - 1);
}

/* Counter n is variable n. */
static void add_counters(const lowering *l) {
  for (uint32_t number = 0; number < l->graph->limits.count; number++) {
    const char *name = interner_string(&l->graph->counter_names, number);
    add_variable(l, arena_format(&l->parser->names, "count of %s", name), NO_POSITION,
                 bits_to_hold(l->graph->limits.items[number]));
  }
}

/* Makes `value` the new value of a new field. Returns the field's own expression. */
static expr record(const lowering *l, field named, expr value, state *at) {
  const uint32_t number = add_variable(l, named.name, named.where, expr_width(l->pool, value));
  VECTOR_PUSH(&at->updates, (update){number, value});
  named.value = value_of(l, number);
  named.length = NO_EXPR;
  if (named.kind == FIELD_VALIDITY)
    named.valid = named.value;
  VECTOR_PUSH(&l->parser->fields, named);
  return named.value;
}

static void record_fields(const lowering *l, const graph_header *header, state *at) {
  arena *names = &l->parser->names;
  const field validity = {.name = arena_format(names, "%s.isValid()", at->name),
                          .where = at->where,
                          .kind = FIELD_VALIDITY,
                          .is_output = true};
  const expr valid = record(l, validity, expr_number(l->pool, 1, 1), at);
  VECTOR_EACH (read, &header->fields) {
    if (read->is_pseudo || !read->width)
      continue;
    const field named = {.name = arena_format(names, "%s.%s", at->name, name_of(l, &read->name)),
                         .where = read->name.where,
                         .kind = FIELD_BITS,
                         .is_output = read->is_extracted,
                         .valid = valid};
    record(l, named, bits_of(l, read), at);
  }
}

static void branch_on(const lowering *l, const graph_field *read, state *at) {
  VECTOR_PUSH(&at->keys, (branch_key){name_of(l, &read->name), bits_of(l, read)});
  if (read->offset + read->width > at->need)
    at->need = read->offset + read->width;
}

static expr key_guard(const lowering *l, const graph_header *header, const graph_key *key) {
  expr guard = NO_EXPR;
  mpz_t value, mask;
  mpz_inits(value, mask, NULL);
  uint32_t below = 0;
  for (size_t i = header->map_fields.count; i-- > 0;) {
    const graph_field *read = &header->fields.items[header->map_fields.items[i]];
    mpz_fdiv_q_2exp(value, key->value, below);
    mpz_fdiv_q_2exp(mask, key->mask, below);
    mpz_fdiv_r_2exp(mask, mask, read->width);
    guard = ternary_both(l->pool, ternary_match(l->pool, read->offset + read->width, value, mask),
                         guard);
    below += read->width;
  }
  mpz_clears(value, mask, NULL);
  return guard;
}

/* `own_count` is the count of the source header, itself included. */
static void add_key(const lowering *l, const graph_header *header, const graph_key *key,
                    expr own_count, state *at) {
  const graph_header *target = &l->graph->headers.items[key->target];
  const expr guard = key_guard(l, header, key);
  if (graph_is_counted(l->graph, target)) {
    const expr count =
        target->counter == header->counter ? own_count : value_of(l, target->counter);
    const expr limit =
        expr_number(l->pool, expr_width(l->pool, count), l->graph->limits.items[target->counter]);
    const expr is_full = expr_binary(l->pool, EXPR_EQ, count, limit);
    VECTOR_PUSH(&at->transitions, (transition){ternary_both(l->pool, guard, is_full), STATE_REJECT,
                                               key->text.where, "overflow", NULL});
  }
  VECTOR_PUSH(&at->transitions, (transition){guard, key->target, key->text.where, NULL, NULL});
}

static bool has_default(const state *at) {
  return at->transitions.count && VECTOR_LAST(&at->transitions).guard == NO_EXPR;
}

/* The state that consumes a header, but for its size. */
static state consuming_state(const lowering *l, const graph_header *header) {
  state at = {.name = name_of(l, &header->name), .where = header->name.where};
  record_fields(l, header, &at);
  expr count = NO_EXPR;
  if (graph_is_counted(l->graph, header)) {
    count = value_of(l, header->counter);
    count =
        expr_binary(l->pool, EXPR_ADD, count, expr_number(l->pool, expr_width(l->pool, count), 1));
    VECTOR_PUSH(&at.updates, (update){header->counter, count});
  }
  VECTOR_EACH (number, &header->map_fields)
    branch_on(l, &header->fields.items[*number], &at);
  for (size_t i = 0; i < header->keys.count && !has_default(&at); i++)
    add_key(l, header, &header->keys.items[i], count, &at);
  if (!has_default(&at))
    VECTOR_PUSH(&at.transitions, (transition){NO_EXPR, STATE_ACCEPT, at.where, NULL,
                                              header->map_fields.count ? "nomatch" : NULL});
  return at;
}

static state with_size(const state *model, uint32_t bits) {
  state sized = {.name = model->name,
                 .where = model->where,
                 .need = model->need > bits ? model->need : bits,
                 .consume = bits};
  VECTOR_EACH (change, &model->updates)
    VECTOR_PUSH(&sized.updates, *change);
  VECTOR_EACH (way, &model->transitions)
    VECTOR_PUSH(&sized.transitions, *way);
  VECTOR_EACH (key, &model->keys)
    VECTOR_PUSH(&sized.keys, *key);
  return sized;
}

static bool charge(lowering *l, const state *model, size_t copies) {
  l->expansion += copies * (model->transitions.count + model->updates.count + model->keys.count);
  return l->expansion <= PARSERGEN_MAX_TRANSITIONS ||
         diagnostics_fail(l->log, model->where,
                          "the graph expands to more than %d transitions and fields",
                          PARSERGEN_MAX_TRANSITIONS);
}

static state choose_size(const lowering *l, const graph_header *header, const state *model,
                         const graph_size_list *sizes) {
  state at = {.name = model->name, .where = model->where};
  interner shown = {0};
  VECTOR_EACH (factor, &header->length)
    if (factor->field != NO_INDEX &&
        interner_add(&shown, &factor->field, sizeof factor->field) == at.keys.count)
      branch_on(l, &header->fields.items[factor->field], &at);
  interner_free(&shown);
  VECTOR_EACH (size, sizes) {
    const uint32_t target = (uint32_t)l->parser->states.count;
    VECTOR_PUSH(&at.transitions,
                (transition){size->guard, target, header->length_where, NULL, NULL});
    VECTOR_PUSH(&l->parser->states, with_size(model, size->bits));
    VECTOR_LAST(&l->parser->states).is_continuation = true;
  }
  VECTOR_PUSH(&at.transitions,
              (transition){NO_EXPR, STATE_REJECT, header->length_where, "badlen", NULL});
  return at;
}

static bool lower_header(lowering *l, uint32_t number) {
  const graph_header *header = &l->graph->headers.items[number];
  state model = consuming_state(l, header);
  graph_size_list sizes = {0};
  const bool fits = (!header->has_variable_size || graph_sizes(header, l->pool, &sizes, l->log)) &&
                    charge(l, &model, sizes.count + 1);
  if (fits) {
    const state first = header->has_variable_size ? choose_size(l, header, &model, &sizes)
                                                  : with_size(&model, header->fixed_bits);
    l->parser->states.items[number] = first;
  }
  automaton_free_state(&model);
  VECTOR_FREE(&sizes);
  return fits;
}

/* No transition leads into the first header, so a limit of 0 on it needs a state of its own. */
static void refuse_every_packet(const lowering *l) {
  state at = {.name = l->parser->states.items[0].name, .where = l->parser->states.items[0].where};
  VECTOR_PUSH(&at.transitions, (transition){NO_EXPR, STATE_REJECT, at.where, "overflow", NULL});
  l->parser->start = (uint32_t)l->parser->states.count;
  VECTOR_PUSH(&l->parser->states, at);
}

bool graph_lower(const parse_graph *graph, automaton *parser, diagnostics *log) {
  lowering l = {.graph = graph, .parser = parser, .pool = &parser->exprs, .log = log};
  add_counters(&l);
  for (size_t number = 0; number < graph->headers.count; number++)
    VECTOR_PUSH(&parser->states, (state){0});
  for (uint32_t number = 0; number < graph->headers.count; number++)
    if (!lower_header(&l, number))
      return false;
  const uint32_t first_counter = graph->headers.items[0].counter;
  if (first_counter != NO_INDEX && graph->limits.items[first_counter] == 0)
    refuse_every_packet(&l);
  return true;
}

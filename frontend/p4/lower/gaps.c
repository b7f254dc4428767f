/* Follows the results of what is not modelled through the automaton, bit by bit and along its
 * transitions, one cause at a time. A bit is tainted if it may depend on that cause. */
#include "frontend/p4/lower/lowering.h"

typedef struct {
  uint32_t variable;
  mpz_t bits;
} taint;

typedef VECTOR(taint) taint_list;

typedef struct {
  p4_lowering *self;
  const automaton *parser;
  const index_list *cell_origins;
  const p4_cell *cause;
  taint_list *on_entry; /* For each state, and last for accepting. */
  bool *was_reached, *is_pending;
  index_list pending;
  expr_walk walk;
  taint_list of_node;      /* Parallel to walk.order; only `bits` is used. */
  mpz_srcptr *of_variable; /* While a state is visited; NULL where it is clean. */
  mpz_t scratch;
} tracing;

static bool same_cause(const p4_cell *first, const p4_cell *second) {
  return first->cause && first->where.file == second->where.file &&
         first->where.line == second->where.line && first->where.column == second->where.column;
}

static void set_all(mpz_ptr bits, uint32_t width) {
  mpz_set_si(bits, -1);
  mpz_fdiv_r_2exp(bits, bits, width);
}

static mpz_srcptr taint_of(const tracing *t, expr id) {
  return t->of_node.items[expr_walk_place(&t->walk, id)].bits;
}

static void taint_operator(tracing *t, const expr_node *node, mpz_ptr bits) {
  mpz_srcptr operands[3] = {NULL, NULL, NULL};
  const bool is_choice = node->op == EXPR_ITE;
  for (unsigned i = 0; i < expr_arity(node->op); i++) {
    operands[i] = taint_of(t, node->operands[i]);
    mpz_ior(bits, bits, operands[i]);
  }
  if (node->op == EXPR_CONCAT || node->op == EXPR_SLICE)
    expr_apply(node, expr_width(&t->parser->exprs, node->operands[0]), operands, bits);
  else if (is_choice ? mpz_sgn(taint_of(t, node->operands[0]))
                     : node->op > EXPR_XOR && mpz_sgn(bits))
    set_all(bits, node->width);
}

static mpz_srcptr trace_expr(tracing *t, expr root) {
  const size_t known = t->walk.order.count;
  expr_walk_add(&t->walk, &t->parser->exprs, root);
  for (size_t place = known; place < t->walk.order.count; place++) {
    if (place == t->of_node.count) {
      VECTOR_PUSH(&t->of_node, (taint){0});
      mpz_init(VECTOR_LAST(&t->of_node).bits);
    }
    const expr_node *node = expr_at(&t->parser->exprs, t->walk.order.items[place]);
    mpz_ptr bits = t->of_node.items[place].bits;
    mpz_set_ui(bits, 0);
    if (node->op == EXPR_VARIABLE && t->of_variable[node->index])
      mpz_set(bits, t->of_variable[node->index]);
    else if (node->op == EXPR_CELL && node->index < t->cell_origins->count &&
             same_cause(&t->self->cells.items[t->cell_origins->items[node->index]], t->cause))
      set_all(bits, node->width);
    else if (expr_arity(node->op))
      taint_operator(t, node, bits);
  }
  t->self->terms->work += (t->walk.order.count - known) / 8;
  return taint_of(t, root);
}

static bool is_tainted(tracing *t, expr root) {
  return root != NO_EXPR && mpz_sgn(trace_expr(t, root));
}

static void add_taint(taint_list *list, uint32_t number, mpz_srcptr bits) {
  VECTOR_PUSH(list, (taint){.variable = number});
  mpz_init_set(VECTOR_LAST(list).bits, bits);
}

static void free_taints(taint_list *list) {
  VECTOR_EACH (one, list)
    mpz_clear(one->bits);
  VECTOR_FREE(list);
}

/* Returns whether the list grew. */
static bool merge(tracing *t, taint_list *list, const taint *added) {
  t->self->terms->work += 1 + list->count / 32;
  VECTOR_EACH (one, list)
    if (one->variable == added->variable) {
      mpz_ior(t->scratch, one->bits, added->bits);
      mpz_swap(t->scratch, one->bits);
      return mpz_cmp(t->scratch, one->bits) != 0;
    }
  add_taint(list, added->variable, added->bits);
  return true;
}

static void flow_to(tracing *t, uint32_t target, const taint_list *taints) {
  const uint32_t count = (uint32_t)t->parser->states.count;
  if (target == STATE_REJECT)
    return;
  target = target == STATE_ACCEPT ? count : target;
  bool grew = !t->was_reached[target];
  t->was_reached[target] = true;
  VECTOR_EACH (one, taints)
    grew |= merge(t, &t->on_entry[target], one);
  if (grew && target < count && !t->is_pending[target]) {
    t->is_pending[target] = true;
    VECTOR_PUSH(&t->pending, target);
  }
}

static void show_variables(tracing *t, const taint_list *taints) {
  expr_walk_restart(&t->walk);
  VECTOR_EACH (one, taints)
    t->of_variable[one->variable] = one->bits;
}

static bool visit(tracing *t, uint32_t number) {
  const state *at = &t->parser->states.items[number];
  taint_list after = {0};
  show_variables(t, &t->on_entry[number]);
  bool is_clean = true;
  VECTOR_EACH (way, &at->transitions)
    is_clean = is_clean && !is_tainted(t, way->guard);
  VECTOR_EACH (change, &at->updates)
    if (is_tainted(t, change->value))
      add_taint(&after, change->variable, taint_of(t, change->value));
  VECTOR_EACH (change, &at->updates)
    t->of_variable[change->variable] = NULL;
  VECTOR_EACH (one, &t->on_entry[number]) {
    if (t->of_variable[one->variable])
      add_taint(&after, one->variable, one->bits);
    t->of_variable[one->variable] = NULL;
  }
  VECTOR_EACH (way, &at->transitions)
    flow_to(t, way->target, &after);
  free_taints(&after);
  return is_clean ||
         diagnostics_fail(t->self->context.log, t->cause->where,
                          "%s is not modelled, and the state '%s' branches on its result",
                          t->cause->cause, at->name);
}

/* The field then reads a cell of its own, and nothing else. */
static void open_gap(tracing *t, field *named, uint32_t parser, p4_notes *notes) {
  automaton *out = &t->self->out;
  const uint32_t width = expr_width(&out->exprs, named->value), number = (uint32_t)out->cells.count;
  VECTOR_PUSH(&out->cells, (cell){.name = arena_format(&out->names, "unmodelled %s", named->name),
                                  .width = width});
  named->value = expr_leaf(&out->exprs, EXPR_CELL, LEFT, number, width);
  VECTOR_PUSH(&notes->gaps, (p4_gap){parser, number, named->name,
                                     arena_format(&out->names, "%s", t->cause->cause),
                                     p4_keep_position(t->self, t->cause->where)});
}

static bool trace_cause(tracing *t, uint32_t parser, p4_notes *notes) {
  const size_t count = t->parser->states.count;
  bool is_clean = true;
  flow_to(t, t->parser->start, &(taint_list){0});
  while (is_clean && t->pending.count) {
    const uint32_t number = VECTOR_POP(&t->pending);
    t->is_pending[number] = false;
    is_clean = p4_spend(&t->self->context, 1, t->cause->where) && visit(t, number);
  }
  show_variables(t, &t->on_entry[count]);
  VECTOR_EACH (named, &t->self->out.fields)
    if (is_clean && (is_tainted(t, named->value) || is_tainted(t, named->valid) ||
                     is_tainted(t, named->length)))
      open_gap(t, named, parser, notes);
  VECTOR_EACH (one, &t->on_entry[count])
    t->of_variable[one->variable] = NULL;
  for (size_t number = 0; number <= count; number++) {
    free_taints(&t->on_entry[number]);
    t->was_reached[number] = false;
  }
  return is_clean;
}

bool p4_find_gaps(p4_lowering *self, const index_list *cell_origins, uint32_t parser,
                  p4_notes *notes) {
  const size_t count = self->out.states.count + 1;
  tracing t = {.self = self,
               .parser = &self->out,
               .cell_origins = cell_origins,
               .on_entry = memory_zeroed(count, sizeof(taint_list)),
               .was_reached = memory_zeroed(count, sizeof(bool)),
               .is_pending = memory_zeroed(count, sizeof(bool)),
               .of_variable = memory_zeroed(self->out.variables.count, sizeof(mpz_srcptr))};
  mpz_init(t.scratch);
  bool is_clean = true;
  VECTOR_EACH (made, &self->cells)
    if (is_clean && made->cause && !(t.cause && same_cause(made, t.cause))) {
      t.cause = made;
      is_clean = trace_cause(&t, parser, notes);
    }
  mpz_clear(t.scratch);
  free(t.on_entry);
  free(t.was_reached);
  free(t.is_pending);
  free(t.of_variable);
  VECTOR_FREE(&t.pending);
  free_taints(&t.of_node);
  expr_walk_free(&t.walk);
  return is_clean;
}

#include "core/model/smtlib.h"

#include "core/base/interner.h"

#include <inttypes.h>

enum { WIDEST_INLINE_CONSTANT = 64 };

typedef struct {
  uint32_t height;
  expr id;
} binding;

typedef VECTOR(binding) binding_list;

typedef struct {
  uint32_t height;
  bool is_open; /* It reads an EXPR_BOUND that nothing within it binds. */
} shape;

typedef struct {
  FILE *out;
  const expr_pool *pool;
  const expr_walk *walk;
  shape *shapes; /* Parallel to walk->order. */
  expr_walk body;
} printer;

static const char *operator_name(expr_op op, bool on_booleans) {
  static const char *const boolean_names[EXPR_OP_COUNT] = {
      [EXPR_NOT] = "not", [EXPR_AND] = "and", [EXPR_OR] = "or", [EXPR_XOR] = "xor"};
  static const char *const names[EXPR_OP_COUNT] = {
      [EXPR_NOT] = "bvnot",     [EXPR_AND] = "bvand",   [EXPR_OR] = "bvor",
      [EXPR_XOR] = "bvxor",     [EXPR_ADD] = "bvadd",   [EXPR_SUB] = "bvsub",
      [EXPR_MUL] = "bvmul",     [EXPR_UDIV] = "bvudiv", [EXPR_UREM] = "bvurem",
      [EXPR_SHL] = "bvshl",     [EXPR_LSHR] = "bvlshr", [EXPR_ASHR] = "bvashr",
      [EXPR_EQ] = "=",          [EXPR_ULT] = "bvult",   [EXPR_SLT] = "bvslt",
      [EXPR_CONCAT] = "concat", [EXPR_ITE] = "ite"};
  return on_booleans && boolean_names[op] ? boolean_names[op] : names[op];
}

bool smtlib_yields_boolean(const expr_node *node) {
  const expr_op op = node->op;
  return node->width == 1 && ((op >= EXPR_NOT && op <= EXPR_XOR) ||
                              (op >= EXPR_EQ && op <= EXPR_SLT) || op >= EXPR_ITE);
}

bool smtlib_takes_boolean(const expr_pool *pool, const expr_node *node, unsigned operand) {
  if (expr_width(pool, node->operands[operand]) != 1 || node->op == EXPR_ULT ||
      node->op == EXPR_SLT)
    return false;
  return node->op == EXPR_ITE || smtlib_yields_boolean(node);
}

bool smtlib_survey(expr_walk *walk, const expr_pool *pool, expr formula) {
  expr_walk_restart(walk);
  expr_walk_add(walk, pool, formula);
  VECTOR_EACH (id, &walk->order)
    if (expr_at(pool, *id)->op == EXPR_FORALL)
      return true;
  return false;
}

static const shape *shape_of(const printer *print, expr id) {
  return &print->shapes[expr_walk_place(print->walk, id)];
}

/* Height 0 is for what is written out wherever it is used. */
static void find_shapes(const printer *print) {
  for (size_t place = 0; place < print->walk->order.count; place++) {
    const expr_node *node = expr_at(print->pool, print->walk->order.items[place]);
    shape found = {node->op == EXPR_CONSTANT && node->width > WIDEST_INLINE_CONSTANT,
                   node->op == EXPR_BOUND};
    for (unsigned i = 0; i < expr_arity(node->op); i++) {
      const shape *below = shape_of(print, node->operands[i]);
      if (below->height >= found.height)
        found.height = below->height + 1;
      found.is_open |= below->is_open && node->op != EXPR_FORALL;
    }
    print->shapes[place] = found;
  }
}

static void print_leaf(const printer *print, expr id) {
  const expr_node *node = expr_at(print->pool, id);
  if (node->op == EXPR_CONSTANT) {
    fputs("(_ bv", print->out);
    mpz_out_str(print->out, 10, expr_value(print->pool, id));
    fprintf(print->out, " %" PRIu32 ")", node->width);
  } else if (node->op == EXPR_BOUND) {
    fprintf(print->out, "b%" PRIu32 "_%" PRIu32, node->index, node->width);
  } else {
    fprintf(print->out, "v%" PRIu32, node->index);
  }
}

static void print_use(const printer *print, expr id, bool as_boolean) {
  const bool converts = as_boolean != smtlib_yields_boolean(expr_at(print->pool, id));
  if (converts)
    fputs(as_boolean ? "(= " : "(ite ", print->out);
  if (shape_of(print, id)->height)
    fprintf(print->out, "t%" PRIu32, expr_walk_place(print->walk, id));
  else
    print_leaf(print, id);
  if (converts)
    fputs(as_boolean ? " #b1)" : " #b1 #b0)", print->out);
}

/* Prints each symbol of one kind once, with its sort, after `opening`. */
static void print_symbols(const printer *print, const index_list *nodes, expr_op kind,
                          const char *opening, const char *between) {
  interner seen = {0};
  VECTOR_EACH (id, nodes) {
    const expr_node *node = expr_at(print->pool, *id);
    const uint32_t key[] = {node->index, node->width};
    const size_t known = seen.keys.count;
    if (node->op != kind || interner_add(&seen, key, sizeof key) < known)
      continue;
    fputs(opening, print->out);
    print_leaf(print, *id);
    fprintf(print->out, "%s(_ BitVec %" PRIu32 "))\n", between, node->width);
  }
  interner_free(&seen);
}

static void print_application(const printer *print, expr id) {
  const expr_node *node = expr_at(print->pool, id);
  if (!expr_arity(node->op)) {
    print_leaf(print, id);
    return;
  }
  if (node->op == EXPR_SLICE)
    fprintf(print->out, "((_ extract %" PRIu32 " %" PRIu32 ")", node->index + node->width - 1,
            node->index);
  else
    fprintf(print->out, "(%s", operator_name(node->op, smtlib_yields_boolean(node)));
  for (unsigned i = 0; i < expr_arity(node->op); i++) {
    fputc(' ', print->out);
    print_use(print, node->operands[i], smtlib_takes_boolean(print->pool, node, i));
  }
  fputc(')', print->out);
}

static int compare_bindings(const void *first, const void *second) {
  const binding *one = first, *other = second;
  if (one->height != other->height)
    return one->height < other->height ? -1 : 1;
  return (one->id > other->id) - (one->id < other->id);
}

static binding_list bindings_of(const printer *print, const index_list *nodes, bool closed,
                                bool open) {
  binding_list bindings = {0};
  VECTOR_EACH (id, nodes) {
    const shape *form = shape_of(print, *id);
    if (form->height && (form->is_open ? open : closed))
      VECTOR_PUSH(&bindings, (binding){form->height, *id});
  }
  VECTOR_SORT(&bindings, compare_bindings);
  return bindings;
}

static void print_quantifier(printer *print, expr body);

/* One `let` for each height. Frees the bindings. */
static void print_scope(printer *print, binding_list bindings, expr root) {
  size_t depth = 0;
  for (size_t i = 0; i < bindings.count; i++) {
    const binding *next = &bindings.items[i];
    if (!i || next[-1].height != next->height)
      fputs(depth++ ? ") (let (" : "(let (", print->out);
    fprintf(print->out, "(t%" PRIu32 " ", expr_walk_place(print->walk, next->id));
    if (expr_at(print->pool, next->id)->op == EXPR_FORALL)
      print_quantifier(print, expr_at(print->pool, next->id)->operands[0]);
    else
      print_application(print, next->id);
    fputs(")\n", print->out);
  }
  if (depth)
    fputs(") ", print->out);
  print_use(print, root, true);
  while (depth--)
    fputc(')', print->out);
  VECTOR_FREE(&bindings);
}

/* A quantifier is closed, so the scope that this one opens holds no other. */
static void print_quantifier(printer *print, expr body) {
  if (!shape_of(print, body)->is_open) {
    print_use(print, body, true);
    return;
  }
  smtlib_survey(&print->body, print->pool, body);
  fputs("(forall (", print->out);
  print_symbols(print, &print->body.order, EXPR_BOUND, "(", " ");
  fputs(") ", print->out);
  print_scope(print, bindings_of(print, &print->body.order, false, true), body);
  fputc(')', print->out);
}

void smtlib_assert(FILE *out, const expr_pool *pool, const expr_walk *walk) {
  printer print = {out, pool, walk, memory_zeroed(walk->order.count, sizeof(shape)), {.round = 0}};
  find_shapes(&print);
  const expr formula = VECTOR_LAST(&walk->order);
  const bool is_open = shape_of(&print, formula)->is_open;
  print_symbols(&print, &walk->order, EXPR_VARIABLE, "(declare-fun ", " () ");
  if (is_open)
    print_symbols(&print, &walk->order, EXPR_BOUND, "(declare-fun ", " () ");
  fputs("(assert ", out);
  print_scope(&print, bindings_of(&print, &walk->order, true, is_open), formula);
  fputs(")\n", out);
  expr_walk_free(&print.body);
  free(print.shapes);
}

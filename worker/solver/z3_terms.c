/* Z3 reports an error by returning NULL, and crashes if it is given one. So every result passes
 * through `hold`, and every use is checked. */
#include "worker/solver/z3_terms.h"

#include "core/base/interner.h"
#include "core/model/smtlib.h"

#include <inttypes.h>

typedef Z3_ast (*binary_maker)(Z3_context, Z3_ast, Z3_ast);

static Z3_ast hold(z3_terms *terms, Z3_ast term) {
  if (term) {
    Z3_inc_ref(terms->context, term);
    VECTOR_PUSH(&terms->held, term);
  }
  return term;
}

static Z3_sort vector_sort(z3_terms *terms, uint32_t width) {
  Z3_sort sort = Z3_mk_bv_sort(terms->context, width);
  return sort && hold(terms, Z3_sort_to_ast(terms->context, sort)) ? sort : NULL;
}

static Z3_ast make_bit(z3_terms *terms, unsigned value) {
  Z3_sort sort = vector_sort(terms, 1);
  return sort ? hold(terms, Z3_mk_unsigned_int(terms->context, value, sort)) : NULL;
}

static Z3_ast term_of(const z3_terms *terms, expr id) {
  return terms->of_node.items[expr_walk_place(&terms->walk, id)];
}

static Z3_ast use(z3_terms *terms, expr id, bool as_boolean) {
  Z3_ast term = term_of(terms, id);
  if (as_boolean == smtlib_yields_boolean(expr_at(terms->pool, id)))
    return term;
  Z3_ast one = make_bit(terms, 1), zero = make_bit(terms, 0);
  if (!one || !zero)
    return NULL;
  return hold(terms, as_boolean ? Z3_mk_eq(terms->context, term, one)
                                : Z3_mk_ite(terms->context, term, one, zero));
}

static Z3_ast make_constant(const z3_terms *terms, mpz_srcptr value, Z3_sort sort) {
  if (mpz_fits_ulong_p(value))
    return Z3_mk_unsigned_int64(terms->context, mpz_get_ui(value), sort);
  char *digits = memory_zeroed(mpz_sizeinbase(value, 10) + 2, 1);
  Z3_ast constant = Z3_mk_numeral(terms->context, mpz_get_str(digits, 10, value), sort);
  free(digits);
  return constant;
}

static Z3_ast make_leaf(z3_terms *terms, expr id) {
  const expr_node *node = expr_at(terms->pool, id);
  Z3_sort sort = vector_sort(terms, node->width);
  if (!sort)
    return NULL;
  if (node->op == EXPR_CONSTANT)
    return make_constant(terms, expr_value(terms->pool, id), sort);
  char name[sizeof "v4294967295"];
  snprintf(name, sizeof name, "%c%" PRIu32, node->op == EXPR_BOUND ? 'b' : 'v', node->index);
  Z3_symbol symbol = Z3_mk_string_symbol(terms->context, name);
  return symbol ? Z3_mk_const(terms->context, symbol, sort) : NULL;
}

static Z3_ast make_forall(z3_terms *terms, expr body, Z3_ast body_term) {
  VECTOR(Z3_app) bound = {0};
  interner seen = {0};
  smtlib_survey(&terms->body, terms->pool, body);
  VECTOR_EACH (id, &terms->body.order) {
    const expr_node *node = expr_at(terms->pool, *id);
    const uint32_t key[] = {node->index, node->width};
    if (node->op == EXPR_BOUND && interner_add(&seen, key, sizeof key) == bound.count)
      VECTOR_PUSH(&bound, Z3_to_app(terms->context, term_of(terms, *id)));
  }
  if (bound.count)
    body_term = Z3_mk_forall_const(terms->context, 0, (unsigned)bound.count, bound.items, 0, NULL,
                                   body_term);
  interner_free(&seen);
  VECTOR_FREE(&bound);
  return body_term;
}

static Z3_ast make_application(Z3_context z3, const expr_node *node, const Z3_ast of[3]) {
  static const binary_maker makers[EXPR_OP_COUNT] = {
      [EXPR_AND] = Z3_mk_bvand,   [EXPR_OR] = Z3_mk_bvor,     [EXPR_XOR] = Z3_mk_bvxor,
      [EXPR_ADD] = Z3_mk_bvadd,   [EXPR_SUB] = Z3_mk_bvsub,   [EXPR_MUL] = Z3_mk_bvmul,
      [EXPR_UDIV] = Z3_mk_bvudiv, [EXPR_UREM] = Z3_mk_bvurem, [EXPR_SHL] = Z3_mk_bvshl,
      [EXPR_LSHR] = Z3_mk_bvlshr, [EXPR_ASHR] = Z3_mk_bvashr, [EXPR_EQ] = Z3_mk_eq,
      [EXPR_ULT] = Z3_mk_bvult,   [EXPR_SLT] = Z3_mk_bvslt,   [EXPR_CONCAT] = Z3_mk_concat};
  const bool is_boolean = smtlib_yields_boolean(node);
  switch (node->op) {
  case EXPR_NOT: return is_boolean ? Z3_mk_not(z3, of[0]) : Z3_mk_bvnot(z3, of[0]);
  case EXPR_SLICE: return Z3_mk_extract(z3, node->index + node->width - 1, node->index, of[0]);
  case EXPR_ITE: return Z3_mk_ite(z3, of[0], of[1], of[2]);
  default: break;
  }
  if (is_boolean && (node->op == EXPR_AND || node->op == EXPR_OR))
    return (node->op == EXPR_AND ? Z3_mk_and : Z3_mk_or)(z3, 2, of);
  return (is_boolean && node->op == EXPR_XOR ? Z3_mk_xor : makers[node->op])(z3, of[0], of[1]);
}

static Z3_ast make_node(z3_terms *terms, expr id) {
  const expr_node *node = expr_at(terms->pool, id);
  terms->is_too_wide = node->width > Z3_TERMS_MAX_WIDTH;
  if (terms->is_too_wide)
    return NULL;
  if (!expr_arity(node->op))
    return make_leaf(terms, id);
  Z3_ast operands[3] = {0};
  for (unsigned i = 0; i < expr_arity(node->op); i++) {
    operands[i] = use(terms, node->operands[i], smtlib_takes_boolean(terms->pool, node, i));
    if (!operands[i])
      return NULL;
  }
  return node->op == EXPR_FORALL ? make_forall(terms, node->operands[0], operands[0])
                                 : make_application(terms->context, node, operands);
}

Z3_ast z3_terms_build(z3_terms *terms, const expr_pool *pool, expr formula) {
  terms->pool = pool;
  terms->is_quantified = smtlib_survey(&terms->walk, pool, formula);
  VECTOR_EACH (id, &terms->walk.order) {
    Z3_ast term = hold(terms, make_node(terms, *id));
    if (!term)
      return NULL;
    VECTOR_PUSH(&terms->of_node, term);
  }
  return use(terms, formula, true);
}

static bool read_value(z3_terms *terms, Z3_model model, Z3_ast symbol, mpz_ptr value) {
  Z3_ast numeral = NULL;
  if (!Z3_model_eval(terms->context, model, symbol, true, &numeral) || !hold(terms, numeral))
    return false;
  const char *digits = Z3_get_numeral_string(terms->context, numeral);
  return digits && mpz_set_str(value, digits, 10) == 0;
}

bool z3_terms_read_model(z3_terms *terms, Z3_model model, value_list *values) {
  VECTOR_EACH (id, &terms->walk.order) {
    const expr_node *node = expr_at(terms->pool, *id);
    if (node->op == EXPR_VARIABLE && node->index < values->count &&
        !read_value(terms, model, term_of(terms, *id), &values->items[node->index]))
      return false;
  }
  return true;
}

void z3_terms_release(z3_terms *terms) {
  while (terms->held.count)
    Z3_dec_ref(terms->context, VECTOR_POP(&terms->held));
  terms->of_node.count = 0;
}

void z3_terms_free(z3_terms *terms) {
  expr_walk_free(&terms->walk);
  expr_walk_free(&terms->body);
  VECTOR_FREE(&terms->of_node);
  VECTOR_FREE(&terms->held);
  *terms = (z3_terms){0};
}

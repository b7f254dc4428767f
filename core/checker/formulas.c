#include "core/checker/formulas.h"

/* Past these a rule is not applied, so that a small certificate cannot ask for much memory. */
enum { WIDEST_FOLDED = 1024, MOST_PIECES = 256 };

/* Some bits of a node. */
typedef struct {
  expr whole;
  uint32_t lowest, width;
} piece;

typedef struct {
  piece items[MOST_PIECES];
  size_t count;
} piece_list;

static expr share(formulas *made, expr_node node) {
  const expr id = interner_add(&made->known, &node, sizeof node);
  return id < made->pool.nodes.count ? id : expr_append(&made->pool, node);
}

expr formula_constant(formulas *made, uint32_t width, mpz_srcptr value) {
  bytes key = {0};
  bytes_append(&key, (const uint32_t[]){EXPR_CONSTANT, width}, 2 * sizeof(uint32_t));
  bytes_append(&key, mpz_limbs_read(value), mpz_size(value) * sizeof(mp_limb_t));
  const expr id = interner_add(&made->known, key.items, key.count);
  VECTOR_FREE(&key);
  return id < made->pool.nodes.count ? id : expr_constant(&made->pool, width, value);
}

expr formula_number(formulas *made, uint32_t width, mp_limb_t value) {
  mpz_t view;
  return formula_constant(made, width, mpz_roinit_n(view, &value, 1));
}

bool formula_is(const formulas *made, expr id, bool truth) {
  const expr_node *node = expr_at(&made->pool, id);
  return node->op == EXPR_CONSTANT && node->width == 1 &&
         mpz_sgn(expr_value(&made->pool, id)) == truth;
}

/* Each rule gives NO_EXPR where it does not apply. */
static expr drop_truth_value(const formulas *made, const expr_node *node) {
  if (node->op != EXPR_AND && node->op != EXPR_OR)
    return NO_EXPR;
  const bool neutral = node->op == EXPR_AND;
  for (unsigned i = 0; i < 2; i++) {
    if (formula_is(made, node->operands[i], neutral))
      return node->operands[1 - i];
    if (formula_is(made, node->operands[i], !neutral))
      return node->operands[i];
  }
  return NO_EXPR;
}

static expr fold_constants(formulas *made, const expr_node *node) {
  if (!expr_arity(node->op) || node->op == EXPR_FORALL || node->width > WIDEST_FOLDED)
    return NO_EXPR;
  mpz_srcptr values[3] = {0};
  for (unsigned i = 0; i < expr_arity(node->op); i++) {
    if (expr_at(&made->pool, node->operands[i])->op != EXPR_CONSTANT)
      return NO_EXPR;
    values[i] = expr_value(&made->pool, node->operands[i]);
  }
  mpz_t value;
  mpz_init(value);
  expr_apply(node, expr_width(&made->pool, node->operands[0]), values, value);
  const expr folded = formula_constant(made, node->width, value);
  mpz_clear(value);
  return folded;
}

static expr choose_branch(const formulas *made, const expr operands[3]) {
  if (formula_is(made, operands[0], true) || operands[1] == operands[2])
    return operands[1];
  return formula_is(made, operands[0], false) ? operands[2] : NO_EXPR;
}

/* Lists the bits, highest first, as pieces of nodes that are neither slices nor concatenations. */
static bool cut(const formulas *made, piece wanted, piece_list *pieces) {
  piece_list pending;
  pending.items[0] = wanted;
  pending.count = 1;
  pieces->count = 0;
  while (pending.count && pending.count + pieces->count < MOST_PIECES) {
    const piece next = VECTOR_POP(&pending);
    const expr_node *node = expr_at(&made->pool, next.whole);
    if (node->op == EXPR_SLICE) {
      pending.items[pending.count++] =
          (piece){node->operands[0], next.lowest + node->index, next.width};
    } else if (node->op == EXPR_CONCAT) {
      const uint32_t seam = expr_width(&made->pool, node->operands[1]);
      const uint32_t end = next.lowest + next.width;
      const uint32_t middle = seam < next.lowest ? next.lowest : seam > end ? end : seam;
      if (next.lowest < middle)
        pending.items[pending.count++] =
            (piece){node->operands[1], next.lowest, middle - next.lowest};
      if (middle < end)
        pending.items[pending.count++] = (piece){node->operands[0], middle - seam, end - middle};
    } else {
      pieces->items[pieces->count++] = next;
    }
  }
  return !pending.count;
}

static expr fold_or_share(formulas *made, expr_node node) {
  const expr folded = fold_constants(made, &node);
  return folded == NO_EXPR ? share(made, node) : folded;
}

static expr piece_formula(formulas *made, piece part) {
  if (part.width == expr_width(&made->pool, part.whole))
    return part.whole;
  return fold_or_share(made, (expr_node){EXPR_SLICE, LEFT, part.width, part.lowest, {part.whole}});
}

static expr slice_by_pieces(formulas *made, const expr_node *node) {
  piece_list pieces;
  if (!cut(made, (piece){node->operands[0], node->index, node->width}, &pieces))
    return NO_EXPR;
  expr joined = NO_EXPR;
  for (size_t i = 0; i < pieces.count; i++)
    joined = formula_concat(made, joined, piece_formula(made, pieces.items[i]));
  return joined;
}

static expr equal_atoms(formulas *made, expr one, expr other) {
  if (one == other)
    return formula_number(made, 1, true);
  return fold_or_share(
      made,
      (expr_node){EXPR_EQ, LEFT, 1, 0, {one < other ? one : other, one < other ? other : one}});
}

/* Two vectors are equal when each piece of one equals the same bits of the other. */
static expr equal_by_pieces(formulas *made, const expr operands[2]) {
  if (operands[0] == operands[1])
    return formula_number(made, 1, true);
  piece_list pieces[2];
  for (unsigned i = 0; i < 2; i++)
    if (!cut(made, (piece){operands[i], 0, expr_width(&made->pool, operands[i])}, &pieces[i]))
      return NO_EXPR;
  expr all = formula_number(made, 1, true);
  while (pieces[0].count && pieces[1].count) {
    piece *lowest[] = {&VECTOR_LAST(&pieces[0]), &VECTOR_LAST(&pieces[1])};
    const uint32_t width = lowest[lowest[1]->width < lowest[0]->width]->width;
    expr taken[2];
    for (unsigned i = 0; i < 2; i++) {
      taken[i] = piece_formula(made, (piece){lowest[i]->whole, lowest[i]->lowest, width});
      lowest[i]->lowest += width;
      lowest[i]->width -= width;
      pieces[i].count -= !lowest[i]->width;
    }
    all = formula_binary(made, EXPR_AND, all, equal_atoms(made, taken[0], taken[1]));
  }
  return all;
}

static expr rewrite(formulas *made, const expr_node *node) {
  switch (node->op) {
  case EXPR_ITE: return choose_branch(made, node->operands);
  case EXPR_SLICE: return slice_by_pieces(made, node);
  case EXPR_EQ: return equal_by_pieces(made, node->operands);
  default: return NO_EXPR;
  }
}

expr formula_make(formulas *made, expr_node node) {
  expr result = drop_truth_value(made, &node);
  if (result == NO_EXPR && made->is_literal)
    return share(made, node);
  if (result == NO_EXPR)
    result = rewrite(made, &node);
  return result == NO_EXPR ? fold_or_share(made, node) : result;
}

expr formula_not(formulas *made, expr truth) {
  return formula_make(made, (expr_node){EXPR_NOT, LEFT, 1, 0, {truth}});
}

expr formula_binary(formulas *made, expr_op op, expr first, expr second) {
  return formula_make(made, (expr_node){op, LEFT, 1, 0, {first, second}});
}

expr formula_concat(formulas *made, expr high, expr low) {
  if (high == NO_EXPR)
    return low;
  const uint32_t width = expr_width(&made->pool, high) + expr_width(&made->pool, low);
  return formula_make(made, (expr_node){EXPR_CONCAT, LEFT, width, 0, {high, low}});
}

expr formula_slice(formulas *made, expr whole, uint32_t lowest, uint32_t width) {
  if (width == expr_width(&made->pool, whole))
    return whole;
  return formula_make(made, (expr_node){EXPR_SLICE, LEFT, width, lowest, {whole}});
}

void formulas_clear(formulas *made) {
  expr_pool_free(&made->pool);
  interner_free(&made->known);
}

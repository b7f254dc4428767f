#include "core/checker/scene.h"

#include "core/checker/pairs.h"

/* False for a cell that is zero. EXPR_PACKET counts from `origin`. */
static bool place_of(const scene *view, leaf_part part, uint64_t origin, place *where) {
  const expr_node *leaf = &part.leaf;
  if (leaf->op == EXPR_CELL) {
    const uint32_t unknown = view->task->unknown_of_cell[leaf->owner].items[leaf->index];
    *where = place_at(SPACE_UNKNOWNS, unknown, part.offset, part.width);
    return unknown != NO_INDEX;
  }
  *where = leaf->op == EXPR_PACKET
               ? place_at(SPACE_WINDOW, 0, origin + leaf->index + part.offset, part.width)
               : place_at(leaf->owner == LEFT ? SPACE_LEFT : SPACE_RIGHT, leaf->index, part.offset,
                          part.width);
  return true;
}

static expr read_old(scene *view, leaf_part part, uint64_t origin) {
  place where;
  const uint64_t first = origin + part.leaf.index + part.offset;
  const bool reaches_zeros = part.leaf.op == EXPR_PACKET && first + part.width > view->first_zero;
  if (!place_of(view, part, origin, &where) || (reaches_zeros && first >= view->first_zero))
    return formula_number(&view->made, part.width, 0);
  if (!reaches_zeros)
    return valuation_read(&view->bits, where);
  where.width = (uint32_t)(view->first_zero - first);
  const expr zeros = formula_number(&view->made, part.width - where.width, 0);
  return formula_concat(&view->made, valuation_read(&view->bits, where), zeros);
}

static expr read_before(void *view, leaf_part part) {
  return read_old(view, part, 0);
}

static expr read_during(void *context, leaf_part part) {
  const scene_side *half = context;
  const template_pair *pair = &half->whole->pair;
  part.leaf.owner = half->which;
  return read_old(half->whole, part, pair_window(pair) - pair->buffered[half->which]);
}

static expr read_after(void *context, leaf_part part) {
  scene *view = context;
  scene_side *half = &view->sides[part.leaf.owner];
  if (part.leaf.op != EXPR_VARIABLE || half->new_values[part.leaf.index] == NO_EXPR)
    return read_old(view, part, view->new_window);
  const expr value = translate(&half->during, half->new_values[part.leaf.index]);
  return formula_slice(&view->made, value, part.leaf.width - part.offset - part.width, part.width);
}

void scene_open(scene *view, const problem *task, bool is_literal) {
  *view = (scene){.task = task,
                  .made = {.is_literal = is_literal},
                  .bits = {.made = &view->made},
                  .before = {.made = &view->made, .read = read_before, .context = view},
                  .after = {.made = &view->made, .read = read_after, .context = view}};
  EACH_SIDE (which) {
    scene_side *half = &view->sides[which];
    *half = (scene_side){view,
                         which,
                         {.made = &view->made, .read = read_during, .context = half},
                         memory_zeroed(task->parsers[which].variables.count, sizeof(expr)),
                         {0}};
    for (size_t i = 0; i < task->parsers[which].variables.count; i++)
      half->new_values[i] = NO_EXPR;
  }
}

void scene_close(scene *view) {
  EACH_SIDE (which) {
    translation_free(&view->sides[which].during);
    free(view->sides[which].new_values);
    VECTOR_FREE(&view->sides[which].changed);
  }
  translation_free(&view->before);
  translation_free(&view->after);
  valuation_clear(&view->bits);
  formulas_clear(&view->made);
}

void scene_enter(scene *view, const template_pair *pair, const expr_pool *pool) {
  formulas_clear(&view->made);
  valuation_clear(&view->bits);
  translation_restart(&view->before, pool);
  view->pair = *pair;
  view->first_zero = view->end_of_read = pair_window(pair);
}

/* Where nothing has read `target` yet, `value` included, "target == value" holds of exactly the
 * valuations in which its bits are those of `value`. */
static bool define(scene *view, expr target, expr value) {
  leaf_part part;
  place where;
  if (!leaf_part_of(view->before.pool, target, &part) || !place_of(view, part, 0, &where) ||
      !valuation_is_untouched(&view->bits, where))
    return false;
  const expr formula = translate(&view->before, value);
  if (!valuation_is_untouched(&view->bits, where))
    return false;
  valuation_define(&view->bits, where, formula);
  return true;
}

expr scene_assume(scene *view, expr conjunct) {
  const expr_node *node = expr_at(view->before.pool, conjunct);
  const expr *sides = node->operands;
  if (node->op == EXPR_EQ && !view->made.is_literal &&
      (define(view, sides[0], sides[1]) || define(view, sides[1], sides[0])))
    return formula_number(&view->made, 1, true);
  return translate(&view->before, conjunct);
}

static void assign(scene_side *half, update change) {
  half->new_values[change.variable] = change.value;
  VECTOR_PUSH(&half->changed, change.variable);
}

void scene_move(scene *view, move step, const bool fires[2]) {
  view->first_zero = (uint64_t)pair_window(&view->pair) + step.bits;
  view->end_of_read = view->first_zero + step.zeros;
  EACH_SIDE (which) {
    scene_side *half = &view->sides[which];
    const automaton *parser = &view->task->parsers[which];
    while (half->changed.count)
      half->new_values[VECTOR_POP(&half->changed)] = NO_EXPR;
    if (fires[which])
      VECTOR_EACH (change, &parser->states.items[view->pair.states[which]].updates)
        assign(half, *change);
    translation_restart(&half->during, &parser->exprs);
  }
}

void scene_initialise(scene *view) {
  scene_move(view, (move){0}, (const bool[]){false, false});
  EACH_SIDE (which) {
    const automaton *parser = &view->task->parsers[which];
    for (uint32_t i = 0; i < parser->variables.count; i++)
      assign(&view->sides[which], (update){i, parser->variables.items[i].initial});
  }
}

void scene_arrive(scene *view, uint32_t window, const expr_pool *pool) {
  view->new_window = view->end_of_read - window;
  translation_restart(&view->after, pool);
}

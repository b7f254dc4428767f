#include "core/model/problem.h"

static expr owned_leaf(void *owner, expr_pool *to, const expr_node *leaf) {
  return expr_leaf(to, leaf->op, *(const side *)owner, leaf->index, leaf->width);
}

expr problem_import(problem *task, side owner, expr in_parser, expr_walk *scratch) {
  return expr_copy(&task->exprs, &task->parsers[owner].exprs, in_parser, scratch, owned_leaf,
                   &owner);
}

static bool node_allowed(const problem *task, const expr_node *node) {
  const automaton *parser = &task->parsers[node->owner];
  if (node->op == EXPR_VARIABLE)
    return node->index < parser->variables.count &&
           parser->variables.items[node->index].width == node->width;
  if (node->op == EXPR_CELL)
    return node->index < parser->cells.count &&
           parser->cells.items[node->index].width == node->width;
  return node->op != EXPR_PACKET && node->op != EXPR_BOUND && node->op != EXPR_FORALL;
}

static bool is_formula(const problem *task, expr id) {
  return id < task->exprs.nodes.count && expr_width(&task->exprs, id) == 1;
}

static bool side_well_formed(const problem *task, side which) {
  const automaton *parser = &task->parsers[which];
  if (!automaton_well_formed(parser) || task->unknown_of_cell[which].count != parser->cells.count)
    return false;
  for (size_t i = 0; i < parser->cells.count; i++) {
    const uint32_t unknown = task->unknown_of_cell[which].items[i];
    if (unknown != NO_INDEX &&
        (unknown >= task->unknown_widths.count ||
         task->unknown_widths.items[unknown] != parser->cells.items[i].width))
      return false;
  }
  return task->filters[which] == NO_EXPR || is_formula(task, task->filters[which]);
}

bool problem_well_formed(const problem *task) {
  VECTOR_EACH (node, &task->exprs.nodes)
    if (!node_allowed(task, node))
      return false;
  VECTOR_EACH (required, &task->requirements)
    if (!is_formula(task, required->holds))
      return false;
  VECTOR_EACH (width, &task->unknown_widths)
    if (!*width || *width > EXPR_MAX_WIDTH)
      return false;
  return side_well_formed(task, LEFT) && side_well_formed(task, RIGHT) &&
         task->accepts <= ACCEPTS_ANY &&
         (task->assumption == NO_EXPR || is_formula(task, task->assumption));
}

void problem_free(problem *task) {
  EACH_SIDE (which) {
    automaton_free(&task->parsers[which]);
    VECTOR_FREE(&task->unknown_of_cell[which]);
    VECTOR_FREE(&task->not_compared[which]);
  }
  VECTOR_FREE(&task->requirements);
  VECTOR_FREE(&task->unknown_widths);
  expr_pool_free(&task->exprs);
  arena_free(&task->names);
  *task = problem_empty();
}

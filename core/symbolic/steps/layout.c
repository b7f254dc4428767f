#include "core/symbolic/steps/layout.h"

typedef struct {
  uint32_t width, turn;
  source_origin origin;
} seat;

typedef VECTOR(seat) seat_list;

static int seat_compare(const void *first, const void *second) {
  const seat *a = first, *b = second;
  if (a->width != b->width)
    return a->width < b->width ? -1 : 1;
  if (a->turn != b->turn)
    return a->turn < b->turn ? -1 : 1;
  return (a->origin.owner > b->origin.owner) - (a->origin.owner < b->origin.owner);
}

/* A variable's turn is its place among that side's variables of its width. */
static void append_seats(seat_list *all, const automaton *parser, side owner) {
  seat_list own = {0};
  for (uint32_t i = 0; i < parser->variables.count; i++)
    VECTOR_PUSH(&own, (seat){parser->variables.items[i].width, i, {owner, i}});
  VECTOR_SORT(&own, seat_compare);
  for (size_t i = 0; i < own.count; i++) {
    seat *next = &own.items[i];
    next->turn = i && next[-1].width == next->width ? next[-1].turn + 1 : 0;
    VECTOR_PUSH(all, *next);
  }
  VECTOR_FREE(&own);
}

static void add_unknowns(layout *sources, const problem *task) {
  sources->first_unknown = (uint32_t)sources->widths.count;
  VECTOR_EACH (width, &task->unknown_widths) {
    VECTOR_PUSH(&sources->widths, *width);
    VECTOR_PUSH(&sources->origins, (source_origin){LEFT, NO_INDEX});
  }
  EACH_SIDE (owner) {
    for (uint32_t i = 0; i < task->unknown_of_cell[owner].count; i++) {
      const uint32_t unknown = task->unknown_of_cell[owner].items[i];
      if (unknown != NO_INDEX)
        sources->origins.items[sources->first_unknown + unknown] = (source_origin){owner, i};
    }
  }
}

void layout_init(layout *sources, const problem *task) {
  *sources = (layout){0};
  seat_list seats = {0};
  EACH_SIDE (owner) {
    append_seats(&seats, &task->parsers[owner], owner);
    VECTOR_RESERVE(&sources->source_of_variable[owner], task->parsers[owner].variables.count);
    sources->source_of_variable[owner].count = task->parsers[owner].variables.count;
  }
  VECTOR_SORT(&seats, seat_compare);
  VECTOR_EACH (next, &seats) {
    sources->source_of_variable[next->origin.owner].items[next->origin.index] =
        (uint32_t)sources->widths.count;
    VECTOR_PUSH(&sources->widths, next->width);
    VECTOR_PUSH(&sources->origins, next->origin);
  }
  VECTOR_FREE(&seats);
  add_unknowns(sources, task);
}

void layout_free(layout *sources) {
  VECTOR_FREE(&sources->widths);
  VECTOR_FREE(&sources->origins);
  EACH_SIDE (owner)
    VECTOR_FREE(&sources->source_of_variable[owner]);
}

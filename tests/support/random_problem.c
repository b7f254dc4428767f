#include "tests/support/random_problem.h"

#include "tests/support/handmade.h"

enum { VARIABLES = 2, VARIABLE_BITS = 2, MOST_STATES = 4, MOST_NEED = 3, IDLE_ROUNDS = 3 };

static expr random_leaf(dice *source, expr_pool *pool, const index_list *leaves, uint32_t width) {
  if (!leaves->count || dice_one_in(source, 5))
    return expr_number(pool, width, dice_word(source) >> dice_below(source, 64));
  const expr leaf = leaves->items[dice_below(source, leaves->count)];
  const uint32_t available = expr_width(pool, leaf);
  if (available > width)
    return expr_slice(pool, leaf, dice_below(source, available - width + 1), width);
  return expr_resize(pool, leaf, width, dice_one_in(source, 4));
}

expr random_expr(dice *source, expr_pool *pool, const index_list *leaves, uint32_t width,
                 unsigned depth) {
  if (depth == 0 || dice_one_in(source, 4))
    return random_leaf(source, pool, leaves, width);
  const expr_op op = EXPR_NOT + dice_below(source, EXPR_ITE - EXPR_NOT + 1);
  const bool compares = op == EXPR_EQ || op == EXPR_ULT || op == EXPR_SLT;
  uint32_t widths[2] = {width, width};
  if (op == EXPR_CONCAT && width == 1)
    return random_leaf(source, pool, leaves, width);
  if (op == EXPR_CONCAT) {
    widths[0] = 1 + dice_below(source, width - 1);
    widths[1] = width - widths[0];
  } else if (compares || op == EXPR_SLICE) {
    widths[0] = widths[1] = width + dice_below(source, 3);
    if (compares && leaves->count && dice_one_in(source, 2))
      widths[0] = widths[1] = expr_width(pool, leaves->items[dice_below(source, leaves->count)]);
  }
  const expr first = random_expr(source, pool, leaves, widths[0], depth - 1);
  if (op == EXPR_NOT)
    return expr_not(pool, first);
  if (op == EXPR_SLICE)
    return expr_slice(pool, first, dice_below(source, widths[0] - width + 1), width);
  const expr second = random_expr(source, pool, leaves, widths[1], depth - 1);
  if (op == EXPR_ITE)
    return expr_ite(pool, random_expr(source, pool, leaves, 1, depth - 1), first, second);
  return expr_resize(pool, expr_binary(pool, op, first, second), width, false);
}

typedef enum { WHOLE, EARLY_BIT_SAVED, SKIPS_LATE, CUT_COUNT } cut;

typedef struct {
  automaton *parser;
  uint32_t state_count, next_state;
  expr variables[VARIABLES], saved_bit;
} builder;

static expr add_variable(automaton *parser, const char *name, uint32_t width, bool is_unspecified) {
  const expr leaf = handmade_header(parser, name, width);
  if (!is_unspecified) {
    parser->cells.count--;
    VECTOR_LAST(&parser->variables).initial = expr_number(&parser->exprs, width, 0);
  }
  return leaf;
}

static expr random_guard(dice *source, expr_pool *pool, const index_list *leaves) {
  if (dice_one_in(source, 4))
    return random_expr(source, pool, leaves, 1, 2);
  const uint32_t width = dice_one_in(source, 3) ? 2 : 1;
  const expr key = random_expr(source, pool, leaves, width, dice_one_in(source, 3));
  return handmade_equals(pool, key, dice_word(source));
}

static uint32_t random_target(dice *source, const builder *job) {
  const uint32_t choice = dice_below(source, job->state_count + 3);
  if (choice < job->state_count)
    return 2 * choice;
  return choice == job->state_count ? STATE_REJECT : STATE_ACCEPT;
}

/* Adds the updates to the open state, and chooses its guard and targets. */
static void add_behaviour(dice *source, const builder *job, expr bits, uint32_t targets[2],
                          expr *guard) {
  expr_pool *pool = &job->parser->exprs;
  expr choices[] = {job->variables[0], job->variables[1], bits, bits, bits};
  const index_list leaves = {choices, bits == NO_EXPR ? VARIABLES : COUNT_OF(choices), 0};
  for (unsigned i = 0; i < VARIABLES; i++)
    if (dice_one_in(source, 2))
      handmade_update(job->parser, job->variables[i],
                      random_expr(source, pool, &leaves, VARIABLE_BITS, dice_below(source, 3)));
  *guard = random_guard(source, pool, &leaves);
  /* One way mostly leads on, or few parsers would accept anything. */
  const unsigned onward = dice_below(source, 2);
  targets[onward] = dice_one_in(source, 8) ? random_target(source, job) : job->next_state;
  targets[!onward] = random_target(source, job);
}

/* Every state of the design becomes two, of which the second may be unused. */
static void add_state(dice *source, const builder *job, cut style) {
  automaton *parser = job->parser;
  const uint32_t second_half = (uint32_t)parser->states.count + 1;
  const uint32_t need = dice_one_in(source, 12) ? 0 : 1 + dice_below(source, MOST_NEED);
  const uint32_t consume = dice_one_in(source, 4) ? dice_below(source, need + 1) : need;
  style = consume == 0 || (need < 2 && style == EARLY_BIT_SAVED) ? WHOLE : style;
  expr bits = need ? handmade_bits(parser, 0, need) : NO_EXPR, guard;
  if (style == EARLY_BIT_SAVED) {
    handmade_state(parser, "early", 1, 1);
    handmade_update(parser, job->saved_bit, handmade_bits(parser, 0, 1));
    handmade_goto(parser, NO_EXPR, second_half);
    handmade_state(parser, "rest", need - 1, consume - 1);
    bits = expr_binary(&parser->exprs, EXPR_CONCAT, job->saved_bit,
                       handmade_bits(parser, 0, need - 1));
  } else {
    handmade_state(parser, "state", need, style == WHOLE ? consume : 0);
  }
  uint32_t targets[2];
  add_behaviour(source, job, bits, targets, &guard);
  if (style == SKIPS_LATE) {
    handmade_update(parser, job->saved_bit, guard);
    handmade_goto(parser, NO_EXPR, second_half);
    handmade_state(parser, "skip", consume, consume);
    guard = job->saved_bit;
  }
  handmade_goto(parser, guard, targets[0]);
  handmade_goto(parser, NO_EXPR, targets[1]);
  if (style == WHOLE) {
    handmade_state(parser, "unused", 1, 1);
    handmade_goto(parser, NO_EXPR, STATE_REJECT);
  }
}

static void build_parser(automaton *parser, dice design, dice *chance, bool has_fault) {
  builder job = {.parser = parser, .state_count = 1 + dice_below(&design, MOST_STATES)};
  job.variables[0] = add_variable(parser, "a", VARIABLE_BITS, dice_one_in(&design, 2));
  job.variables[1] = add_variable(parser, "b", VARIABLE_BITS, false);
  job.saved_bit = add_variable(parser, "saved", 1, false);
  const uint32_t faulty_state = has_fault ? dice_below(chance, job.state_count) : NO_INDEX;
  for (uint32_t number = 0; number < job.state_count; number++) {
    dice own = {.seed = dice_word(&design),
                .loaded_roll = number == faulty_state ? 1 + dice_below(chance, 24) : 0};
    job.next_state = number + 1 < job.state_count ? 2 * (number + 1) : STATE_ACCEPT;
    add_state(&own, &job, dice_below(chance, CUT_COUNT));
  }
  automaton_finish(parser, IDLE_ROUNDS, "timeout");
}

static void link_cells(problem *task, dice *chance) {
  const uint32_t initial = dice_below(chance, 4);
  task->initial = initial > INITIAL_ZERO ? INITIAL_SAME : initial;
  EACH_SIDE (which) {
    if (!task->parsers[which].cells.count)
      continue;
    if (task->initial == INITIAL_ANY ||
        (task->initial == INITIAL_SAME && !task->unknown_widths.count))
      VECTOR_PUSH(&task->unknown_widths, VARIABLE_BITS);
    VECTOR_PUSH(&task->unknown_of_cell[which], task->initial == INITIAL_ZERO
                                                   ? NO_INDEX
                                                   : (uint32_t)task->unknown_widths.count - 1);
  }
}

static void add_property(problem *task, dice *chance) {
  expr fields[2][VARIABLES];
  expr_walk scratch = {0};
  EACH_SIDE (which)
    for (unsigned i = 0; i < VARIABLES; i++)
      fields[which][i] =
          problem_import(task, which, task->parsers[which].fields.items[i].value, &scratch);
  expr_walk_free(&scratch);
  expr both[] = {fields[LEFT][0], fields[LEFT][1], fields[RIGHT][0], fields[RIGHT][1]};
  const index_list all = {both, COUNT_OF(both), 0};
  task->accepts = dice_one_in(chance, 3) ? dice_below(chance, ACCEPTS_ANY + 1) : ACCEPTS_SAME;
  task->padded = dice_one_in(chance, 6);
  const dice filter = {.seed = dice_word(chance)};
  const bool has_filters = dice_one_in(chance, 5);
  EACH_SIDE (which)
    if (has_filters && !dice_one_in(chance, 4))
      task->filters[which] = random_guard(&(dice){.seed = filter.seed}, &task->exprs,
                                          &(index_list){fields[which], VARIABLES, 0});
  if (dice_one_in(chance, 8))
    task->assumption = dice_one_in(chance, 2)
                           ? expr_binary(&task->exprs, EXPR_EQ, both[0], both[VARIABLES])
                           : random_guard(chance, &task->exprs, &all);
  for (unsigned i = 0; i < VARIABLES; i++) {
    if (dice_one_in(chance, 2))
      continue;
    const expr holds = dice_one_in(chance, 6)
                           ? random_guard(chance, &task->exprs, &all)
                           : expr_binary(&task->exprs, EXPR_EQ, fields[LEFT][i], fields[RIGHT][i]);
    VECTOR_PUSH(&task->requirements, (requirement){"requirement", holds, {NO_INDEX, NO_INDEX}});
  }
}

problem random_problem(uint64_t seed) {
  dice chance = {.seed = seed};
  problem task = problem_empty();
  dice design = {.seed = dice_word(&chance)};
  build_parser(&task.parsers[LEFT], design, &chance, false);
  design.seed += dice_one_in(&chance, 12);
  build_parser(&task.parsers[RIGHT], design, &chance, dice_one_in(&chance, 2));
  task.parsers[LEFT].whole_bytes = dice_one_in(&chance, 8);
  const bool reads_zeros = dice_one_in(&chance, 6);
  EACH_SIDE (which)
    task.parsers[which].reads_zeros_past_end = reads_zeros && !dice_one_in(&chance, 3);
  link_cells(&task, &chance);
  add_property(&task, &chance);
  assert_true(problem_well_formed(&task));
  return task;
}

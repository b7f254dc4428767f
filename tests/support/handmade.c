#include "tests/support/handmade.h"

#include <string.h>

void handmade_state(automaton *parser, const char *name, uint32_t need, uint32_t consume) {
  VECTOR_PUSH(&parser->states, (state){.name = name, .need = need, .consume = consume});
}

void handmade_goto(automaton *parser, expr guard, uint32_t target) {
  VECTOR_PUSH(&VECTOR_LAST(&parser->states).transitions,
              (transition){.guard = guard, .target = target});
}

void handmade_update(automaton *parser, expr variable_leaf, expr value) {
  VECTOR_PUSH(&VECTOR_LAST(&parser->states).updates,
              (update){expr_at(&parser->exprs, variable_leaf)->index, value});
}

expr handmade_header(automaton *parser, const char *name, uint32_t width) {
  expr_pool *pool = &parser->exprs;
  const expr initial = expr_leaf(pool, EXPR_CELL, LEFT, (uint32_t)parser->cells.count, width);
  const expr value = expr_leaf(pool, EXPR_VARIABLE, LEFT, (uint32_t)parser->variables.count, width);
  VECTOR_PUSH(&parser->cells, (cell){.name = name, .width = width});
  VECTOR_PUSH(&parser->variables, (variable){.name = name, .width = width, .initial = initial});
  VECTOR_PUSH(&parser->fields,
              (field){.name = name, .value = value, .valid = NO_EXPR, .length = NO_EXPR});
  return value;
}

expr handmade_bits(automaton *parser, uint32_t offset, uint32_t width) {
  return expr_leaf(&parser->exprs, EXPR_PACKET, LEFT, offset, width);
}

expr handmade_equals(expr_pool *pool, expr value, uint64_t number) {
  return expr_binary(pool, EXPR_EQ, value, expr_number(pool, expr_width(pool, value), number));
}

void handmade_free_cells(problem *task) {
  EACH_SIDE (which)
    VECTOR_EACH (fixed, &task->parsers[which].cells) {
      VECTOR_PUSH(&task->unknown_of_cell[which], (uint32_t)task->unknown_widths.count);
      VECTOR_PUSH(&task->unknown_widths, fixed->width);
    }
}

packet handmade_packet(const char *binary_digits) {
  packet input = {0};
  packet_append_zeros(&input, strlen(binary_digits));
  for (size_t i = 0; binary_digits[i]; i++)
    packet_set_bit(&input, i, binary_digits[i] == '1');
  return input;
}

witness handmade_witness(const problem *task, const char *binary_digits) {
  witness example = {.input = handmade_packet(binary_digits)};
  value_list_append_zeros(&example.unknowns, task->unknown_widths.count);
  return example;
}

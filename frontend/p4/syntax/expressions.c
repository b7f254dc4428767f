/* Expressions, by precedence climbing. Unlike in C, &, ^ and | bind tighter than comparisons. */
#include "frontend/p4/syntax/grammar.h"

#include <string.h>

static p4_node *read_prefixed(p4_reader *in);

static const p4_node *read_labelled_items(p4_reader *in, const char *closing) {
  p4_chain items = {0};
  while (p4_before(in, closing)) {
    const char *label = NULL;
    if (in->at->kind == P4_TOKEN_WORD && p4_token_is(in->at + 1, "=")) {
      label = p4_take_any(in);
      in->at++;
    }
    p4_node *item = p4_read_expression(in);
    item->label = label;
    p4_chain_add(&items, item);
    p4_expect_separator(in, closing);
  }
  return items.head;
}

const p4_node *p4_read_arguments(p4_reader *in) {
  p4_expect(in, "(");
  return read_labelled_items(in, ")");
}

static void read_type_arguments_if_any(p4_reader *in, p4_node *named) {
  if (p4_at(in, "<") && p4_starts_type(in, in->at + 1))
    named->type_arguments = p4_read_type_arguments(in);
}

static p4_node *read_braced(p4_reader *in) {
  p4_node *list = p4_new_node(in, P4_LIST);
  p4_expect(in, "{");
  if (p4_take(in, "#")) {
    list->kind = P4_INVALID;
    p4_expect(in, "}");
  } else {
    list->items = read_labelled_items(in, "}");
  }
  return list;
}

static p4_node *read_primary(p4_reader *in) {
  if (p4_at(in, "{"))
    return read_braced(in);
  if (p4_take(in, "(")) {
    p4_node *inner = p4_read_expression(in);
    p4_expect(in, ")");
    return inner;
  }
  p4_node *leaf = p4_new_node(in, P4_NAME);
  leaf->is_global = p4_take(in, ".");
  if (in->at->kind == P4_TOKEN_NUMBER || in->at->kind == P4_TOKEN_STRING)
    leaf->kind = in->at->kind == P4_TOKEN_NUMBER ? P4_NUMBER : P4_STRING;
  else if (p4_token_among(in->at, "true false"))
    leaf->kind = P4_BOOLEAN;
  else if (p4_token_among(in->at, "_ default"))
    leaf->kind = P4_DONT_CARE;
  else if (p4_at(in, "..."))
    leaf->kind = P4_DOTS;
  else if (in->at->kind != P4_TOKEN_WORD)
    p4_expected(in, "an expression");
  leaf->name = p4_take_any(in);
  if (leaf->kind == P4_NAME)
    read_type_arguments_if_any(in, leaf);
  return leaf;
}

static void read_subscript(p4_reader *in, p4_node *outer) {
  outer->second = p4_read_expression(in);
  if (p4_token_among(in->at, ": +:")) {
    outer->kind = P4_SLICE;
    outer->name = p4_take_any(in);
    outer->third = p4_read_expression(in);
  }
  p4_expect(in, "]");
}

static p4_node *read_postfixed(p4_reader *in) {
  p4_node *inner = read_primary(in);
  while (p4_token_among(in->at, ". [ (")) {
    p4_node *outer = p4_new_node(in, P4_INDEX);
    outer->first = inner;
    if (p4_take(in, ".")) {
      outer->kind = P4_MEMBER;
      p4_read_name(in, outer);
      read_type_arguments_if_any(in, outer);
    } else if (p4_take(in, "[")) {
      read_subscript(in, outer);
    } else {
      outer->kind = P4_CALL;
      outer->where = inner->where;
      outer->items = p4_read_arguments(in);
    }
    inner = outer;
  }
  return inner;
}

static p4_node *read_prefixed(p4_reader *in) {
  const bool is_cast = p4_at(in, "(") && p4_starts_type(in, in->at + 1);
  if (!is_cast && !p4_token_among(in->at, "! ~ - +"))
    return read_postfixed(in);
  p4_node *outer = p4_new_node(in, is_cast ? P4_CAST : P4_UNARY);
  outer->name = p4_take_any(in);
  if (is_cast) {
    outer->type = p4_read_type(in);
    p4_expect(in, ")");
  }
  p4_descend(in);
  outer->first = read_prefixed(in);
  in->depth--;
  return outer;
}

/* The operator ahead, with the tokens of ">>", ">=" and ">>=" joined. */
static p4_token operator_ahead(const p4_reader *in, size_t *token_count) {
  p4_token sign = *in->at;
  *token_count = 1;
  for (const char *more = ">="; p4_at(in, ">") && *more; more++) {
    const p4_token *next = in->at + *token_count;
    if (next->length == 1 && next->text == sign.text + sign.length && *next->text == *more)
      sign.length = (uint32_t)++ * token_count;
  }
  return sign;
}

static size_t precedence_of(const p4_token *sign) {
  static const char *const levels[] = {"||", "&&", "== !=", "< > <= >=",      "|",
                                       "^",  "&",  "<< >>", "++ + - |+| |-|", "* / %"};
  if (sign->kind == P4_TOKEN_SIGN && !strchr(";,)]}", *sign->text))
    for (size_t level = 0; level < COUNT_OF(levels); level++)
      if (p4_token_among(sign, levels[level]))
        return level + 1;
  return 0;
}

static p4_node *read_binary(p4_reader *in, size_t above) {
  p4_node *left = read_prefixed(in);
  for (;;) {
    size_t token_count;
    const p4_token sign = operator_ahead(in, &token_count);
    const size_t precedence = precedence_of(&sign);
    if (precedence <= above)
      return left;
    p4_node *both = p4_new_node(in, P4_BINARY);
    both->name = arena_copy_prefix(&in->program->storage, sign.text, sign.length);
    in->at += token_count;
    both->first = left;
    both->second = read_binary(in, precedence);
    left = both;
  }
}

p4_node *p4_read_expression(p4_reader *in) {
  p4_descend(in);
  p4_node *result = read_binary(in, 0);
  if (p4_at(in, "?")) {
    p4_node *choice = p4_new_node(in, P4_CHOICE);
    in->at++;
    choice->first = result;
    choice->second = p4_read_expression(in);
    p4_expect(in, ":");
    choice->third = p4_read_expression(in);
    result = choice;
  }
  in->depth--;
  return result;
}

p4_node *p4_read_keyset(p4_reader *in) {
  p4_node *first = p4_read_expression(in);
  if (!p4_token_among(in->at, "&&& .."))
    return first;
  p4_node *set = p4_new_node(in, P4_BINARY);
  set->name = p4_take_any(in);
  set->first = first;
  set->second = p4_read_expression(in);
  return set;
}

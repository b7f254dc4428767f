#include "cli/evidence/relation.h"

#include "cli/printer.h"

#include <inttypes.h>
#include <string.h>

/* An operand longer than this is given a name, so that no text is copied without bound. */
enum { LONGEST_OPERAND = 160 };

static const char *side_text(const problem *task, const template_pair *pair, side which,
                             arena *into) {
  const automaton *parser = &task->parsers[which];
  const uint32_t at = pair->states[which], buffered = pair->buffered[which];
  const char *name = at == STATE_ACCEPT ? "accept" : at == STATE_REJECT ? "reject" : "overtaken";
  if (at < parser->states.count && parser->states.items[at].is_continuation)
    name = arena_format(into, "%s#%" PRIu32, parser->states.items[at].name, at);
  else if (at < parser->states.count)
    name = parser->states.items[at].name;
  else if (at < STATE_OVERTAKEN)
    name = arena_format(into, "#%" PRIu32, at);
  return buffered ? arena_format(into, "%s + %" PRIu32 " bit%s", name, buffered, plural(buffered))
                  : name;
}

const char *relation_pair_text(const problem *task, const template_pair *pair, arena *into) {
  return arena_format(
      into, "(%s, %s%s%s)", side_text(task, pair, LEFT, into), side_text(task, pair, RIGHT, into),
      pair->past_end ? arena_format(into, "; %" PRIu32 " past the end", pair->past_end) : "",
      pair->phase ? arena_format(into, "; phase %" PRIu32, pair->phase) : "");
}

typedef struct {
  const char *text;
  bool is_compound; /* It needs parentheses as an operand. */
} phrase;

typedef struct {
  const problem *task;
  const expr_pool *pool;
  const expr_walk *walk;
  arena *into;
  phrase *phrases; /* Parallel to walk->order. */
  invariant_text result;
} writer;

static const char *leaf_text(const writer *out, expr id) {
  const expr_node *node = expr_at(out->pool, id);
  const automaton *parser = &out->task->parsers[node->owner];
  const char *owner = node->owner == LEFT ? "left" : "right";
  switch (node->op) {
  case EXPR_VARIABLE:
    return arena_format(out->into, "%s.%s", owner, parser->variables.items[node->index].name);
  case EXPR_CELL:
    return arena_format(out->into, "initial(%s.%s)", owner, parser->cells.items[node->index].name);
  case EXPR_PACKET:
    return arena_format(out->into, "window[%" PRIu32 ":%" PRIu32 "]", node->index,
                        node->index + node->width - 1);
  case EXPR_BOUND: return arena_format(out->into, "?%" PRIu32, node->index);
  default: break;
  }
  mpz_srcptr value = expr_value(out->pool, id);
  if (node->width == 1)
    return mpz_sgn(value) ? "1" : "0";
  char *digits = arena_zeroed(out->into, mpz_sizeinbase(value, 16) + 2, 1);
  return arena_format(out->into, "%" PRIu32 "w0x%s", node->width, mpz_get_str(digits, 16, value));
}

static const char *operand_text(writer *out, const expr_node *node, unsigned operand) {
  const expr id = node->operands[operand];
  phrase *part = &out->phrases[expr_walk_place(out->walk, id)];
  if (strlen(part->text) > LONGEST_OPERAND) {
    const char *name = arena_format(out->into, "$%zu", out->result.definitions.count + 1);
    VECTOR_PUSH(&out->result.definitions, arena_format(out->into, "%s = %s", name, part->text));
    *part = (phrase){name, false};
  }
  const bool chains = expr_at(out->pool, id)->op == node->op &&
                      (node->op == EXPR_AND || node->op == EXPR_OR || node->op == EXPR_CONCAT);
  return part->is_compound && !chains ? arena_format(out->into, "(%s)", part->text) : part->text;
}

/* A name is sliced as its own file would slice it, and anything else as in P4. */
static const char *slice_text(const writer *out, const expr_node *node, const char *whole) {
  const expr_node *of = expr_at(out->pool, node->operands[0]);
  const bool is_named = of->op == EXPR_VARIABLE || of->op == EXPR_CELL;
  const bool from_first = is_named && out->task->parsers[of->owner].format != FORMAT_P4;
  const uint32_t highest = node->index + node->width - 1, last = of->width - 1;
  if (of->op == EXPR_PACKET)
    return arena_format(out->into, "window[%" PRIu32 ":%" PRIu32 "]", of->index + last - highest,
                        of->index + last - node->index);
  return arena_format(out->into, "%s[%" PRIu32 ":%" PRIu32 "]", whole,
                      from_first ? last - highest : highest,
                      from_first ? last - node->index : node->index);
}

static const char *symbol_of(const expr_node *node) {
  static const char *const logical[EXPR_OP_COUNT] = {
      [EXPR_NOT] = "!", [EXPR_AND] = "&&", [EXPR_OR] = "||"};
  static const char *const symbols[EXPR_OP_COUNT] = {[EXPR_NOT] = "~",
                                                     [EXPR_AND] = "&",
                                                     [EXPR_OR] = "|",
                                                     [EXPR_XOR] = "^",
                                                     [EXPR_ADD] = "+",
                                                     [EXPR_SUB] = "-",
                                                     [EXPR_MUL] = "*",
                                                     [EXPR_UDIV] = "/",
                                                     [EXPR_UREM] = "%",
                                                     [EXPR_SHL] = "<<",
                                                     [EXPR_LSHR] = ">>",
                                                     [EXPR_ASHR] = ">>s",
                                                     [EXPR_EQ] = "==",
                                                     [EXPR_ULT] = "<",
                                                     [EXPR_SLT] = "<s",
                                                     [EXPR_CONCAT] = "++",
                                                     [EXPR_FORALL] = "for all ?: "};
  return node->width == 1 && logical[node->op] ? logical[node->op] : symbols[node->op];
}

static phrase phrase_of(writer *out, expr id) {
  const expr_node *node = expr_at(out->pool, id);
  const char *of[3] = {0};
  for (unsigned i = 0; i < expr_arity(node->op); i++)
    of[i] = operand_text(out, node, i);
  if (!of[0])
    return (phrase){leaf_text(out, id), false};
  if (node->op == EXPR_SLICE)
    return (phrase){slice_text(out, node, of[0]), false};
  if (!of[1])
    return (phrase){arena_format(out->into, "%s%s", symbol_of(node), of[0]), node->width > 1};
  return (phrase){of[2] ? arena_format(out->into, "%s ? %s : %s", of[0], of[1], of[2])
                        : arena_format(out->into, "%s %s %s", of[0], symbol_of(node), of[1]),
                  true};
}

invariant_text relation_invariant_text(const problem *task, const certificate *proof,
                                       const invariant *entry, expr_walk *scratch, arena *into) {
  expr_walk_restart(scratch);
  VECTOR_EACH (conjunct, &entry->conjuncts)
    expr_walk_add(scratch, &proof->exprs, *conjunct);
  writer out = {task, &proof->exprs, scratch, into,
                .phrases = memory_zeroed(scratch->order.count, sizeof(phrase))};
  for (size_t place = 0; place < scratch->order.count; place++)
    out.phrases[place] = phrase_of(&out, scratch->order.items[place]);
  VECTOR_EACH (conjunct, &entry->conjuncts)
    VECTOR_PUSH(&out.result.conjuncts, out.phrases[expr_walk_place(scratch, *conjunct)].text);
  free(out.phrases);
  return out.result;
}

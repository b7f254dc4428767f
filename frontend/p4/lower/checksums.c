/* PSA's InternetChecksum, the Very Simple Switch's Checksum16 and Tofino's Checksum: a
 * ones'-complement sum of 16-bit words. Words are added one at a time, so that the term does not
 * depend on how calls group them. */
#include "frontend/p4/lower/code.h"

#include <string.h>

enum { WORD = 16, BYTE = 8 };

static expr add_word(p4_terms *terms, expr sum, expr word) {
  if (sum == p4_number(terms, WORD, 0))
    return word;
  const expr wide = p4_binary(terms, EXPR_ADD, p4_resize(terms, sum, WORD + 1, false),
                              p4_resize(terms, word, WORD + 1, false));
  return p4_binary(terms, EXPR_ADD, p4_slice(terms, wide, 0, WORD),
                   p4_resize(terms, p4_slice(terms, wide, WORD, 1), WORD, false));
}

static expr add_words(p4_terms *terms, expr sum, expr data, bool subtracts) {
  const uint32_t padding = (WORD - p4_width(terms, data) % WORD) % WORD;
  data = p4_concat(terms, data, p4_number(terms, padding, 0));
  for (uint32_t end = p4_width(terms, data); end; end -= WORD) {
    const expr word = p4_slice(terms, data, end - WORD, WORD);
    sum = add_word(terms, sum, subtracts ? p4_not(terms, word) : word);
  }
  return sum;
}

/* A varbit is padded with zeros, which add nothing, but which would misplace what follows it. */
static bool is_summable(p4_context *context, const p4_value *data, bool may_end_in_varbit) {
  if (data->type->is_fixed || data->type->kind == TYPE_VARBIT)
    return data->type->is_fixed || may_end_in_varbit;
  const uint32_t count = p4_part_count(data);
  for (uint32_t i = 0; i < count; i++)
    if (!is_summable(context, p4_part_value(context, data, i), may_end_in_varbit && i + 1 == count))
      return false;
  return data->type->kind == TYPE_LIST || (count && data->type->kind != TYPE_UNION);
}

static bool accumulate(p4_lowering *self, const p4_object *checksum, const p4_call *call,
                       bool subtracts, const p4_value **result) {
  const p4_value *data = p4_load(self, call->arguments[0].value);
  if (!is_summable(&self->context, data, !subtracts))
    return false;
  data = p4_bits_of(&self->context, data, call->where);
  if (!data)
    return true;
  if (data->type->width % (checksum->kind == OBJECT_TOFINO_CHECKSUM ? BYTE : WORD))
    return false;
  p4_prepare_write(self, call->where);
  const expr sum =
      add_words(self->terms, p4_read_slot(self, checksum->slot), data->slots[0], subtracts);
  p4_assign_slot(self, checksum->slot, sum, call->where);
  *result = p4_nothing(self);
  return true;
}

static const p4_value *word_value(p4_lowering *self, expr term) {
  return p4_scalar(&self->context, p4_bits_type(&self->context, WORD, false), term);
}

static bool begin_deposit(p4_lowering *self, const p4_object *checksum, const p4_call *call,
                          const p4_value **result) {
  const p4_value *target = call->arguments[0].target;
  if (!target || target->type->kind != TYPE_BITS || target->type->width != WORD ||
      target->place->count != 1 || target->place->spots[0].when != P4_TRUE)
    return false;
  const position where = call->where;
  p4_prepare_write(self, where);
  const p4_deposit deposit = {self->piece,
                              p4_new_scratch(self, "residual", WORD, where),
                              p4_new_scratch(self, "residual is odd", 1, where),
                              p4_new_scratch(self, "residual is wanted", 1, where),
                              target,
                              where};
  const expr sum = p4_read_slot(self, checksum->slot);
  p4_assign_slot(self, deposit.sum, sum, where);
  p4_assign_slot(self, deposit.is_odd, P4_FALSE, where);
  p4_assign_slot(self, deposit.is_armed, P4_TRUE, where);
  VECTOR_PUSH(&self->deposits, deposit);
  *result = p4_store(self, target, word_value(self, p4_not(self->terms, sum)), where)
                ? p4_nothing(self)
                : NULL;
  return true;
}

static const p4_value *set_sum(p4_lowering *self, const p4_object *checksum, const p4_value *sum,
                               position where) {
  sum = p4_convert(&self->context, sum, p4_bits_type(&self->context, WORD, false), where);
  if (!sum)
    return NULL;
  p4_assign_slot(self, checksum->slot, sum->slots[0], where);
  return p4_nothing(self);
}

bool p4_call_checksum(p4_lowering *self, const p4_object *checksum, const p4_call *call,
                      const p4_value **result) {
  const char *name = call->callee->name;
  if (call->count == 1 && call->arguments[0].value) {
    const bool is_vss = checksum->kind == OBJECT_VSS_CHECKSUM;
    const bool subtracts = !strcmp(name, is_vss ? "remove" : "subtract");
    if (subtracts || !strcmp(name, is_vss ? "update" : "add"))
      return accumulate(self, checksum, call, subtracts, result);
    if (!strcmp(name, "subtract_all_and_deposit"))
      return begin_deposit(self, checksum, call, result);
    if (strcmp(name, "set_state") != 0)
      return false;
    *result = set_sum(self, checksum, p4_load(self, call->arguments[0].value), call->where);
    return true;
  }
  const expr sum = p4_read_slot(self, checksum->slot);
  if (call->count)
    return false;
  if (!strcmp(name, "clear"))
    *result = set_sum(self, checksum, p4_small_integer(&self->context, 0), call->where);
  else if (!strcmp(name, "get"))
    *result = word_value(self, p4_not(self->terms, sum));
  else if (!strcmp(name, "get_state"))
    *result = word_value(self, sum);
  else if (!strcmp(name, "verify"))
    *result = p4_boolean(&self->context, p4_equals_number(self->terms, sum, UINT16_MAX));
  return *result != NULL;
}

/* Subtracts what the piece extracts, unless the piece itself starts the residual afresh. */
static void subtract_extracted(p4_lowering *self, const p4_deposit *deposit, uint32_t piece) {
  p4_terms *terms = self->terms;
  state *at = &self->out.states.items[piece];
  VECTOR_EACH (change, &at->updates)
    if (change->variable == deposit->sum)
      return;
  const uint32_t epoch = self->pieces.items[piece].epoch;
  const expr is_odd = p4_leaf(terms, EXPR_VARIABLE, deposit->is_odd, 1, epoch);
  const expr bits = p4_leaf(terms, EXPR_PACKET, 0, at->consume, epoch);
  const expr sum = add_words(terms, p4_number(terms, WORD, 0), bits, false);
  const expr swapped =
      p4_concat(terms, p4_slice(terms, sum, 0, BYTE), p4_slice(terms, sum, BYTE, BYTE));
  const expr rest = add_word(terms, p4_leaf(terms, EXPR_VARIABLE, deposit->sum, WORD, epoch),
                             p4_not(terms, p4_ite(terms, is_odd, swapped, sum)));
  VECTOR_PUSH(&at->updates, (update){deposit->sum, rest});
  if (at->consume / BYTE % 2)
    VECTOR_PUSH(&at->updates, (update){deposit->is_odd, p4_not(terms, is_odd)});
}

bool p4_settle_deposits(p4_lowering *self) {
  VECTOR_EACH (deposit, &self->deposits) {
    if (!p4_spend(&self->context, self->pieces.count / 16, deposit->where))
      return false;
    bool *is_after = p4_pieces_after(self, deposit->piece);
    for (uint32_t piece = 0; piece < self->pieces.count; piece++)
      if (is_after[piece] && self->pieces.items[piece].is_extract)
        subtract_extracted(self, deposit, piece);
    free(is_after);
    self->when = p4_read_slot(self, deposit->is_armed);
    const expr residual = p4_not(self->terms, p4_read_slot(self, deposit->sum));
    if (!p4_store(self, deposit->target, word_value(self, residual), deposit->where))
      return false;
  }
  self->when = P4_TRUE;
  return true;
}

/* Writes places, by P4's rules for invalid headers and for unions. */
#include "frontend/p4/lower/flow.h"
#include "frontend/p4/lower/places.h"

bool p4_check_writable(p4_lowering *self, const p4_value *target, position where) {
  return target && ((target->place && target->place->is_writable) ||
                    diagnostics_fail(self->context.log, where, "this cannot be written to"));
}

static bool begin_write(p4_lowering *self, const p4_value *target, position where) {
  if (!p4_check_writable(self, target, where))
    return false;
  p4_prepare_write(self, where);
  return true;
}

static expr condition_of(p4_lowering *self, const p4_spot *spot) {
  return spot->terms ? P4_FALSE : p4_and(self->terms, self->when, spot->when);
}

static void blank_slots(p4_lowering *self, uint32_t first, uint32_t end, expr condition) {
  for (uint32_t slot = first; slot < end; slot++)
    p4_write_slot(self, slot, condition, self->slots.items[slot].blank);
}

static void invalidate_siblings(p4_lowering *self, const p4_place *place, uint32_t header,
                                expr condition) {
  if (!place->in_union)
    return;
  const uint32_t first = header - place->union_offset;
  blank_slots(self, first, header, condition);
  blank_slots(self, header + HEADER_SLOTS, first + place->in_union->slot_count, condition);
}

static void write_whole(p4_lowering *self, const p4_type *type, uint32_t slot, const expr *value,
                        expr condition) {
  if (type->kind == TYPE_HEADER) {
    p4_write_slot(self, slot + HEADER_VALID, condition, value[HEADER_VALID]);
    for (uint32_t i = HEADER_BITS; i < HEADER_SLOTS; i++)
      p4_write_slot(
          self, slot + i, condition,
          p4_ite(self->terms, value[HEADER_VALID], value[i], self->slots.items[slot + i].blank));
    return;
  }
  if (type->kind <= TYPE_VARBIT)
    p4_write_slot(self, slot, condition, value[0]);
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_member part = p4_part(type, i);
    write_whole(self, part.type, slot + part.slot, value + part.slot, condition);
  }
  if (type->kind == TYPE_VARBIT || type->kind == TYPE_STACK)
    p4_write_slot(self, slot + type->slot_count - 1, condition, value[type->slot_count - 1]);
}

/* `length` is a varbit's, or NO_EXPR. */
static void write_bits(p4_lowering *self, const p4_place *place, uint32_t slot, expr bits,
                       expr length, expr condition) {
  p4_terms *terms = self->terms;
  if (place->in_header) {
    const expr valid = p4_given(terms, condition, p4_read_slot(self, slot + HEADER_VALID));
    condition = p4_and(terms, condition, valid);
    if (length != NO_EXPR)
      p4_write_slot(self, slot + HEADER_LENGTH, condition, length);
    slot += HEADER_BITS;
  }
  const expr whole = p4_read_slot(self, slot);
  const expr old = p4_slice(terms, whole, place->lowest, p4_width(terms, bits));
  if (condition != P4_FALSE)
    p4_write_slot(self, slot, P4_TRUE,
                  p4_splice(terms, whole, place->lowest, p4_ite(terms, condition, bits, old)));
}

bool p4_store(p4_lowering *self, const p4_value *target, const p4_value *value, position where) {
  value = target ? p4_convert(&self->context, value, target->type, where) : NULL;
  if (!value || !begin_write(self, target, where))
    return false;
  const p4_place *place = target->place;
  const p4_type *type = target->type;
  for (const p4_spot *spot = place->spots; spot < place->spots + place->count; spot++) {
    const expr condition = condition_of(self, spot);
    if (condition == P4_FALSE)
      continue;
    if (place->in_header || place->is_slice) {
      write_bits(self, place, spot->slot, p4_pack(self->terms, type, value->slots),
                 type->kind == TYPE_VARBIT ? value->slots[1] : NO_EXPR, condition);
    } else {
      invalidate_siblings(self, place, spot->slot, condition);
      write_whole(self, type, spot->slot, value->slots, condition);
    }
  }
  return true;
}

static void blank_bits(p4_lowering *self, const p4_value *target, uint32_t slot, expr condition) {
  const p4_place *place = target->place;
  const p4_slot *slots = &self->slots.items[slot];
  const expr blank = slots[place->in_header ? HEADER_BITS : 0].blank;
  write_bits(self, place, slot,
             p4_slice(self->terms, blank, place->lowest, (uint32_t)target->type->width),
             target->type->kind == TYPE_VARBIT ? slots[HEADER_LENGTH].blank : NO_EXPR, condition);
}

bool p4_reset(p4_lowering *self, const p4_value *target, position where) {
  if (!begin_write(self, target, where))
    return false;
  const p4_place *place = target->place;
  for (const p4_spot *spot = place->spots; spot < place->spots + place->count; spot++) {
    const expr condition = condition_of(self, spot);
    if (condition == P4_FALSE)
      continue;
    if (place->in_header || place->is_slice) {
      blank_bits(self, target, spot->slot, condition);
    } else {
      invalidate_siblings(self, place, spot->slot, condition);
      blank_slots(self, spot->slot, spot->slot + target->type->slot_count, condition);
    }
  }
  return true;
}

bool p4_set_valid(p4_lowering *self, const p4_value *header, position where) {
  if (!begin_write(self, header, where))
    return false;
  const p4_place *place = header->place;
  for (const p4_spot *spot = place->spots; spot < place->spots + place->count; spot++) {
    const expr condition = condition_of(self, spot);
    if (condition == P4_FALSE)
      continue;
    invalidate_siblings(self, place, spot->slot, condition);
    p4_write_slot(self, spot->slot + HEADER_VALID, condition, P4_TRUE);
  }
  return true;
}

/* Finds and reads places. writes.c writes them. */
#include "frontend/p4/lower/places.h"

#include "frontend/p4/lower/flow.h"

#include <string.h>

static const p4_value *place_value(p4_lowering *self, const p4_type *type, p4_place place) {
  p4_place *kept = P4_NEW(&self->context, p4_place, 1);
  *kept = place;
  p4_value *value = p4_new_value(&self->context, type, NULL);
  value->place = kept;
  return value;
}

static p4_place single_spot(p4_lowering *self, uint32_t slot, const expr *terms) {
  p4_spot *spot = P4_NEW(&self->context, p4_spot, 1);
  *spot = (p4_spot){P4_TRUE, slot, terms};
  return (p4_place){.spots = spot, .count = 1, .is_writable = !terms};
}

const p4_value *p4_variable_at(p4_lowering *self, const p4_type *type, uint32_t slot) {
  return place_value(self, type, single_spot(self, slot, NULL));
}

static p4_place place_of(p4_lowering *self, const p4_value *value) {
  return value->place ? *value->place : single_spot(self, 0, value->slots);
}

static p4_place moved(p4_lowering *self, p4_place place, uint32_t slots) {
  p4_spot *spots = P4_NEW(&self->context, p4_spot, place.count);
  for (uint32_t i = 0; i < place.count; i++) {
    spots[i] = place.spots[i];
    spots[i].slot += slots;
  }
  place.spots = spots;
  return place;
}

const p4_value *p4_place_of_part(p4_lowering *self, const p4_value *whole, uint32_t index) {
  const p4_member part = p4_part(whole->type, index);
  p4_place place = place_of(self, whole);
  place.in_header |= whole->type->kind == TYPE_HEADER;
  place.lowest += place.in_header ? part.lowest : 0;
  if (whole->type->kind == TYPE_UNION) {
    place.in_union = whole->type;
    place.union_offset = part.slot;
  }
  return place_value(self, part.type, place.in_header ? place : moved(self, place, part.slot));
}

const p4_value *p4_place_of_slice(p4_lowering *self, const p4_value *whole, uint32_t lowest,
                                  uint32_t width) {
  p4_place place = place_of(self, whole);
  place.is_slice = true;
  place.lowest += lowest;
  return place_value(self, p4_bits_type(&self->context, width, false), place);
}

const p4_value *p4_place_of_next_index(p4_lowering *self, const p4_value *stack) {
  return place_value(self, p4_bits_type(&self->context, p4_length_width(stack->type), false),
                     moved(self, place_of(self, stack), stack->type->slot_count - 1));
}

const char *p4_stack_name(p4_lowering *self, const p4_value *stack) {
  const p4_spot spot = place_of(self, stack).spots[0];
  if (spot.terms)
    return stack->type->name;
  const char *name = self->slots.items[spot.slot + stack->type->slot_count - 1].name;
  return arena_copy_prefix(&self->context.storage, name, strlen(name) - strlen(".nextIndex"));
}

const p4_value *p4_place_of_element(p4_lowering *self, const p4_value *stack, const p4_value *index,
                                    uint32_t offset, const p4_value *outside) {
  const p4_type *type = stack->type;
  const uint64_t magnitude_bits = index->type->width - index->type->is_signed;
  p4_place place = place_of(self, stack);
  p4_spot *spots = P4_NEW(&self->context, p4_spot, (size_t)place.count * type->count + 1);
  uint32_t count = 0;
  bool is_certain = false;
  for (uint32_t i = 0; i < type->count && (magnitude_bits >= 32 || !(i >> magnitude_bits)); i++) {
    const expr is_this = p4_equals_number(self->terms, index->slots[0], i + offset);
    is_certain |= is_this == P4_TRUE;
    for (uint32_t k = 0; k < place.count && is_this != P4_FALSE; k++)
      spots[count++] = (p4_spot){p4_and(self->terms, place.spots[k].when, is_this),
                                 place.spots[k].slot + p4_part(type, i).slot, place.spots[k].terms};
  }
  if ((outside && !is_certain) || !count)
    spots[count++] = (p4_spot){
        P4_TRUE, 0, (outside ? outside : p4_default_value(&self->context, type->element))->slots};
  place.spots = spots;
  place.count = count;
  return place_value(self, type->element, place);
}

/* Bits of slot `offset` of whichever spot the place is. A `width` of NO_INDEX takes them all. */
static expr fetch(p4_lowering *self, const p4_place *place, uint32_t offset, uint32_t lowest,
                  uint32_t width) {
  p4_terms *terms = self->terms;
  expr result = NO_EXPR;
  for (uint32_t i = place->count; i-- > 0;) {
    const p4_spot *spot = &place->spots[i];
    expr term =
        spot->terms ? spot->terms[spot->slot + offset] : p4_read_slot(self, spot->slot + offset);
    term = p4_given(terms, spot->when, p4_given(terms, self->when, term));
    term = width == NO_INDEX ? term : p4_slice(terms, term, lowest, width);
    result = i + 1 == place->count ? term : p4_ite(terms, spot->when, term, result);
  }
  terms->work += place->count;
  return result;
}

const p4_value *p4_load(p4_lowering *self, const p4_value *value) {
  if (!value || !value->place)
    return value;
  const p4_place *place = value->place;
  const p4_type *type = value->type;
  expr *slots = P4_NEW(&self->context, expr, type->slot_count);
  if (place->in_header || place->is_slice) {
    const uint32_t offset = place->in_header ? HEADER_BITS : 0;
    p4_unpack(self->terms, type, fetch(self, place, offset, place->lowest, (uint32_t)type->width),
              slots);
    if (type->kind == TYPE_VARBIT)
      slots[1] = fetch(self, place, HEADER_LENGTH, 0, NO_INDEX);
  } else {
    for (uint32_t i = 0; i < type->slot_count; i++)
      slots[i] = fetch(self, place, i, 0, NO_INDEX);
  }
  return p4_new_value(&self->context, type, slots);
}

expr p4_is_valid(p4_lowering *self, const p4_value *header_or_union) {
  const p4_place place = place_of(self, header_or_union);
  expr valid = P4_FALSE;
  for (uint32_t slot = 0; slot < header_or_union->type->slot_count; slot += HEADER_SLOTS)
    valid = p4_or(self->terms, valid, fetch(self, &place, slot + HEADER_VALID, 0, NO_INDEX));
  return valid;
}

bool p4_is_plain_variable(const p4_value *target) {
  const p4_place *place = target->place;
  return place->count == 1 && place->spots[0].when == P4_TRUE && !place->spots[0].terms &&
         !place->in_header && !place->is_slice && !place->in_union;
}

typedef struct {
  uint32_t first, end;
} slot_range;

static slot_range range_of(const p4_value *target) {
  const p4_place *place = target->place;
  const uint32_t before = place->in_union ? place->union_offset : 0;
  uint32_t size = place->in_header ? HEADER_SLOTS : target->type->slot_count;
  size = place->in_union ? place->in_union->slot_count : size;
  slot_range range = {UINT32_MAX, 0};
  for (uint32_t i = 0; i < place->count; i++) {
    const uint32_t first = place->spots[i].slot - before;
    if (place->spots[i].terms)
      continue;
    range.first = first < range.first ? first : range.first;
    range.end = first + size > range.end ? first + size : range.end;
  }
  return range;
}

bool p4_may_overlap(const p4_value *first, const p4_value *second) {
  const slot_range one = range_of(first), other = range_of(second);
  return one.first < other.end && other.first < one.end;
}

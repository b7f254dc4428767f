/* A value set is a row of input cells. Outside loops, one exact entry for each lookup in either
 * parser can answer those lookups in every way that any contents could, whatever the declared size
 * and match kinds. A lookup in a loop gets the declared size, with masks and bounds. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

#include <inttypes.h>
#include <string.h>

const p4_value *p4_declared_value_set(p4_lowering *self, const p4_scope *scope,
                                      const p4_node *declared) {
  p4_object *set = P4_NEW(&self->context, p4_object, 1);
  *set = (p4_object){.kind = OBJECT_VALUE_SET,
                     .name = p4_public_name(self, declared),
                     .type = p4_resolve_type(&self->resolver, scope, declared->type)};
  if (!set->type || !p4_resolve_size(&self->resolver, scope, declared->first, "a value set's size",
                                     INT32_MAX, &set->size))
    return NULL;
  if (!set->type->is_fixed && set->type->kind != TYPE_ENUM)
    return P4_FAIL(&self->context, declared->where, "a value set cannot hold %s", set->type->name);
  return p4_object_value(self, p4_plain_type(TYPE_OBJECT), set);
}

static p4_demand *demand_for(p4_lowering *self, const p4_object *set) {
  p4_agreement *agreement = self->agreement;
  const uint32_t number = interner_add_string(&agreement->value_sets, set->name);
  if (number == agreement->demands.count)
    VECTOR_PUSH(&agreement->demands, (p4_demand){0});
  return &agreement->demands.items[number];
}

static expr input(p4_lowering *self, const char *entry, const char *part, uint32_t width) {
  p4_context *context = &self->context;
  const char *name = arena_format(&context->storage, "%s%s", entry, part);
  const p4_value *known = p4_recall(context, &self->lookups, NULL, name);
  if (!known || known->type->width != width) {
    known = p4_scalar(context, p4_bits_type(context, width, false),
                      p4_new_cell(self, name, width, CELL_INPUT));
    p4_remember(context, &self->lookups, NULL, name, known);
  }
  return known->slots[0];
}

/* A prefix is taken as any mask, which covers more settings than there are. */
static expr match_by_kind(p4_lowering *self, const char *entry, const p4_member *member, expr key,
                          expr value) {
  p4_terms *terms = self->terms;
  const char *kind = member->declared ? member->declared->match_kind : NULL;
  if (!kind || !strcmp(kind, "exact"))
    return p4_binary(terms, EXPR_EQ, key, value);
  const bool is_range = !strcmp(kind, "range");
  const char *part =
      arena_format(&self->context.storage, ".%s.%s", member->name, is_range ? "span" : "wildcard");
  const expr extent = input(self, entry, part, p4_width(terms, key));
  if (is_range)
    return p4_not(terms,
                  p4_binary(terms, EXPR_ULT, extent, p4_binary(terms, EXPR_SUB, key, value)));
  return p4_binary(terms, EXPR_EQ, p4_or(terms, key, extent), p4_or(terms, value, extent));
}

static expr match_entry(p4_lowering *self, const p4_object *set, uint32_t index, expr key,
                        bool by_kind) {
  p4_terms *terms = self->terms;
  const char *entry = arena_format(&self->context.storage, "%s[%" PRIu32 "]", set->name, index);
  const expr value = input(self, entry, "", p4_width(terms, key));
  if (!by_kind || !set->type->members)
    return p4_binary(terms, EXPR_EQ, key, value);
  expr matches = P4_TRUE;
  for (const p4_member *member = set->type->members; member < set->type->members + set->type->count;
       member++) {
    const uint32_t width = (uint32_t)member->type->width;
    matches = p4_and(terms, matches,
                     match_by_kind(self, entry, member, p4_slice(terms, key, member->lowest, width),
                                   p4_slice(terms, value, member->lowest, width)));
  }
  return matches;
}

bool p4_look_up(p4_lowering *self, const p4_object *set, const p4_value *key, position where,
                expr *is_member) {
  key = key->integer ? p4_convert(&self->context, key, set->type, where) : key;
  key = p4_bits_of(&self->context, key, where);
  if (!key || key->type->width != set->type->width)
    return diagnostics_fail(self->context.log, where,
                            "the key is not as wide as the value set's %s", set->type->name);
  *is_member = P4_FALSE;
  if (self->when == P4_FALSE)
    return true;
  VECTOR_PUSH(&self->lookups, (p4_lookup){set, self->piece, where});
  const p4_demand demand = *demand_for(self, set);
  const uint32_t entries = demand.size > demand.lookups ? demand.size : demand.lookups;
  if (entries > P4_MAX_VALUE_SET_ENTRIES)
    return diagnostics_fail(self->context.log, where,
                            "the value set '%s' would need more than %d entries", set->name,
                            P4_MAX_VALUE_SET_ENTRIES);
  if (!self->agreement->is_settled) { /* Keeps every case alive, so that all loops are found. */
    *is_member = p4_new_cell(self, set->name, 1, CELL_INPUT);
    return true;
  }
  for (uint32_t i = 0; i < entries; i++)
    *is_member =
        p4_or(self->terms, *is_member, match_entry(self, set, i, key->slots[0], demand.size > 0));
  *is_member = p4_and(self->terms, input(self, set->name, ".nonempty", 1), *is_member);
  return true;
}

bool p4_record_demands(p4_lowering *self) {
  VECTOR_EACH (lookup, &self->lookups) {
    if (!p4_spend(&self->context, self->pieces.count / 16, lookup->where))
      return false;
    p4_demand *demand = demand_for(self, lookup->set);
    bool *is_after = p4_pieces_after(self, lookup->piece);
    const bool is_in_loop = is_after[lookup->piece];
    free(is_after);
    const uint32_t size = lookup->set->size ? lookup->set->size : 1;
    if (!self->agreement->is_settled) {
      demand->lookups++;
      demand->size = is_in_loop && size > demand->size ? size : demand->size;
    } else if (is_in_loop && !self->orders_errors) {
      diagnostics_warn(
          self->context.log, lookup->where,
          "the value set '%s' is looked up in a loop, so a proof covers up to %" PRIu32 " entries",
          lookup->set->name, demand->size > demand->lookups ? demand->size : demand->lookups);
    }
  }
  return true;
}

#include "frontend/p4/lower/storage.h"

#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/flow.h"
#include "frontend/p4/lower/paths.h"
#include "frontend/p4/lower/places.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
  p4_lowering *self;
  position where;
  bool starts_arbitrary; /* In cells of `start_kind`; otherwise it starts blank. */
  cell_kind start_kind;
  bool has_fields, is_output;
  uint32_t parameter;
} allocation;

/* A leaf's terms, before they are joined into slots. */
typedef struct {
  expr bits, length;
} contents;

static bool is_input(const allocation *how) {
  return how->starts_arbitrary && how->start_kind == CELL_INPUT;
}

static expr add_cell(p4_lowering *self, p4_cell made) {
  VECTOR_PUSH(&self->cells, made);
  return p4_leaf(self->terms, EXPR_CELL, (uint32_t)self->cells.count - 1, made.width, 0);
}

static expr cell_at(p4_lowering *self, p4_path path, uint32_t width, cell_kind kind) {
  return add_cell(self, (p4_cell){.path = path, .width = width, .kind = kind});
}

expr p4_new_cell(p4_lowering *self, const char *name, uint32_t width, cell_kind kind) {
  return cell_at(self, p4_root_path(&self->context, name), width, kind);
}

static expr at_most(p4_terms *terms, expr number, uint64_t most) {
  const expr bound = p4_number(terms, p4_width(terms, number), most);
  return p4_ite(terms, p4_binary(terms, EXPR_ULT, number, bound), number, bound);
}

/* An input is always a member. Each member but the first has a cell that chooses it, so that a
 * witness names the member. An unspecified value may be none, but zero means the first. */
static expr arbitrary_enum(p4_lowering *self, const p4_type *type, p4_path path, cell_kind kind) {
  p4_terms *terms = self->terms;
  const p4_enums *enums = self->context.enums;
  const index_list *roster = &enums->rosters.items[type->roster];
  if (kind == CELL_UNSPECIFIED || !roster->count) {
    const expr code = cell_at(self, path, P4_ENUM_WIDTH, kind);
    return p4_ite(terms, p4_equals_number(terms, code, 0),
                  p4_number(terms, P4_ENUM_WIDTH, type->first_code), code);
  }
  const p4_path prefix = p4_extend_path(&self->context, path, ".");
  /* Both programs must choose alike, in whatever order each declares the members. */
  index_list codes = {0};
  VECTOR_EACH (code, roster)
    VECTOR_PUSH(&codes, *code);
  VECTOR_SORT(&codes, index_compare);
  expr value = NO_EXPR;
  VECTOR_EACH (code, &codes) {
    const expr member = p4_number(terms, P4_ENUM_WIDTH, *code);
    const p4_path chooser =
        p4_extend_path(&self->context, prefix, interner_string(&enums->members, *code - 1));
    value =
        value == NO_EXPR ? member : p4_ite(terms, cell_at(self, chooser, 1, kind), member, value);
  }
  VECTOR_FREE(&codes);
  return value;
}

static contents arbitrary_leaf(p4_lowering *self, const p4_type *type, p4_path path,
                               cell_kind kind) {
  p4_terms *terms = self->terms;
  const uint32_t width = (uint32_t)type->width;
  if (type->kind == TYPE_ENUM)
    return (contents){arbitrary_enum(self, type, path, kind), NO_EXPR};
  const expr bits = cell_at(self, path, width, kind);
  if (type->kind != TYPE_VARBIT)
    return (contents){bits, NO_EXPR};
  const p4_path length_path = p4_extend_path(&self->context, path, ".length");
  const expr length =
      at_most(terms, cell_at(self, length_path, p4_length_width(type), kind), width);
  const expr unused = p4_shift(terms, EXPR_LSHR, p4_ones(terms, width), length);
  return (contents){p4_and(terms, bits, p4_not(terms, unused)), length};
}

static expr final_value(const allocation *how, uint32_t slot) {
  return p4_leaf(how->self->terms, EXPR_VARIABLE, slot, how->self->slots.items[slot].width, 0);
}

/* Those of an enum bit<N> carry its name, since another enum may give theirs other values. */
static void list_members(p4_lowering *self, const p4_type *type, field *made) {
  p4_context *context = &self->context;
  arena *names = &self->out.names;
  if (type->kind == TYPE_ENUM)
    VECTOR_EACH (code, &context->enums->rosters.items[type->roster]) {
      const char *name = interner_string(&context->enums->members, *code - 1);
      VECTOR_PUSH(&made->members, (enum_member){arena_format(names, "%s", name), *code});
    }
  if (type->kind == TYPE_BITS && type->declared)
    for (const p4_node *member = type->declared->items; member; member = member->next) {
      const mpz_srcptr code =
          expr_value(&self->terms->pool, p4_enum_member(context, type, member)->slots[0]);
      if (mpz_fits_ulong_p(code))
        VECTOR_PUSH(&made->members,
                    (enum_member){arena_format(names, "%s.%s", type->name, member->name),
                                  mpz_get_ui(code)});
    }
  self->terms->work += made->members.count;
}

static void add_field(const allocation *how, const p4_type *type, p4_path path, field made) {
  p4_lowering *self = how->self;
  if (!how->has_fields || made.value == NO_EXPR)
    return;
  made.name = arena_format(&self->out.names, "%s", path.names[0]);
  for (uint32_t i = 1; i < path.count; i++)
    VECTOR_PUSH(&made.aliases, arena_format(&self->out.names, "%s", path.names[i]));
  static const field_kind kinds[] = {[TYPE_BOOL] = FIELD_BOOL,
                                     [TYPE_BITS] = FIELD_BITS,
                                     [TYPE_ENUM] = FIELD_ENUM,
                                     [TYPE_VARBIT] = FIELD_VARBIT,
                                     [TYPE_HEADER] = FIELD_VALIDITY};
  made.kind = kinds[type->kind];
  made.is_signed = type->is_signed;
  made.is_output = how->is_output;
  made.parameter = how->parameter;
  list_members(self, type, &made);
  VECTOR_PUSH(&self->out.fields, made);
}

static void allocate_leaf(const allocation *how, const p4_type *type, p4_path path,
                          position where) {
  p4_lowering *self = how->self;
  const contents blank = arbitrary_leaf(self, type, path, CELL_UNSPECIFIED);
  const contents start = is_input(how) ? arbitrary_leaf(self, type, path, CELL_INPUT) : blank;
  const uint32_t slot = p4_new_slot(self, path.names[0], where, start.bits, blank.bits);
  field made = {
      .where = where, .value = final_value(how, slot), .valid = NO_EXPR, .length = NO_EXPR};
  if (type->kind == TYPE_VARBIT) {
    const char *name = arena_format(&self->context.storage, "%s.length", path.names[0]);
    made.length = final_value(how, p4_new_slot(self, name, where, start.length, blank.length));
  }
  add_field(how, type, path, made);
}

typedef struct {
  const allocation *how;
  const p4_type *type;
  uint32_t slot;
  contents blank, start;
} header_layout;

static contents joined(p4_terms *terms, contents high, contents low) {
  return (contents){p4_concat(terms, high.bits, low.bits),
                    low.length == NO_EXPR ? high.length : low.length};
}

static void lay_out_field(header_layout *header, const p4_type *type, p4_path path, uint32_t lowest,
                          position where) {
  const allocation *how = header->how;
  p4_lowering *self = how->self;
  p4_terms *terms = self->terms;
  const contents blank = arbitrary_leaf(self, type, path, CELL_UNSPECIFIED);
  header->blank = joined(terms, header->blank, blank);
  if (is_input(how))
    header->start = joined(terms, header->start, arbitrary_leaf(self, type, path, CELL_INPUT));
  else
    header->start = header->blank;
  const expr bits =
      p4_leaf(terms, EXPR_VARIABLE, header->slot + HEADER_BITS, (uint32_t)header->type->width, 0);
  add_field(how, type, path,
            (field){.where = where,
                    .value = p4_slice(terms, bits, lowest, (uint32_t)type->width),
                    .valid = final_value(how, header->slot + HEADER_VALID),
                    .length = p4_leaf(terms, EXPR_VARIABLE, header->slot + HEADER_LENGTH,
                                      p4_width(terms, blank.length), 0)});
}

static position part_position(const p4_member *part, position whole) {
  return part->declared ? part->declared->where : whole;
}

static void lay_out_parts(header_layout *header, const p4_type *type, p4_naming naming,
                          uint32_t lowest, position where) {
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_member part = p4_part(type, i);
    const p4_naming inner = p4_name_part(&header->how->self->context, naming, type, i);
    if (part.type->kind <= TYPE_VARBIT)
      lay_out_field(header, part.type, inner.path, lowest + part.lowest,
                    part_position(&part, where));
    else
      lay_out_parts(header, part.type, inner, lowest + part.lowest, part_position(&part, where));
  }
}

/* Returns whether it starts valid, which it does only where `may_be_valid` holds. */
static expr allocate_header(const allocation *how, const p4_type *type, p4_path path,
                            expr may_be_valid, position where) {
  p4_lowering *self = how->self;
  const p4_path validity = p4_extend_path(&self->context, path, ".isValid()");
  expr valid = how->starts_arbitrary ? cell_at(self, validity, 1, how->start_kind) : P4_FALSE;
  valid = p4_and(self->terms, valid, may_be_valid);
  header_layout header = {how,
                          type,
                          p4_new_slot(self, validity.names[0], where, valid, P4_FALSE),
                          {NO_EXPR, NO_EXPR},
                          {NO_EXPR, NO_EXPR}};
  add_field(how, type, validity,
            (field){.where = where,
                    .value = final_value(how, header.slot),
                    .valid = NO_EXPR,
                    .length = NO_EXPR});
  lay_out_parts(&header, type, p4_begin_naming(&self->context, path, type), 0, where);
  p4_new_slot(self, path.names[0], where,
              p4_ite(self->terms, valid, header.start.bits, header.blank.bits), header.blank.bits);
  p4_new_slot(self, arena_format(&self->context.storage, "%s.length", path.names[0]), where,
              p4_ite(self->terms, valid, header.start.length, header.blank.length),
              header.blank.length);
  return valid;
}

static void allocate_union(const allocation *how, const p4_type *type, p4_naming naming,
                           position where) {
  p4_lowering *self = how->self;
  const uint32_t first_cell = (uint32_t)self->cells.count;
  expr none_valid = P4_TRUE;
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_member *member = &type->members[i];
    const size_t validity = self->cells.count;
    const expr valid =
        allocate_header(how, member->type, p4_name_part(&self->context, naming, type, i).path,
                        none_valid, part_position(member, where));
    none_valid = p4_and(self->terms, none_valid, p4_not(self->terms, valid));
    if (is_input(how)) {
      self->cells.items[validity].rivals = first_cell + 1;
      self->cells.items[validity].where = where;
    }
  }
}

static void allocate_next_index(const allocation *how, const p4_type *type, p4_path stack,
                                position where) {
  p4_lowering *self = how->self;
  const p4_path path = p4_extend_path(&self->context, stack, ".nextIndex");
  const uint32_t width = p4_length_width(type);
  const expr zero = p4_number(self->terms, width, 0);
  const expr start =
      how->starts_arbitrary
          ? at_most(self->terms, cell_at(self, path, width, how->start_kind), type->count)
          : zero;
  p4_new_slot(self, path.names[0], where, start, zero);
}

static void allocate(const allocation *how, const p4_type *type, p4_naming naming, position where) {
  p4_lowering *self = how->self;
  if (self->terms->work > P4_MAX_STEPS)
    return;
  if (type->kind <= TYPE_VARBIT) {
    allocate_leaf(how, type, naming.path, where);
    return;
  }
  if (type->kind == TYPE_HEADER) {
    allocate_header(how, type, naming.path, P4_TRUE, where);
    return;
  }
  if (type->kind == TYPE_UNION) {
    allocate_union(how, type, naming, where);
    return;
  }
  for (uint32_t i = 0; i < type->count; i++) {
    const p4_member part = p4_part(type, i);
    allocate(how, part.type, p4_name_part(&self->context, naming, type, i),
             part_position(&part, where));
  }
  if (type->kind == TYPE_STACK)
    allocate_next_index(how, type, naming.path, where);
}

/* Returns the first slot, or NO_INDEX with an error. */
static uint32_t allocate_root(const allocation *how, const p4_type *type, const char *name) {
  p4_lowering *self = how->self;
  p4_context *context = &self->context;
  const uint32_t first = (uint32_t)self->slots.count;
  self->leaf_count += type->leaf_count;
  if (!p4_is_storable(type)) {
    diagnostics_set_error(context->log, how->where, "a variable cannot have the type %s",
                          type->name);
    return NO_INDEX;
  }
  if (self->leaf_count > P4_MAX_LEAVES) {
    diagnostics_set_error(context->log, how->where,
                          "the parser's variables have more than %d fields in all", P4_MAX_LEAVES);
    return NO_INDEX;
  }
  allocate(how, type, p4_begin_naming(context, p4_root_path(context, name), type), how->where);
  /* Allocation stops short at the limit on work. */
  return p4_spend(context, 1, how->where) ? first : NO_INDEX;
}

static const p4_value *initial_value(p4_lowering *self, const p4_type *type, uint32_t first) {
  if (first == NO_INDEX)
    return NULL;
  expr *slots = P4_NEW(&self->context, expr, type->slot_count);
  for (uint32_t i = 0; i < type->slot_count; i++)
    slots[i] = self->slots.items[first + i].initial;
  return p4_new_value(&self->context, type, slots);
}

/* Two variables of one name would share their initial values. */
static const char *unique_name(p4_lowering *self, const char *name) {
  p4_context *context = &self->context;
  const uint32_t *earlier = p4_recall(context, &self->cells, NULL, name);
  uint32_t *count = P4_NEW(context, uint32_t, 1);
  *count = earlier ? *earlier + 1 : 1;
  p4_remember(context, &self->cells, NULL, name, count);
  return earlier ? arena_format(&context->storage, "%s#%" PRIu32, name, *count) : name;
}

const p4_value *p4_new_parameter(p4_lowering *self, const p4_node *declared, const p4_type *type,
                                 uint32_t number) {
  const allocation how = {self,
                          declared->where,
                          declared->direction != P4_OUT,
                          CELL_INPUT,
                          true,
                          declared->direction >= P4_OUT,
                          number};
  const uint32_t first = allocate_root(&how, type, unique_name(self, declared->name));
  if (!how.is_output || first == NO_INDEX)
    return initial_value(self, type, first);
  return p4_variable_at(self, type, first);
}

const char *p4_public_name(p4_lowering *self, const p4_node *declared) {
  const char *name = declared->public_name ? declared->public_name : declared->name;
  if (*name == '.' || !self->instance)
    return name + (*name == '.');
  const char *owner = self->instance->name;
  /* p4c's output spells out the whole path of what it declares in the top parser. */
  if (declared->public_name && strchr(name, '.') && !strchr(owner, '.'))
    return name;
  return arena_format(&self->context.storage, "%s.%s", owner, name);
}

const char *p4_without_top_name(const char *public_name) {
  const char *dot = strchr(public_name, '.');
  return dot ? dot + 1 : public_name;
}

const p4_value *p4_local_storage(p4_lowering *self, const p4_node *declared, const p4_type *type) {
  if (!type)
    return NULL;
  const p4_value *known = p4_recall(&self->context, self->instance, declared, "storage");
  if (known && p4_same_type(known->type, type))
    return known;
  const char *name = unique_name(self, p4_without_top_name(p4_public_name(self, declared)));
  const uint32_t first =
      allocate_root(&(allocation){.self = self, .where = declared->where}, type, name);
  const p4_value *made = first == NO_INDEX ? NULL : p4_variable_at(self, type, first);
  p4_remember(&self->context, self->instance, declared, "storage", made);
  return made;
}

const p4_value *p4_unspecified(p4_lowering *self, const char *name, const p4_type *type,
                               position where) {
  const p4_value *value = p4_recall(&self->context, &self->slots, NULL, name);
  if (value && p4_same_type(value->type, type))
    return value;
  const allocation how = {.self = self, .where = where, .starts_arbitrary = true};
  value = initial_value(self, type, allocate_root(&how, type, unique_name(self, name)));
  p4_remember(&self->context, &self->slots, NULL, name, value);
  return value;
}

const p4_value *p4_unmodelled(p4_lowering *self, const char *cause, const p4_type *type,
                              position where) {
  p4_context *context = &self->context;
  if (!p4_is_storable(type))
    return P4_FAIL(context, where, "%s is not modelled, and its result is needed", cause);
  const expr *shapes = p4_default_value(context, type)->slots;
  const p4_path path =
      p4_root_path(context, arena_format(&context->storage, "result of %s", cause));
  expr *slots = P4_NEW(context, expr, type->slot_count);
  for (uint32_t i = 0; i < type->slot_count; i++)
    slots[i] = add_cell(self, (p4_cell){.path = path,
                                        .width = p4_width(self->terms, shapes[i]),
                                        .cause = cause,
                                        .where = where});
  return p4_new_value(context, type, slots);
}

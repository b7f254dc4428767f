/* What == means for each kind of value in a formula. */
#include "core/base/suggest.h"
#include "frontend/formula_value.h"

#include <string.h>

static const char *last_part(const char *name) {
  const char *dot = strrchr(name, '.');
  return dot ? dot + 1 : name;
}

static bool is_kind(const operand *value, field_kind kind) {
  return value->whole && value->whole->kind == kind;
}

/* The enum's own name counts only if both have it. */
static const enum_member *find_member(const field *named, const char *name) {
  VECTOR_EACH (member, &named->members)
    if (!strcmp(member->name, name) || !strcmp(member->name, last_part(name)) ||
        !strcmp(last_part(member->name), name))
      return member;
  return NULL;
}

static expr code_of(expr_pool *pool, const operand *value, const enum_member *member) {
  return expr_number(pool, expr_width(pool, value->bits), member->code);
}

static bool resolve_member(formula_builder *builder, operand *value, const operand *partner) {
  if (value->kind != OPERAND_MEMBER || !partner->whole || !partner->whole->members.count)
    return true;
  const enum_member *member = find_member(partner->whole, value->name);
  if (member) {
    *value = operand_of_bits(value->where, code_of(&builder->task->exprs, partner, member));
    value->is_signed = partner->is_signed;
    return true;
  }
  name_list names = {0};
  VECTOR_EACH (known, &partner->whole->members)
    VECTOR_PUSH(&names, last_part(known->name));
  const char *nearest = suggest_nearest(last_part(value->name), names.items, names.count);
  VECTOR_FREE(&names);
  nearest = nearest ? find_member(partner->whole, nearest)->name : NULL;
  return diagnostics_fail(builder->log, value->where, "'%s' cannot be '%.80s'%s%s%s", partner->name,
                          value->name, nearest ? "; did you mean '" : "", nearest ? nearest : "",
                          nearest ? "'?" : "");
}

static bool coded_alike(const expr_pool *pool, const operand *first, const operand *second) {
  if (first->whole->members.count != second->whole->members.count ||
      expr_width(pool, first->bits) != expr_width(pool, second->bits))
    return false;
  VECTOR_EACH (member, &first->whole->members) {
    const enum_member *other = find_member(second->whole, member->name);
    if (!other || other->code != member->code)
      return false;
  }
  return true;
}

/* Two programs may number one enum differently, so members are compared by name. */
static expr same_member(expr_pool *pool, const operand *first, const operand *second) {
  expr same = expr_number(pool, 1, 0);
  VECTOR_EACH (member, &first->whole->members) {
    const enum_member *other = find_member(second->whole, member->name);
    if (!other)
      continue;
    const expr one = expr_binary(pool, EXPR_EQ, first->bits, code_of(pool, first, member));
    const expr two = expr_binary(pool, EXPR_EQ, second->bits, code_of(pool, second, other));
    same = expr_binary(pool, EXPR_OR, same, expr_binary(pool, EXPR_AND, one, two));
  }
  return same;
}

static expr imported(formula_builder *builder, const operand *value, expr in_parser) {
  return problem_import(builder->task, value->owner, in_parser, &builder->walk);
}

/* Equality after the narrower has been padded with zeros, below or above. */
static expr same_padded(expr_pool *pool, expr first, expr second, bool below) {
  const bool first_is_wider = expr_width(pool, first) > expr_width(pool, second);
  const expr wide = first_is_wider ? first : second;
  expr narrow = first_is_wider ? second : first;
  const uint32_t missing = expr_width(pool, wide) - expr_width(pool, narrow);
  if (missing && below)
    narrow = expr_binary(pool, EXPR_CONCAT, narrow, expr_number(pool, missing, 0));
  return expr_binary(pool, EXPR_EQ, wide, expr_resize(pool, narrow, expr_width(pool, wide), false));
}

static expr same_varbit(formula_builder *builder, const operand *first, const operand *second) {
  expr_pool *pool = &builder->task->exprs;
  const expr first_length = imported(builder, first, first->whole->length);
  const expr second_length = imported(builder, second, second->whole->length);
  const expr same_length = same_padded(pool, first_length, second_length, false);
  return expr_binary(pool, EXPR_AND, same_length,
                     same_padded(pool, first->bits, second->bits, true));
}

static bool same_leaf(formula_builder *builder, position where, operand first, operand second,
                      expr *same) {
  expr_pool *pool = &builder->task->exprs;
  if (is_kind(&first, FIELD_VARBIT) && is_kind(&second, FIELD_VARBIT))
    *same = same_varbit(builder, &first, &second);
  else if (is_kind(&first, FIELD_ENUM) && is_kind(&second, FIELD_ENUM) &&
           !coded_alike(pool, &first, &second))
    *same = same_member(pool, &first, &second);
  else if (resolve_member(builder, &first, &second) && resolve_member(builder, &second, &first) &&
           operand_match(builder, where, &first, &second))
    *same = expr_binary(pool, EXPR_EQ, first.bits, second.bits);
  else
    return false;
  return true;
}

/* A group's fields, each found by the rest of its name. */
typedef struct {
  interner suffixes;
  VECTOR(const field *) fields;
} group;

static group group_of(const formula_builder *builder, const operand *value) {
  group members = {0};
  const size_t length = strlen(value->name);
  VECTOR_EACH (named, &builder->task->parsers[value->owner].fields)
    if (strncmp(named->name, value->name, length) == 0 &&
        (named->name[length] == '.' || named->name[length] == '[') &&
        interner_add_string(&members.suffixes, named->name + length) == members.fields.count)
      VECTOR_PUSH(&members.fields, named);
  return members;
}

/* As in P4, the fields of headers that are not valid do not count. */
static bool same_fields(formula_builder *builder, position where, const operand values[2],
                        const group groups[2], expr *same) {
  expr_pool *pool = &builder->task->exprs;
  *same = expr_number(pool, 1, 1);
  for (uint32_t i = 0; i < groups[0].fields.count; i++) {
    const char *suffix = interner_string(&groups[0].suffixes, i);
    const uint32_t partner = interner_find_string(&groups[1].suffixes, suffix);
    if (partner == NO_INDEX || groups[0].fields.count != groups[1].fields.count)
      return diagnostics_fail(builder->log, where, "'%s' and '%s' do not have the same fields",
                              values[0].name, values[1].name);
    const field *named = groups[0].fields.items[i];
    const operand first = operand_of_field(builder, where, values[0].owner, named);
    const operand second =
        operand_of_field(builder, where, values[1].owner, groups[1].fields.items[partner]);
    expr agree;
    if (!same_leaf(builder, where, first, second, &agree))
      return false;
    if (named->kind != FIELD_VALIDITY && named->valid != NO_EXPR)
      agree = expr_binary(pool, EXPR_OR, expr_not(pool, imported(builder, &first, named->valid)),
                          agree);
    *same = expr_binary(pool, EXPR_AND, *same, agree);
  }
  return true;
}

static bool same_group(formula_builder *builder, position where, const operand values[2],
                       expr *same) {
  group groups[2] = {group_of(builder, &values[0]), group_of(builder, &values[1])};
  const bool compared = same_fields(builder, where, values, groups, same);
  for (size_t i = 0; i < COUNT_OF(groups); i++) {
    interner_free(&groups[i].suffixes);
    VECTOR_FREE(&groups[i].fields);
  }
  return compared;
}

bool operand_equal(formula_builder *builder, position where, operand *value, operand second) {
  expr same;
  if (value->kind == OPERAND_NUMBER && second.kind == OPERAND_NUMBER)
    same = expr_number(&builder->task->exprs, 1, mpz_cmp(value->number, second.number) == 0);
  else if (value->kind == OPERAND_GROUP && second.kind == OPERAND_GROUP
               ? !same_group(builder, where, (operand[]){*value, second}, &same)
               : !same_leaf(builder, where, *value, second, &same))
    return false;
  *value = operand_of_bits(value->where, same);
  return true;
}

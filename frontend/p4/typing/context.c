#include "frontend/p4/typing/context.h"

#include "frontend/p4/bounds.h"

#include <inttypes.h>
#include <string.h>

void p4_context_free(p4_context *context) {
  p4_terms_free(&context->terms);
  arena_free(&context->storage);
  interner_free(&context->keys);
  VECTOR_FREE(&context->entries);
  VECTOR_FREE(&context->key);
}

void p4_enums_free(p4_enums *enums) {
  interner_free(&enums->members);
  interner_free(&enums->types);
  VECTOR_EACH (roster, &enums->rosters)
    VECTOR_FREE(roster);
  VECTOR_FREE(&enums->rosters);
}

void *p4_allocate(p4_context *context, size_t count, size_t size) {
  context->terms.work += 1 + count * size / 64;
  return arena_zeroed(&context->storage, count, size);
}

static void compose_key(p4_context *context, const void *owner, const void *topic,
                        const char *name) {
  const void *const pointers[] = {owner, topic};
  context->key.count = 0;
  bytes_append(&context->key, pointers, sizeof pointers);
  bytes_append(&context->key, name, strlen(name));
}

void p4_remember(p4_context *context, const void *owner, const void *topic, const char *name,
                 const void *entry) {
  compose_key(context, owner, topic, name);
  const uint32_t number = interner_add(&context->keys, context->key.items, context->key.count);
  if (number == context->entries.count)
    VECTOR_PUSH(&context->entries, NULL);
  context->entries.items[number] = entry;
  context->terms.work += 2;
}

const void *p4_recall(p4_context *context, const void *owner, const void *topic, const char *name) {
  compose_key(context, owner, topic, name);
  const uint32_t number = interner_find(&context->keys, context->key.items, context->key.count);
  return number < context->entries.count ? context->entries.items[number] : NULL;
}

bool p4_spend(p4_context *context, size_t steps, position where) {
  context->terms.work += steps;
  return context->terms.work <= P4_MAX_STEPS ||
         diagnostics_fail(context->log, where,
                          "the parser is too large: expanding its types and calls takes more "
                          "than %d steps",
                          P4_MAX_STEPS);
}

bool p4_enter(p4_context *context, position where) {
  if (!p4_spend(context, 1, where))
    return false;
  if (context->depth >= P4_MAX_NESTING)
    return diagnostics_fail(context->log, where,
                            "this is nested more than %d deep, or is defined in terms of itself",
                            P4_MAX_NESTING);
  context->depth++;
  return true;
}

p4_scope *p4_new_scope(p4_context *context, const p4_scope *outer) {
  p4_scope *scope = P4_NEW(context, p4_scope, 1);
  scope->outer = outer;
  return scope;
}

bool p4_bind(p4_context *context, const p4_scope *scope, const p4_node *declared,
             const p4_value *meaning) {
  if (!meaning)
    return false;
  if (p4_recall(context, scope, NULL, declared->name))
    return diagnostics_fail(context->log, declared->where, "'%s' is declared twice",
                            declared->name);
  p4_remember(context, scope, NULL, declared->name, meaning);
  return true;
}

const p4_value *p4_find_local(p4_context *context, const p4_scope *scope, const char *name) {
  for (; scope; scope = scope->outer) {
    const p4_value *meaning = p4_recall(context, scope, NULL, name);
    if (meaning)
      return meaning;
  }
  return NULL;
}

static const p4_node *refuse_unknown(p4_context *context, const p4_node *use) {
  const bool is_core = !strcmp(use->name, "packet_in") || !strcmp(use->name, "verify");
  return P4_FAIL(context, use->where, "'%s' is not declared%s", use->name,
                 is_core ? "; add #include <core.p4>" : "");
}

const p4_node *p4_find_global(p4_context *context, const p4_node *use) {
  const uint32_t number = p4_program_find(context->program, use->name, strlen(use->name));
  if (number == NO_INDEX)
    return refuse_unknown(context, use);
  const p4_declaration *all = context->program->declarations.items, *found = &all[number];
  if (found->namesake != NO_INDEX &&
      (found->kind != P4_FUNCTION || all[found->namesake].kind != P4_FUNCTION)) {
    const position earlier = all[found->namesake].name->where;
    return P4_FAIL(context, found->name->where, "'%s' is already declared at %s:%" PRIu32,
                   use->name, earlier.file, earlier.line);
  }
  return p4_program_tree(context->program, number, context->log);
}

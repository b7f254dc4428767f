/* Finds the parsers that `main` is built from, in order, through nested packages. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/lowering.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  p4_context context;
  p4_entry_list found;
} search;

static bool search_instance(search *self, p4_entry entry);

static bool search_argument(search *self, const p4_node *argument) {
  if (argument->kind == P4_CALL && argument->first->kind == P4_NAME)
    return search_instance(self, (p4_entry){argument->first, argument->items, NULL});
  if (argument->kind != P4_NAME)
    return true;
  const p4_node *declared = p4_find_global(&self->context, argument);
  return declared &&
         (declared->kind != P4_INSTANCE ||
          search_instance(self, (p4_entry){declared->type, declared->items, declared->name}));
}

static bool search_package(search *self, const p4_node *package, const p4_node *arguments) {
  for (const p4_node *argument = arguments; argument; argument = argument->next) {
    const p4_node *parameter = package->parameters;
    while (argument->label && parameter && strcmp(parameter->name, argument->label) != 0)
      parameter = parameter->next;
    if (argument->label && !parameter)
      return diagnostics_fail(self->context.log, argument->where, "'%s' has no parameter '%s'",
                              package->name, argument->label);
    if (!argument->label && !search_argument(self, argument))
      return false;
  }
  for (const p4_node *parameter = package->parameters; parameter; parameter = parameter->next)
    for (const p4_node *argument = arguments; argument; argument = argument->next)
      if (argument->label && !strcmp(argument->label, parameter->name) &&
          !search_argument(self, argument))
        return false;
  return true;
}

static bool search_declared(search *self, p4_entry entry) {
  const p4_node *declared =
      entry.type->name ? p4_find_global(&self->context, entry.type) : entry.type;
  if (!declared)
    return false;
  if (declared->kind == P4_TYPEDEF && declared->type->kind == P4_TYPE_NAME)
    return search_instance(self, (p4_entry){declared->type, entry.arguments, entry.instance_name});
  if (declared->kind == P4_PACKAGE)
    return search_package(self, declared, entry.arguments);
  if (declared->kind == P4_PARSER)
    VECTOR_PUSH(&self->found, entry);
  return self->found.count <= P4_MAX_PARSERS ||
         diagnostics_fail(self->context.log, entry.type->where, "main has more than %d parsers",
                          P4_MAX_PARSERS);
}

static bool search_instance(search *self, p4_entry entry) {
  if (!p4_enter(&self->context, entry.type->where))
    return false;
  const bool searched = search_declared(self, entry);
  self->context.depth--;
  return searched;
}

static void list_declared_parsers(p4_program *program, p4_entry_list *entries) {
  VECTOR_EACH (declared, &program->declarations) {
    if (declared->kind != P4_PARSER)
      continue;
    p4_node *name = arena_zeroed(&program->storage, 1, sizeof *name);
    *name = (p4_node){
        .kind = P4_NAME,
        .where = declared->name->where,
        .name = arena_copy_prefix(&program->storage, declared->name->text, declared->name->length)};
    VECTOR_PUSH(entries, (p4_entry){name, NULL, NULL});
  }
}

/* p4c renames a parser that it specialises, from P to P_0. */
static bool is_called(const p4_entry *entry, const char *wanted, bool or_specialised) {
  const size_t length = strlen(wanted);
  const char *name = entry->type->name;
  if (or_specialised && !strncmp(name, wanted, length) && name[length] == '_' &&
      isdigit((unsigned char)name[length + 1]))
    return true;
  return !strcmp(name, wanted) || (entry->instance_name && !strcmp(entry->instance_name, wanted));
}

static bool is_plain(const p4_entry *entry) {
  return !entry->arguments && !entry->type->type_arguments;
}

static bool has_twin(const p4_entry_list *entries, const p4_entry *entry) {
  VECTOR_EACH (other, entries)
    if (is_plain(other) && is_plain(entry) && !strcmp(other->type->name, entry->type->name))
      return true;
  return false;
}

/* Instances that have arguments may behave differently, so each of them counts. */
static bool pick(const p4_entry_list *from, const char *wanted, bool or_specialised,
                 p4_entry_list *entries) {
  VECTOR_EACH (entry, from)
    if (is_called(entry, wanted, or_specialised) && !has_twin(entries, entry))
      VECTOR_PUSH(entries, *entry);
  return entries->count > 0;
}

static const char *names_of(search *self, const p4_entry_list *entries) {
  enum { MOST_NAMES = 12 };
  const char *names = "";
  for (size_t i = 0; i < entries->count && i <= MOST_NAMES; i++)
    names = arena_format(&self->context.storage, "%s%s%s", names, i ? ", " : "",
                         i < MOST_NAMES ? entries->items[i].type->name : "...");
  return names;
}

static bool choose(search *self, const p4_entry_list *declared, const char *wanted,
                   p4_entry_list *entries) {
  diagnostics *log = self->context.log;
  const position file = {self->context.program->path, 0, 0};
  if (!declared->count)
    return diagnostics_fail(log, file, "the program declares no parser");
  if (wanted)
    return pick(&self->found, wanted, false, entries) || pick(declared, wanted, false, entries) ||
           pick(&self->found, wanted, true, entries) ||
           diagnostics_fail(log, file, "there is no parser '%s'; the program has %s", wanted,
                            names_of(self, declared));
  if (!self->found.count && declared->count > 1)
    return diagnostics_fail(log, file, "no parser is named in main; choose one of %s with --parser",
                            names_of(self, declared));
  const p4_entry_list *chosen = self->found.count ? &self->found : declared;
  VECTOR_EACH (entry, chosen)
    VECTOR_PUSH(entries, *entry);
  return true;
}

bool p4_find_parsers(p4_program *program, const char *wanted, p4_entry_list *entries,
                     diagnostics *log) {
  search self = {.context = {.program = program, .log = log}};
  const p4_node main_name = {.kind = P4_NAME, .name = "main"};
  p4_entry_list declared = {0};
  list_declared_parsers(program, &declared);
  const bool has_main =
      p4_program_find(program, main_name.name, strlen(main_name.name)) != NO_INDEX;
  const bool found = (!has_main || search_argument(&self, &main_name)) &&
                     choose(&self, &declared, wanted, entries);
  VECTOR_FREE(&declared);
  VECTOR_FREE(&self.found);
  p4_context_free(&self.context);
  return found;
}

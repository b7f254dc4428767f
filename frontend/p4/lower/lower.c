/* One top parser, from its parameters to a finished automaton. */
#include "frontend/p4/bounds.h"
#include "frontend/p4/lower/code.h"

static const p4_value *top_parameter(p4_lowering *self, const p4_scope *scope,
                                     const p4_node *declared, uint32_t number) {
  const p4_type *type = p4_resolve_type(&self->resolver, scope, declared->type);
  if (!type)
    return NULL;
  if (type->kind == TYPE_OBJECT && type->declared->kind == P4_EXTERN)
    return p4_object_value(self, type, p4_new_extern(self, type, declared->name, declared->where));
  return p4_new_parameter(self, declared, type, number);
}

static const p4_scope *bind_parameters(p4_lowering *self, const p4_node *parser, position where) {
  for (const p4_node *parameter = parser->type_parameters; parameter; parameter = parameter->next)
    if (!p4_find_local(&self->context, self->top->scope, parameter->name))
      return P4_FAIL(&self->context, where, "'%s' needs a type argument for '%s'", parser->name,
                     parameter->name);
  const p4_scope *scope = p4_new_scope(&self->context, self->top->scope);
  uint32_t number = 0;
  unsigned packet_count = 0;
  for (const p4_node *parameter = parser->parameters; parameter; parameter = parameter->next) {
    const p4_value *value = top_parameter(self, scope, parameter, number++);
    if (!p4_bind(&self->context, scope, parameter, value))
      return NULL;
    if (value->object && value->object->kind == OBJECT_PACKET && ++packet_count > 1)
      return P4_FAIL(&self->context, parameter->where, "a parser of two packets is not modelled");
  }
  return scope;
}

static bool lower_top(p4_lowering *self, const p4_entry *entry) {
  const position where = entry->type->where;
  self->out.start = p4_new_state(self, "start", where);
  self->out.states.items[self->out.start].is_continuation = true;
  p4_open(self, self->out.start);
  const p4_type *type = p4_resolve_type(&self->resolver, NULL, entry->type);
  const p4_value *top =
      type ? p4_instantiate(self, NULL, type, entry->arguments, type->name, where) : NULL;
  if (!top)
    return false;
  self->out.name = arena_format(&self->out.names, "%s", type->name);
  self->out.states.items[self->out.start].where = type->declared->where;
  self->instance = self->top = top->object;
  const p4_scope *scope = bind_parameters(self, type->declared, where);
  const uint32_t accepting = p4_new_piece(self);
  if (!scope || !p4_lower_parser_body(self, scope, type->declared, accepting))
    return false;
  p4_open(self, accepting);
  if (!p4_settle_deposits(self))
    return false;
  p4_leave(self, STATE_ACCEPT, NULL, type->declared->where);
  return p4_record_demands(self);
}

static bool note_exclusions(p4_lowering *self, const index_list *cell_origins, uint32_t parser,
                            p4_notes *notes) {
  uint32_t *number_of = memory_zeroed(self->cells.count, sizeof *number_of);
  for (uint32_t number = 0; number < cell_origins->count; number++)
    number_of[cell_origins->items[number]] = number;
  bool noted = true;
  for (size_t origin = 0; noted && origin < self->cells.count; origin++) {
    const p4_cell *member = &self->cells.items[origin];
    for (size_t rival = member->rivals - 1; member->rivals && rival < origin; rival++)
      if (self->cells.items[rival].rivals)
        VECTOR_PUSH(&notes->exclusions,
                    (p4_exclusion){parser, {number_of[rival], number_of[origin]}});
    noted = !member->rivals || p4_spend(&self->context, origin + 1 - member->rivals, member->where);
  }
  free(number_of);
  return noted;
}

static bool finish(p4_lowering *self, automaton_list *parsers, p4_notes *notes) {
  index_list cell_origins = {0};
  p4_emit(self, &cell_origins);
  const bool is_modelled = note_exclusions(self, &cell_origins, (uint32_t)parsers->count, notes) &&
                           p4_find_gaps(self, &cell_origins, (uint32_t)parsers->count, notes);
  VECTOR_FREE(&cell_origins);
  if (!is_modelled)
    return false;
  automaton_finish(&self->out, P4_IDLE_ROUNDS, "ParserTimeout");
  VECTOR_PUSH(parsers, self->out);
  self->out = (automaton){0};
  return true;
}

static const p4_value *unspecified(void *lowering, const char *name, const p4_type *type,
                                   position where) {
  return p4_unspecified(lowering, name, type, where);
}

static void free_lowering(p4_lowering *self) {
  p4_context_free(&self->context);
  automaton_free(&self->out);
  VECTOR_FREE(&self->pieces);
  VECTOR_FREE(&self->piece_of_epoch);
  VECTOR_FREE(&self->slots);
  VECTOR_FREE(&self->cells);
  VECTOR_FREE(&self->lookups);
  VECTOR_FREE(&self->deposits);
  VECTOR_FREE(&self->dirty);
}

bool p4_lower(p4_program *program, const p4_entry *entry, p4_agreement *agreement,
              bool orders_errors, automaton_list *parsers, p4_notes *notes, diagnostics *log) {
  p4_lowering self = {
      .context = {.program = program, .enums = &agreement->enums, .log = log},
      .agreement = agreement,
      .orders_errors = orders_errors,
      .out = {.format = FORMAT_P4, .whole_bytes = true, .short_packet_error = "PacketTooShort"},
      .when = P4_TRUE,
      .advanced_index = NO_EXPR};
  self.context.unspecified = unspecified;
  self.context.owner = &self;
  self.terms = &self.context.terms;
  self.resolver = (p4_resolver){&self.context, p4_evaluate_for_types, &self};
  self.out.file = arena_format(&self.out.names, "%s", program->path);
  p4_terms_init(self.terms);
  VECTOR_PUSH(&self.piece_of_epoch, NO_INDEX);
  const bool lowered = lower_top(&self, entry) && finish(&self, parsers, notes);
  free_lowering(&self);
  return lowered;
}

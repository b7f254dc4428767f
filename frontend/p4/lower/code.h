/* The lowering of each kind of expression, call and statement. */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_CODE_H
#define LEAPWISE_FRONTEND_P4_LOWER_CODE_H

#include "frontend/p4/lower/flow.h"
#include "frontend/p4/lower/places.h"
#include "frontend/p4/lower/storage.h"

/* expressions.c. p4_refer may return a place or a type; p4_evaluate reads the place. */
const p4_value *p4_refer(p4_lowering *self, const p4_scope *scope, const p4_node *expression);
const p4_value *p4_evaluate(p4_lowering *self, const p4_scope *scope, const p4_node *expression);
/* Evaluates what is about to become a `wanted`, which may settle a generic call's result type. */
const p4_value *p4_evaluate_for(p4_lowering *self, const p4_scope *scope, const p4_node *expression,
                                const p4_type *wanted);
/* The term of a scalar; false with an error. */
bool p4_evaluate_as(p4_lowering *self, const p4_scope *scope, const p4_node *expression,
                    const p4_type *type, expr *term);
/* A p4_resolver's `evaluate`. */
const p4_value *p4_evaluate_for_types(void *lowering, const p4_scope *scope,
                                      const p4_node *expression);
const p4_value *p4_nothing(p4_lowering *self); /* What a void call returns. */

/* stacks.c */
const p4_value *p4_stack_member(p4_lowering *self, const p4_value *stack, const p4_node *use);
const p4_value *p4_stack_element(p4_lowering *self, const p4_value *stack, const p4_value *index,
                                 position where);
bool p4_shift_stack(p4_lowering *self, const p4_value *stack, uint32_t count, bool is_push,
                    position where);
bool p4_advance_stack(p4_lowering *self, const p4_value *stack, position where);

/* arguments.c: one call's arguments, by copy in and copy out. */
typedef struct {
  const p4_node *parameter;
  const p4_node *written; /* NULL if an optional one is left out. */
  const p4_value *value;  /* What is copied in. */
  const p4_value *target; /* Where an out or inout argument goes; NULL for _. */
  const p4_value *copy;   /* The callee's own storage, unless it works on the target. */
  size_t write_count;     /* When `value` was read. */
} p4_argument;

typedef struct {
  const p4_node *callee;
  const p4_scope *scope;  /* The callee's: binds type parameters, and later the parameters. */
  p4_argument *arguments; /* In the order of the parameters. */
  uint32_t count;
  position where;
  const p4_node *written; /* The arguments, in the caller's order. */
} p4_call;

bool p4_takes_arguments(const p4_node *parameters, const p4_node *arguments);
/* Fills `arguments` and `count` with what is written for each parameter, and evaluates nothing. */
bool p4_pair_arguments(p4_lowering *self, p4_call *call, const p4_node *parameters,
                       const p4_node *arguments);
/* Pairs and evaluates the arguments from left to right, and infers type arguments from them. */
bool p4_gather_arguments(p4_lowering *self, const p4_scope *scope, p4_call *call,
                         const p4_node *parameters, const p4_node *arguments);
const p4_type *p4_parameter_type(p4_lowering *self, const p4_call *call,
                                 const p4_argument *argument);
bool p4_copy_in(p4_lowering *self, p4_call *call);
bool p4_copy_out(p4_lowering *self, const p4_call *call);

/* calls.c. `wanted` is the type that the result will be given, or NULL if that is not known. */
const p4_value *p4_lower_call(p4_lowering *self, const p4_scope *scope, const p4_node *call,
                              const p4_type *wanted);

/* packet.c. `call` is paired but not evaluated. */
const p4_value *p4_call_packet(p4_lowering *self, const p4_scope *scope, const p4_call *call);
/* Waits for `need` bits and returns the first of them as a `type`. */
const p4_value *p4_read_packet(p4_lowering *self, const p4_type *type, uint32_t need,
                               uint32_t consume, position where);

/* externs.c. `call` has its arguments gathered; `object` is NULL for an extern function. */
const p4_value *p4_call_extern(p4_lowering *self, const p4_object *object, const p4_call *call);
p4_object *p4_new_extern(p4_lowering *self, const p4_type *type, const char *name, position where);

/* checksums.c. Returns false, with no error, for a call that is not modelled. */
bool p4_call_checksum(p4_lowering *self, const p4_object *checksum, const p4_call *call,
                      const p4_value **result);
/* Lowers the piece that runs as the top parser accepts. */
bool p4_settle_deposits(p4_lowering *self);

/* statements.c */
bool p4_execute(p4_lowering *self, const p4_scope *scope, const p4_node *statement);
bool p4_execute_all(p4_lowering *self, const p4_scope *scope, const p4_node *statements);
const p4_value *p4_constant_of(p4_lowering *self, const p4_scope *scope, const p4_node *declared);

/* loops.c: the statements that only functions may hold. */
bool p4_execute_loop(p4_lowering *self, const p4_scope *scope, const p4_node *loop);
bool p4_execute_switch(p4_lowering *self, const p4_scope *scope, const p4_node *statement);
bool p4_execute_jump(p4_lowering *self, const p4_scope *scope, const p4_node *jump);

/* parsers.c */
const p4_value *p4_instantiate(p4_lowering *self, const p4_scope *scope, const p4_type *type,
                               const p4_node *arguments, const char *name, position where);
const p4_value *p4_declared_instance(p4_lowering *self, const p4_scope *scope,
                                     const p4_node *declared);
const p4_value *p4_object_value(p4_lowering *self, const p4_type *type, const p4_object *object);
/* Lowers its locals and states, from the open piece on; it accepts to `accept`. */
bool p4_lower_parser_body(p4_lowering *self, const p4_scope *scope, const p4_node *parser,
                          uint32_t accept);
bool p4_apply_parser(p4_lowering *self, const p4_scope *scope, const p4_value *parser,
                     const p4_node *call);

/* select.c. `states` owns the table from state names to pieces. */
bool p4_lower_transition(p4_lowering *self, const p4_scope *scope, const p4_scope *states,
                         const p4_node *declared);

/* value_sets.c */
const p4_value *p4_declared_value_set(p4_lowering *self, const p4_scope *scope,
                                      const p4_node *declared);
bool p4_look_up(p4_lowering *self, const p4_object *set, const p4_value *key, position where,
                expr *is_member);
bool p4_record_demands(p4_lowering *self);

#endif

/* The ways out of a template pair, without trying every exit of one side with every exit of the
 * other. */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_WAYS_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_WAYS_H

#include "core/symbolic/steps/leap.h"

/* `step` is the leap in progress, so a handler must begin no other. */
typedef void (*way_handler)(void *closure, leap *step, way_out way, const template_pair *target);

/* Leaves out the ways to a settled pair. If the engine follows guards, it also leaves out those
 * whose guards plainly cannot hold together with `given`. */
void ways_visit(engine *owner, const template_pair *from, const bindings *facts, term given,
                way_handler handle, void *closure);

#endif

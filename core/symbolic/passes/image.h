/* The context that holds on arrival at a pair, given what each of its bits then holds. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_IMAGE_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_IMAGE_H

#include "core/symbolic/passes/context.h"

/* `values` gives every live run of bits as a term over older bits, of which `condition` holds.
 * Fills `result`, which the caller frees. */
void context_image(engine *owner, const template_pair *pair, const bindings *values, term condition,
                   context *result);

#endif

/* How the engine works on a problem. None of it changes the verdict. */
#ifndef LEAPWISE_CORE_SYMBOLIC_ENGINE_OPTIONS_H
#define LEAPWISE_CORE_SYMBOLIC_ENGINE_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

/* Where each shortcut gives way to a more general method. Tests lower these so that tiny automata
 * reach the general methods. */
typedef struct {
  uint32_t bdd_steps;          /* For one operation, before its result becomes an atom. */
  uint32_t elimination_rounds; /* Instances tried before a quantifier is kept. */
  uint32_t widening_delay;     /* Trips round a loop before a context is widened. */
} engine_limits;

#define DEFAULT_ENGINE_LIMITS ((engine_limits){200000, 20, 20})

typedef struct {
  bool follows_guards; /* Whether the reach pass is semantic. */
  bool leaps;
  engine_limits limits;
} engine_options;

#endif

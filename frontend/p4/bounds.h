/* How large a P4 program may be. docs/p4.md lists these for users. */
#ifndef LEAPWISE_FRONTEND_P4_BOUNDS_H
#define LEAPWISE_FRONTEND_P4_BOUNDS_H

enum {
  P4_MAX_TEXT_BYTES = 64 << 20, /* All files together, before and after preprocessing. */
  P4_MAX_FILES = 512,
  P4_MAX_INCLUDE_DEPTH = 100,
  P4_MAX_PREPROCESS_SECONDS = 20,
  P4_MAX_TOKENS = 1 << 22,
  P4_MAX_NESTING = 500,
  P4_MAX_WIDTH = 1 << 19, /* Of a value or a header. Sums and shifts need room above it. */
  P4_MAX_STACK_SIZE = 4096,
  P4_MAX_LEAVES = 1 << 19,   /* Fields of all variables together. */
  P4_MAX_STATES = 1 << 18,   /* After sub-parsers are expanded. */
  P4_MAX_STEPS = 1 << 23,    /* Values and operations, after calls are expanded. */
  P4_MAX_LOOP_ROUNDS = 1024, /* Of a loop in a function. */
  P4_MAX_PARSERS = 256,      /* In main. */
  P4_MAX_VALUE_SET_ENTRIES = 1024,
  P4_IDLE_ROUNDS = 64 /* Of a loop that consumes nothing, before ParserTimeout. */
};

#endif

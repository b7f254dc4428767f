/* Runs an automaton on one packet, straight from its plain expressions. */
#ifndef LEAPWISE_CORE_MODEL_INTERPRETER_H
#define LEAPWISE_CORE_MODEL_INTERPRETER_H

#include "core/model/automaton.h"

/* Bit 0 is the highest bit of the first byte; unused bits of the last byte are zero. A zeroed
 * packet is empty. Free `data` with VECTOR_FREE. */
typedef struct {
  bytes data;
  uint64_t bit_count;
} packet;

void packet_append_zeros(packet *input, uint64_t count);
void packet_set_bit(packet *input, uint64_t offset, bool value);
bool packet_bit(const packet *input, uint64_t offset);   /* False past the end. */
void packet_truncate(packet *input, uint64_t bit_count); /* To no more than it has. */

typedef VECTOR(__mpz_struct) value_list;
void value_list_append_zeros(value_list *values, size_t count);
void value_list_append(value_list *values, mpz_srcptr value); /* Copies a value from elsewhere. */
void value_list_free(value_list *values);

typedef struct {
  uint32_t state;
  uint32_t transition; /* NO_INDEX if the packet ended here. */
  uint64_t offset;     /* The cursor on entry. */
  size_t first_key;    /* Where this state's key values start in trace.keys. */
} trace_step;

typedef struct {
  bool accepted;
  bool ran_short;
  const char *error; /* Borrowed from the automaton; NULL on accept and on a plain reject. */
  uint64_t consumed;
  uint64_t looked_at; /* How many bits its states needed, those past the packet's end included. */
  VECTOR(trace_step) steps;
  value_list keys;
  value_list store, cells; /* The final value of each variable, and the value of each cell. */
} trace;

/* `cells` has a value for each cell, or is NULL for all zero. Fills `run`; the caller frees it. */
void interpreter_run(const automaton *parser, const packet *input, const value_list *cells,
                     trace *run);
/* Appends each variable's value before the first step. */
void interpreter_initial_store(const automaton *parser, const value_list *cells, value_list *store);
void trace_free(trace *run);

#endif

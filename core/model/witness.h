/* Counterexamples, and the replay that decides whether to believe one. */
#ifndef LEAPWISE_CORE_MODEL_WITNESS_H
#define LEAPWISE_CORE_MODEL_WITNESS_H

#include "core/model/interpreter.h"
#include "core/model/problem.h"

typedef struct {
  packet input;
  value_list unknowns; /* One for each of the problem's unknowns. */
} witness;

typedef enum {
  VIOLATION_NONE,       /* Also where the initial values break the assumption. */
  VIOLATION_ACCEPTANCE, /* One side accepts, past its filter, and the other does not. */
  VIOLATION_CONSUMED,   /* Both accept, after different numbers of bits. */
  VIOLATION_REQUIREMENT
} violation_kind;

typedef struct {
  violation_kind violation;
  bool assumption_broken;
  trace runs[2];
  bool filtered_out[2]; /* It accepted, but its filter does not hold. */
  index_list broken;    /* Every requirement that fails. */
} replay;

/* Runs both parsers and evaluates the property. Fills `outcome`; the caller frees it.
 *
 * If the problem is padded, the packet stands for its continuation with zeros, and a side that
 * runs short has not finished: that is a violation only once it has consumed more than the other
 * side accepted. Otherwise, where packets are whole bytes, any other packet violates nothing. */
void witness_replay(const problem *task, const witness *example, replay *outcome);

/* Fills the packet's last byte with zeros where packets are whole bytes, and returns whether the
 * witness breaks the property. If so, and the problem is padded, lengthens the packet until both
 * sides finish, where some continuation that it tries lets them. Then clears the unknowns that do
 * not matter. The witness still breaks the property afterwards. */
bool witness_confirm(const problem *task, witness *example);

void replay_free(replay *outcome);
void witness_free(witness *example);

#endif

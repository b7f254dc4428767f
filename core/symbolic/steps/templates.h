/* Template pairs and the leaps between them, as docs/certificates.md defines them. */
#ifndef LEAPWISE_CORE_SYMBOLIC_STEPS_TEMPLATES_H
#define LEAPWISE_CORE_SYMBOLIC_STEPS_TEMPLATES_H

#include "core/model/certificate.h"
#include "core/model/problem.h"

/* Reads `fresh` arbitrary bits and then `zeros` bits past the packet's end; or stops. */
typedef struct {
  uint32_t fresh, zeros;
  bool stops;
} move;

typedef VECTOR(move) move_list;

/* One way out of a pair: a move, by its place in pair_moves, and an exit for each side. */
typedef struct {
  uint32_t move, exits[2];
} way_out;

static inline bool state_is_running(uint32_t number) {
  return number < STATE_OVERTAKEN;
}

static inline bool pair_is_final(const template_pair *pair) {
  return !state_is_running(pair->states[LEFT]) && !state_is_running(pair->states[RIGHT]);
}

/* Whether both sides may yet accept after the same number of bits. */
static inline bool pair_can_agree(const template_pair *pair) {
  return (state_is_running(pair->states[LEFT]) || pair->states[LEFT] == STATE_ACCEPT) &&
         (state_is_running(pair->states[RIGHT]) || pair->states[RIGHT] == STATE_ACCEPT);
}

static inline uint32_t pair_window(const template_pair *pair) {
  return pair->buffered[pair->buffered[RIGHT] > pair->buffered[LEFT] ? RIGHT : LEFT];
}

template_pair pair_at_start(const problem *task);
bool pair_is_start(const problem *task, const template_pair *pair);
bool pair_is_settled(const problem *task, const template_pair *pair);
bool pair_well_formed(const problem *task, const template_pair *pair); /* For decoders. */
void pair_normalise(template_pair *pair);

/* Replaces the list's contents. Without `leaps`, no move reads more than one bit. */
void pair_moves(const problem *task, const template_pair *pair, bool leaps, move_list *moves);

/* The pair once the move's bits have arrived, before either side fires. */
template_pair pair_after_reading(const problem *task, const template_pair *pair, move taken);

#endif

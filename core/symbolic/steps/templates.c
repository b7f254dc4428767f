#include "core/symbolic/steps/templates.h"

#include <string.h>

enum { BYTE_BITS = 8 };

template_pair pair_at_start(const problem *task) {
  return (template_pair){.states = {task->parsers[LEFT].start, task->parsers[RIGHT].start}};
}

bool pair_is_start(const problem *task, const template_pair *pair) {
  const template_pair start = pair_at_start(task);
  return memcmp(pair, &start, sizeof start) == 0;
}

bool pair_is_settled(const problem *task, const template_pair *pair) {
  if (task->accepts == ACCEPTS_ANY)
    return !pair_can_agree(pair);
  return pair->states[LEFT] == STATE_REJECT &&
         (task->accepts == ACCEPTS_SUBSET || pair->states[RIGHT] == STATE_REJECT);
}

bool pair_well_formed(const problem *task, const template_pair *pair) {
  EACH_SIDE (which) {
    const uint32_t number = pair->states[which];
    if (pair->buffered[which] > STATE_MAX_NEED || number > STATE_ACCEPT)
      return false;
    if (state_is_running(number) &&
        (number >= task->parsers[which].states.count || pair->past_end > pair->buffered[which]))
      return false;
  }
  return pair->phase < BYTE_BITS;
}

static bool keeps_buffer(uint32_t number) {
  return state_is_running(number) || number == STATE_ACCEPT;
}

void pair_normalise(template_pair *pair) {
  EACH_SIDE (which)
    if (pair->states[which] == STATE_ACCEPT && keeps_buffer(pair->states[!which]) &&
        pair->buffered[!which] < pair->buffered[which])
      pair->states[which] = STATE_OVERTAKEN;
  EACH_SIDE (which)
    if (!keeps_buffer(pair->states[which]))
      pair->buffered[which] = 0;
  if (pair_is_final(pair))
    *pair = (template_pair){.states = {pair->states[LEFT], pair->states[RIGHT]}};
}

static uint32_t leap_length(const problem *task, const template_pair *pair) {
  uint32_t least = UINT32_MAX;
  EACH_SIDE (which) {
    if (!state_is_running(pair->states[which]))
      continue;
    const uint32_t need = task->parsers[which].states.items[pair->states[which]].need;
    const uint32_t missing = need > pair->buffered[which] ? need - pair->buffered[which] : 0;
    least = missing < least ? missing : least;
  }
  return least;
}

static void append_endings(const problem *task, const template_pair *pair, uint32_t length,
                           move_list *moves) {
  const uint32_t unit = problem_has_whole_bytes(task) ? BYTE_BITS : 1;
  const uint32_t first_end = (unit - pair->phase % unit) % unit;
  bool reads_zeros = false, overtaken = false;
  EACH_SIDE (which) {
    reads_zeros |=
        state_is_running(pair->states[which]) && task->parsers[which].reads_zeros_past_end;
    overtaken |= pair->states[which] == STATE_OVERTAKEN;
  }
  if (reads_zeros && !task->padded) {
    for (uint32_t end = first_end; end < length; end += unit)
      VECTOR_PUSH(moves, (move){.fresh = end, .zeros = length - end});
  } else if (task->padded ? overtaken : first_end < length) {
    VECTOR_PUSH(moves, (move){.stops = true});
  }
}

void pair_moves(const problem *task, const template_pair *pair, bool leaps, move_list *moves) {
  moves->count = 0;
  if (pair_is_final(pair))
    return;
  const uint32_t leap = leap_length(task, pair), length = leaps || !leap ? leap : 1;
  VECTOR_PUSH(moves, pair->past_end ? (move){.zeros = length} : (move){.fresh = length});
  if (length && !pair->past_end)
    append_endings(task, pair, length, moves);
}

template_pair pair_after_reading(const problem *task, const template_pair *pair, move taken) {
  template_pair next = *pair;
  EACH_SIDE (which) {
    if (taken.stops && state_is_running(next.states[which]))
      next.states[which] = STATE_REJECT;
    if (keeps_buffer(next.states[which]))
      next.buffered[which] += taken.fresh + taken.zeros;
  }
  next.past_end += taken.zeros;
  const bool tracks_phase = problem_has_whole_bytes(task) && !task->padded && !next.past_end;
  next.phase = tracks_phase ? (next.phase + taken.fresh) % BYTE_BITS : 0;
  return next;
}

#include "core/checker/pairs.h"

bool pair_is_running(const template_pair *pair, side which) {
  const uint32_t at = pair->states[which];
  return at != STATE_ACCEPT && at != STATE_OVERTAKEN && at != STATE_REJECT;
}

static bool keeps_buffer(const template_pair *pair, side which) {
  return pair_is_running(pair, which) || pair->states[which] == STATE_ACCEPT;
}

bool pair_is_final(const template_pair *pair) {
  return !pair_is_running(pair, LEFT) && !pair_is_running(pair, RIGHT);
}

bool pair_needs_no_invariant(const problem *task, const template_pair *pair) {
  if (task->accepts == ACCEPTS_ANY)
    return !keeps_buffer(pair, LEFT) || !keeps_buffer(pair, RIGHT);
  return pair->states[LEFT] == STATE_REJECT &&
         (task->accepts == ACCEPTS_SUBSET || pair->states[RIGHT] == STATE_REJECT);
}

uint32_t pair_window(const template_pair *pair) {
  return pair->buffered[pair->buffered[LEFT] > pair->buffered[RIGHT] ? LEFT : RIGHT];
}

static uint32_t leap_length(const problem *task, const template_pair *pair) {
  uint32_t least = UINT32_MAX;
  EACH_SIDE (which) {
    if (!pair_is_running(pair, which))
      continue;
    const uint32_t need = task->parsers[which].states.items[pair->states[which]].need;
    const uint32_t missing = need > pair->buffered[which] ? need - pair->buffered[which] : 0;
    least = missing < least ? missing : least;
  }
  return least;
}

static bool ending(const problem *task, const template_pair *pair, uint32_t length, uint32_t number,
                   move *step) {
  *step = (move){.stops = true};
  if (task->padded)
    return number == 0 &&
           (pair->states[LEFT] == STATE_OVERTAKEN || pair->states[RIGHT] == STATE_OVERTAKEN);
  const uint64_t bits =
      problem_has_whole_bytes(task) ? (8 - pair->phase) % 8 + UINT64_C(8) * number : number;
  if (bits >= length)
    return false;
  EACH_SIDE (which)
    if (pair_is_running(pair, which) && task->parsers[which].reads_zeros_past_end)
      *step = (move){.bits = (uint32_t)bits, .zeros = length - (uint32_t)bits};
  return !step->stops || number == 0;
}

bool pair_move(const problem *task, const template_pair *pair, uint32_t number, move *step) {
  const uint32_t length = leap_length(task, pair);
  if (number > 0)
    return length > 0 && !pair->past_end && ending(task, pair, length, number - 1, step);
  *step = pair->past_end ? (move){.zeros = length} : (move){.bits = length};
  return true;
}

/* Returns whether the side, which has read, goes on to update its store and take a transition. */
static bool fire(const automaton *parser, template_pair *pair, side which) {
  const state *at = &parser->states.items[pair->states[which]];
  if (pair->buffered[which] < at->need)
    return false;
  const uint64_t must_exist = parser->reads_zeros_past_end ? at->consume : at->need;
  if (must_exist + pair->past_end > pair->buffered[which]) {
    pair->states[which] = STATE_REJECT;
    return false;
  }
  pair->buffered[which] -= at->consume;
  return true;
}

template_pair pair_advance(const problem *task, const template_pair *pair, move step,
                           bool fires[2]) {
  template_pair next = *pair;
  next.past_end += step.zeros;
  const bool has_phase = problem_has_whole_bytes(task) && !task->padded && !next.past_end;
  next.phase = has_phase ? (pair->phase + step.bits) % 8 : 0;
  EACH_SIDE (which) {
    if (step.stops && pair_is_running(&next, which))
      next.states[which] = STATE_REJECT;
    if (keeps_buffer(&next, which))
      next.buffered[which] += step.bits + step.zeros;
    fires[which] = pair_is_running(&next, which) && fire(&task->parsers[which], &next, which);
  }
  return next;
}

template_pair pair_normalised(template_pair pair) {
  EACH_SIDE (which) {
    const side other = which == LEFT ? RIGHT : LEFT;
    if (pair.states[which] == STATE_ACCEPT && keeps_buffer(&pair, other) &&
        pair.buffered[other] < pair.buffered[which])
      pair.states[which] = STATE_OVERTAKEN;
  }
  EACH_SIDE (which)
    if (!keeps_buffer(&pair, which))
      pair.buffered[which] = 0;
  return pair_is_final(&pair) ? (template_pair){.states = {pair.states[LEFT], pair.states[RIGHT]}}
                              : pair;
}

/* The parts of the property. Each is refined on its own, so that formulas stay small. */
#ifndef LEAPWISE_CORE_SYMBOLIC_PASSES_GOALS_H
#define LEAPWISE_CORE_SYMBOLIC_PASSES_GOALS_H

#include "core/model/problem.h"

/* Requirement i is the goal GOAL_FIRST_REQUIREMENT + i. */
enum {
  GOAL_ACCEPTANCE,
  GOAL_NO_PACKET, /* Not part of the property: that no packet is accepted. It earns a warning. */
  GOAL_FIRST_REQUIREMENT
};

static inline size_t goal_count(const problem *task) {
  return GOAL_FIRST_REQUIREMENT + task->requirements.count;
}

#endif

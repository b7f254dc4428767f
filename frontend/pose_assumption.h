/* A problem's assumption has two sources. One is --assume. The other is that at most one member of
 * an input union is valid: the other side may hold the members as separate headers, as p4c's output
 * does. */
#ifndef LEAPWISE_FRONTEND_POSE_ASSUMPTION_H
#define LEAPWISE_FRONTEND_POSE_ASSUMPTION_H

#include "frontend/p4/p4.h"

/* Sets the assumption for parser number `pair`. `given` is from --assume, or NO_EXPR. */
void pose_assumption(problem *task, const p4_notes notes[2], size_t pair, expr given);

#endif

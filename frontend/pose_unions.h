/* At most one member of an input union is valid. The other side may hold the members as separate
 * headers, as p4c's output does, so the problem has to assume it. */
#ifndef LEAPWISE_FRONTEND_POSE_UNIONS_H
#define LEAPWISE_FRONTEND_POSE_UNIONS_H

#include "frontend/p4/p4.h"

/* Adds to the problem's assumption. Call it before any --assume is added. */
void pose_unions(problem *task, side which, const p4_notes *notes, size_t parser);

/* Whether the problem assumes anything but what pose_unions added. */
bool pose_assumes_more_than_unions(const problem *task);

#endif

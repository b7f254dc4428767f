/* --outputs and --ignore: one requirement for each output that the two parsers share. */
#ifndef LEAPWISE_FRONTEND_POSE_OUTPUTS_H
#define LEAPWISE_FRONTEND_POSE_OUTPUTS_H

#include "core/model/problem.h"

/* Fills the problem's requirements and `not_compared`. Sets `glob_used[i]` if `ignored` item i
 * covers some output. Against another format, a P4 parser gains a field for each header that is
 * compared as a whole. */
bool pose_outputs(problem *task, const name_list *ignored, bool *glob_used, diagnostics *log);

#endif

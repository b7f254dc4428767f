#include "master/proof.h"

#include "core/symbolic/passes/goals.h"
#include "core/symbolic/passes/invariants.h"
#include "master/event_loop.h"
#include "master/frontier.h"

#include <math.h>

/* The warning is not worth holding up a proof for longer than this. */
#define VACUITY_SECONDS 0.5
#define VACUITY_SHARE_OF_RUN 0.02
enum { ZERO_PACKET_BITS = 8 * 1500 };

static bool write_certificate(const run *self) {
  invariant_writer writer;
  invariant_writer_init(&writer, self->posed, &self->result->proof);
  VECTOR(byte_view) hazards = {0};
  bool well_formed = true;
  VECTOR_EACH (record, &self->known.pairs) {
    hazards.count = 0;
    VECTOR_EACH (hazard, &record->hazards)
      VECTOR_PUSH(&hazards, relation_formula_of(&self->known, *hazard));
    well_formed &= invariant_writer_add(&writer, &record->pair, view_of(&record->context),
                                        hazards.items, hazards.count);
  }
  VECTOR_FREE(&hazards);
  invariant_writer_free(&writer);
  return well_formed;
}

static bool accepts_zeros(const problem *posed) {
  witness zeros = {0};
  packet_append_zeros(&zeros.input, ZERO_PACKET_BITS);
  value_list_append_zeros(&zeros.unknowns, posed->unknown_widths.count);
  replay outcome;
  witness_replay(posed, &zeros, &outcome);
  bool accepted = !outcome.assumption_broken;
  EACH_SIDE (which)
    accepted &= outcome.runs[which].accepted && !outcome.filtered_out[which];
  accepted &= outcome.runs[LEFT].consumed == outcome.runs[RIGHT].consumed;
  replay_free(&outcome);
  witness_free(&zeros);
  return accepted;
}

/* True only if that was shown. Whatever stops the search leaves the proof as it was. */
static bool accepts_nothing(run *self) {
  if (accepts_zeros(self->posed))
    return false;
  const double now = run_now(self);
  self->deadline =
      fmin(self->deadline, now + VACUITY_SECONDS + VACUITY_SHARE_OF_RUN * (now - self->started));
  frontier_seed_goals(self, GOAL_NO_PACKET, GOAL_NO_PACKET + 1);
  frontier_enter(self, STAGE_VACUITY);
  event_loop(self, NULL, 0);
  const bool is_shown = !self->has_ended && self->culprit == NO_INDEX;
  free(self->result->reason);
  self->result->reason = NULL;
  self->has_ended = false;
  return is_shown;
}

void proof_conclude(run *self) {
  if (self->settings->wants_certificate && !write_certificate(self)) {
    run_give_up(self, "the relation holds a malformed formula");
    return;
  }
  self->result->accepts_nothing = accepts_nothing(self);
  run_end(self, VERDICT_PROVED);
}

/* Pieces, the transitions between them, and the slots that they read and write. */
#ifndef LEAPWISE_FRONTEND_P4_LOWER_FLOW_H
#define LEAPWISE_FRONTEND_P4_LOWER_FLOW_H

#include "frontend/p4/lower/lowering.h"

uint32_t p4_new_state(p4_lowering *self, const char *name, position where);
uint32_t p4_new_piece(p4_lowering *self); /* A later piece of the current state. */
/* A piece is opened once, after every piece whose terms it uses. */
void p4_open(p4_lowering *self, uint32_t piece);

/* These ignore `when`. p4_leave adds the last transition and closes the piece. */
void p4_branch(p4_lowering *self, expr guard, uint32_t target, position where);
void p4_leave(p4_lowering *self, uint32_t target, const char *error, position where);

void p4_reject_if(p4_lowering *self, expr condition, const char *error, position where);

/* Makes the current piece, or a new one, wait for `need` bits. Needs `when` to be true. */
void p4_await(p4_lowering *self, uint32_t need, uint32_t consume, position where);
expr p4_packet_bits(p4_lowering *self, uint32_t offset, uint32_t width);

/* Between these two `when` is true, because a real branch skips the code where it was not. */
typedef struct {
  expr when;
  uint32_t join;
} p4_detour;
p4_detour p4_begin_detour(p4_lowering *self, position where);
void p4_end_detour(p4_lowering *self, p4_detour detour, position where);

uint32_t p4_new_slot(p4_lowering *self, const char *name, position where, expr initial, expr blank);
uint32_t p4_new_scratch(p4_lowering *self, const char *purpose, uint32_t width, position where);
expr p4_read_slot(p4_lowering *self, uint32_t slot);
/* Call before reading the old values that a write depends on. */
void p4_prepare_write(p4_lowering *self, position where);
void p4_write_slot(p4_lowering *self, uint32_t slot, expr condition,
                   expr value); /* Ignores `when`. */
void p4_assign_slot(p4_lowering *self, uint32_t slot, expr value, position where);

/* Marks the pieces that can come after `piece`. The caller frees the marks. */
bool *p4_pieces_after(const p4_lowering *self, uint32_t piece);

#endif

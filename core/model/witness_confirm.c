/* Makes a counterexample easy to read. Every change is kept only if a replay still violates. */
#include "core/model/witness.h"

#include <stdlib.h>

enum {
  CONTINUATIONS = 16, /* Zeros, ones, then pseudo-random bits. */
  GROWTH_ROUNDS = 10,
  MAX_ADDED_BITS = 1 << 24
};

typedef struct {
  bool violates;
  uint64_t looked_at; /* By either side. */
} summary;

static summary summarise(const problem *task, const witness *example) {
  replay outcome;
  witness_replay(task, example, &outcome);
  summary found = {.violates = outcome.violation != VIOLATION_NONE};
  EACH_SIDE (which)
    if (found.looked_at < outcome.runs[which].looked_at)
      found.looked_at = outcome.runs[which].looked_at;
  replay_free(&outcome);
  return found;
}

static uint64_t packet_length_for(const problem *task, uint64_t bits) {
  return problem_has_whole_bytes(task) ? (bits + 7) / 8 * 8 : bits;
}

static void continue_packet(packet *input, uint64_t length, unsigned kind, unsigned *seed) {
  uint64_t offset = input->bit_count;
  packet_append_zeros(input, length - offset);
  for (; kind > 0 && offset < length; offset++)
    packet_set_bit(input, offset, kind == 1 || rand_r(seed) > RAND_MAX / 2);
}

/* Leaves the packet as it was unless both sides finish on this kind of continuation. */
static bool try_continuation(const problem *task, witness *example, summary found, unsigned kind) {
  packet *input = &example->input;
  const uint64_t original = input->bit_count;
  unsigned seed = kind;
  for (unsigned round = 0; round < GROWTH_ROUNDS && found.looked_at > input->bit_count; round++) {
    const uint64_t added = 2 * (found.looked_at - original);
    if (added > MAX_ADDED_BITS)
      break;
    continue_packet(input, packet_length_for(task, original + added), kind, &seed);
    found = summarise(task, example);
  }
  const bool finished = found.violates && found.looked_at <= input->bit_count;
  const bool is_longer = finished && found.looked_at > original;
  packet_truncate(input, is_longer ? packet_length_for(task, found.looked_at) : original);
  return finished;
}

/* Clears the listed unknowns together if the result is as good, and else each half in turn, so
 * that the replays follow the number that matter. The depth is logarithmic. */
static void clear_unknowns(const problem *task, witness *example, const uint32_t *listed,
                           size_t count, bool must_finish) {
  value_list saved = {0};
  value_list_append_zeros(&saved, count);
  for (size_t i = 0; i < count; i++)
    mpz_swap(&saved.items[i], &example->unknowns.items[listed[i]]);
  const summary found = summarise(task, example);
  const bool kept = found.violates && (!must_finish || found.looked_at <= example->input.bit_count);
  for (size_t i = 0; !kept && i < count; i++)
    mpz_swap(&saved.items[i], &example->unknowns.items[listed[i]]);
  value_list_free(&saved);
  if (kept || count == 1)
    return;
  clear_unknowns(task, example, listed, count / 2, must_finish);
  clear_unknowns(task, example, listed + count / 2, count - count / 2, must_finish);
}

/* Clearing one unknown can free another that was tried before it, hence the repetition. */
static void clear_idle_unknowns(const problem *task, witness *example, bool must_finish) {
  index_list set = {0};
  for (size_t before = SIZE_MAX;; before = set.count) {
    set.count = 0;
    for (uint32_t i = 0; i < example->unknowns.count; i++)
      if (mpz_sgn(&example->unknowns.items[i]))
        VECTOR_PUSH(&set, i);
    if (!set.count || set.count == before)
      break;
    clear_unknowns(task, example, set.items, set.count, must_finish);
  }
  VECTOR_FREE(&set);
}

bool witness_confirm(const problem *task, witness *example) {
  const uint64_t length = example->input.bit_count;
  packet_append_zeros(&example->input, packet_length_for(task, length) - length);
  const summary found = summarise(task, example);
  if (!found.violates)
    return false;
  bool finished = false;
  for (unsigned kind = 0; task->padded && !finished && kind < CONTINUATIONS; kind++)
    finished = try_continuation(task, example, found, kind);
  clear_idle_unknowns(task, example, finished);
  return true;
}

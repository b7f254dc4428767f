#include "master/dispatch.h"

#include "master/crew.h"
#include "master/frontier.h"
#include "master/hunts.h"
#include "master/lanes.h"

#include <assert.h>

/* A batch should outweigh a round trip, and still end soon enough to balance the load. */
#define SHORTEST_BATCH_SECONDS 0.0001
#define LONGEST_BATCH_SECONDS 0.008
/* Less work than this is not worth doing out of turn. */
#define SPECULATION_SECONDS 0.0005
/* Nor is any, once this share of the work so far has gone into visiting such pairs again. */
#define MOST_REPEATED_SHARE 0.02
#define SETUP_SECONDS 0.02
#define SETUP_SHARE_OF_RUN 0.2
#define SETUP_BYTES_PER_SECOND 1e9
enum { LARGEST_BATCH = 8192, FREE_RECRUITS = 16 };

typedef struct {
  uint32_t lane;
  index_list rooms; /* Workers that can take a batch, the idle ones first. */
  index_list busy_rooms;
  size_t idle_count;
  uint64_t level_in_turn; /* The lowest level of the lane's slots that are out. */
} openings;

static void note_batches(const worker_record *member, openings *open) {
  for (uint32_t i = 0; i < member->batch_count; i++)
    if (member->batches[i].lane == open->lane && member->batches[i].level < open->level_in_turn)
      open->level_in_turn = member->batches[i].level;
}

/* Each worker must be sent the whole problem, so they join as they are needed, and no faster than
 * the master can afford. */
static void recruit(run *self, openings *open) {
  const double affordable_bytes =
      (SETUP_SECONDS + SETUP_SHARE_OF_RUN * (run_now(self) - self->started)) *
      SETUP_BYTES_PER_SECOND;
  const uint32_t most = self->recruited ? 2 * self->recruited : 1;
  while (self->recruited < most && self->recruited < self->workers->worker_count &&
         (self->recruited < FREE_RECRUITS ||
          (double)self->recruited * (double)self->encoded_problem.count < affordable_bytes))
    VECTOR_PUSH(&open->rooms, self->recruited++);
}

static void find_openings(run *self, openings *open) {
  open->rooms.count = open->busy_rooms.count = 0;
  open->level_in_turn = UINT64_MAX;
  for (uint32_t worker = 0; worker < self->recruited; worker++) {
    const worker_record *member = &self->crew[worker];
    note_batches(member, open);
    index_list *rooms = member->batch_count ? &open->busy_rooms : &open->rooms;
    if (!member->is_silent && member->batch_count < BATCHES_IN_FLIGHT &&
        lane_admits(self, open->lane, worker))
      VECTOR_PUSH(rooms, worker);
  }
  if (!open->rooms.count)
    recruit(self, open);
  open->idle_count = open->rooms.count;
  VECTOR_EACH (worker, &open->busy_rooms)
    VECTOR_PUSH(&open->rooms, *worker);
}

/* A user who sets --batch counts pairs. */
static size_t weight_of(const run *self, uint32_t slot) {
  return self->settings->batch ? 1 : frontier_work_at(self, slot);
}

static size_t work_lasting(double seconds, double seconds_each) {
  if (seconds_each <= 0 || seconds <= seconds_each)
    return 1;
  return seconds > LARGEST_BATCH * seconds_each ? LARGEST_BATCH : (size_t)(seconds / seconds_each);
}

static size_t divide_up(size_t total, size_t parts) {
  return (total + parts - 1) / parts;
}

/* A pair stays with the worker that holds its R, unless that one is behind the others. */
static uint32_t willing_holder(const run *self, uint32_t slot, const openings *open) {
  const uint32_t holder = self->known.slots.items[slot].holder;
  if (holder == NO_INDEX || self->crew[holder].is_silent || !lane_admits(self, open->lane, holder))
    return NO_INDEX;
  return self->crew[holder].batch_count < (open->idle_count ? 1 : BATCHES_IN_FLIGHT) ? holder
                                                                                     : NO_INDEX;
}

static void hand_over(run *self, uint32_t worker, uint32_t slot) {
  VECTOR_PUSH(&self->crew[worker].hand, slot);
  self->crew[worker].work_in_hand += weight_of(self, slot);
}

/* The rooms must be able to take all the slots, at `share` each. */
static void deal(run *self, task_kind kind, const index_list *slots, size_t share, uint64_t level,
                 const openings *open) {
  index_list homeless = {0};
  VECTOR_EACH (slot, slots) {
    const uint32_t holder = willing_holder(self, *slot, open);
    if (holder != NO_INDEX && self->crew[holder].work_in_hand < share)
      hand_over(self, holder, *slot);
    else
      VECTOR_PUSH(&homeless, *slot);
  }
  size_t dealt = 0;
  VECTOR_EACH (worker, &open->rooms) {
    worker_record *member = &self->crew[*worker];
    while (dealt < homeless.count && member->work_in_hand < share)
      hand_over(self, *worker, homeless.items[dealt++]);
    if (member->hand.count)
      crew_send(self, *worker, kind, &member->hand, level);
    member->hand.count = member->work_in_hand = 0;
  }
  assert(dealt == homeless.count);
  VECTOR_FREE(&homeless);
}

static bool speculation_pays(const run *self, const openings *open, double seconds_each) {
  const master_statistics *totals = &self->result->statistics;
  return open->idle_count &&
         (double)self->lanes[open->lane].queue.count * seconds_each >= SPECULATION_SECONDS &&
         (double)totals->repeated_candidates <= MOST_REPEATED_SHARE * (double)totals->candidates;
}

/* Counts the work of a visit, and whether it is owed to an earlier one that came out of turn. */
static void account_visit(run *self, uint32_t slot, bool is_early) {
  master_statistics *totals = &self->result->statistics;
  slot_record *record = &self->known.slots.items[slot];
  const size_t work = frontier_work_at(self, slot);
  totals->candidates += work;
  totals->repeated_candidates += record->was_early ? work : 0;
  record->was_early = is_early;
}

static bool send_slots(run *self, const openings *open) {
  work_queue *queue = &self->lanes[open->lane].queue;
  if (!queue->count)
    return false;
  const task_kind kind = self->current == STAGE_REACH ? TASK_REACH : TASK_REFINE;
  const double seconds_each = run_seconds_each(self, kind);
  const uint64_t level = queue->items[0].level;
  /* Without contexts there is nothing to gather, and a user who sets --batch wants it filled. */
  const bool any_order =
      self->settings->batch || (kind == TASK_REACH && self->settings->reach != REACH_SEMANTIC);
  const bool is_early = !any_order && level > open->level_in_turn;
  if (is_early && !speculation_pays(self, open, seconds_each))
    return false;
  const size_t takers = open->idle_count ? open->idle_count : open->rooms.count;
  const size_t largest = self->settings->batch ? self->settings->batch
                                               : work_lasting(LONGEST_BATCH_SECONDS, seconds_each);
  index_list slots = {0};
  size_t work = 0;
  do {
    VECTOR_PUSH(&slots, work_queue_take(queue).number);
    work += weight_of(self, VECTOR_LAST(&slots));
  } while (queue->count && work < largest * takers &&
           (any_order || queue->items[0].level == level));
  VECTOR_EACH (slot, &slots)
    account_visit(self, *slot, is_early);
  const size_t smallest =
      self->settings->batch ? largest : work_lasting(SHORTEST_BATCH_SECONDS, seconds_each);
  const size_t even_share = divide_up(work, takers);
  self->result->statistics.speculative_tasks += self->batches_out ? slots.count : 0;
  deal(self, kind, &slots, even_share > smallest ? even_share : smallest, level, open);
  VECTOR_FREE(&slots);
  return true;
}

/* Probes are there because they are hard, so by default each is a batch of its own. */
static bool send_probes(run *self, const openings *open) {
  const size_t size = self->settings->batch ? self->settings->batch : 1;
  const bool any = self->probe_queue.count > 0;
  index_list probes = {0};
  for (size_t i = 0; i < open->rooms.count && self->probe_queue.count; i++) {
    for (probes.count = 0; probes.count < size && self->probe_queue.count;)
      VECTOR_PUSH(&probes, work_queue_take(&self->probe_queue).number);
    self->result->statistics.speculative_tasks += self->batches_out ? probes.count : 0;
    crew_send(self, open->rooms.items[i], TASK_PROBE, &probes, UINT64_MAX);
  }
  VECTOR_FREE(&probes);
  return any;
}

static void send_single(run *self, const openings *open, task_kind kind, uint32_t number) {
  crew_send(self, open->rooms.items[0], kind, &(index_list){(uint32_t[]){number}, 1, 1},
            UINT64_MAX);
}

static bool send_next(run *self, const openings *open) {
  if (self->has_errand) {
    send_single(self, open, self->culprit == NO_INDEX ? TASK_START : TASK_WITNESS, 0);
    return false;
  }
  if (self->culprit != NO_INDEX)
    return false;
  if (!hunt_is_due(self))
    return send_slots(self, open) || send_probes(self, open);
  send_single(self, open, TASK_HUNT, (uint32_t)self->result->statistics.hunts++);
  return true;
}

static bool has_work(const run *self, uint32_t lane) {
  return lane_is_ready(self, lane) || (lane == 0 && (self->has_errand || self->probe_queue.count));
}

void dispatch(run *self) {
  openings open = {0};
  for (; open.lane < self->lane_count; open.lane++) {
    while (has_work(self, open.lane)) {
      find_openings(self, &open);
      if (!open.rooms.count || !send_next(self, &open))
        break;
    }
  }
  VECTOR_FREE(&open.rooms);
  VECTOR_FREE(&open.busy_rooms);
}

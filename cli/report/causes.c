#include "cli/report/causes.h"

#include "core/base/interner.h"

enum { MAX_PROBES = 64 };

typedef struct {
  const problem *task;
  const witness *original;
  witness trial; /* Borrows the original's packet. Equals the original between experiments. */
  unsigned probes;
  causes found;
} laboratory;

/* Whether the trial is allowed, and both sides get far enough to agree on it. Restores it. */
static bool trial_agrees(laboratory *lab) {
  replay outcome;
  witness_replay(lab->task, &lab->trial, &outcome);
  const bool unfinished =
      lab->task->padded && (outcome.runs[LEFT].ran_short || outcome.runs[RIGHT].ran_short);
  const bool agrees =
      outcome.violation == VIOLATION_NONE && !outcome.assumption_broken && !unfinished;
  replay_free(&outcome);
  for (size_t i = 0; i < lab->trial.unknowns.count; i++)
    mpz_set(&lab->trial.unknowns.items[i], &lab->original->unknowns.items[i]);
  return agrees;
}

static bool zero_settles(laboratory *lab) {
  for (size_t i = 0; i < lab->trial.unknowns.count; i++)
    if (lab->found.is_uninitialised[i])
      mpz_set_ui(&lab->trial.unknowns.items[i], 0);
  return trial_agrees(lab);
}

/* Gives each uninitialised value of one side the value of its namesake on the other. */
static bool copy_settles(laboratory *lab, side from, side to) {
  const problem *task = lab->task;
  interner names = {0};
  index_list sources = {0};
  for (size_t i = 0; i < task->parsers[from].cells.count; i++)
    if (interner_add_string(&names, task->parsers[from].cells.items[i].name) == sources.count)
      VECTOR_PUSH(&sources, task->unknown_of_cell[from].items[i]);
  for (size_t i = 0; i < task->parsers[to].cells.count; i++) {
    const uint32_t name = interner_find_string(&names, task->parsers[to].cells.items[i].name);
    const uint32_t donor = name < sources.count ? sources.items[name] : NO_INDEX;
    const uint32_t target = task->unknown_of_cell[to].items[i];
    if (donor != NO_INDEX && target != NO_INDEX && lab->found.is_uninitialised[target] &&
        task->unknown_widths.items[donor] == task->unknown_widths.items[target])
      mpz_set(&lab->trial.unknowns.items[target], &lab->original->unknowns.items[donor]);
  }
  interner_free(&names);
  VECTOR_FREE(&sources);
  return trial_agrees(lab);
}

/* Sets the listed zeros to ones. If the sides then agree, looks at each half. */
static void probe_zeros(laboratory *lab, const uint32_t *zeros, size_t count) {
  if (!count || lab->probes++ >= MAX_PROBES)
    return;
  for (size_t i = 0; i < count; i++) {
    const mpz_ptr value = &lab->trial.unknowns.items[zeros[i]];
    mpz_setbit(value, lab->task->unknown_widths.items[zeros[i]]);
    mpz_sub_ui(value, value, 1);
  }
  if (!trial_agrees(lab))
    return;
  if (count == 1) {
    lab->found.is_needed[*zeros] = true;
    lab->found.blames_uninitialised |= lab->found.is_uninitialised[*zeros];
    return;
  }
  probe_zeros(lab, zeros, count / 2);
  probe_zeros(lab, zeros + count / 2, count - count / 2);
}

static void probe_kind(laboratory *lab, bool uninitialised) {
  index_list zeros = {0};
  for (uint32_t i = 0; i < lab->original->unknowns.count; i++)
    if (lab->found.is_uninitialised[i] == uninitialised && !lab->found.is_needed[i])
      VECTOR_PUSH(&zeros, i);
  lab->probes = 0;
  probe_zeros(lab, zeros.items, zeros.count);
  VECTOR_FREE(&zeros);
}

static bool *find_uninitialised(const problem *task) {
  bool *is_uninitialised = memory_zeroed(task->unknown_widths.count, sizeof(bool));
  for (size_t i = 0; i < task->unknown_widths.count; i++)
    is_uninitialised[i] = true;
  EACH_SIDE (which)
    for (size_t i = 0; i < task->parsers[which].cells.count; i++) {
      const uint32_t unknown = task->unknown_of_cell[which].items[i];
      if (unknown != NO_INDEX && task->parsers[which].cells.items[i].kind == CELL_INPUT)
        is_uninitialised[unknown] = false;
    }
  return is_uninitialised;
}

causes causes_find(const problem *task, const witness *example) {
  laboratory lab = {.task = task, .original = example, .trial.input = example->input};
  causes *found = &lab.found;
  found->is_uninitialised = find_uninitialised(task);
  found->is_needed = memory_zeroed(example->unknowns.count, sizeof(bool));
  for (size_t i = 0; i < example->unknowns.count; i++) {
    value_list_append(&lab.trial.unknowns, &example->unknowns.items[i]);
    found->is_needed[i] = mpz_sgn(&example->unknowns.items[i]) != 0;
  }
  found->blames_uninitialised = found->zero_settles = zero_settles(&lab);
  found->same_settles = task->initial == INITIAL_ANY && copy_settles(&lab, LEFT, RIGHT) &&
                        copy_settles(&lab, RIGHT, LEFT);
  if (!found->zero_settles)
    probe_kind(&lab, true);
  probe_kind(&lab, false);
  value_list_free(&lab.trial.unknowns);
  return lab.found;
}

void causes_free(causes *found) {
  free(found->is_needed);
  free(found->is_uninitialised);
}

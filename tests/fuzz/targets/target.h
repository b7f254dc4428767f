/* The fuzz targets: each gives arbitrary bytes to one reader or decoder, and asserts what must hold
 * of whatever that accepts. None starts a program, or opens a file that the bytes name outside the
 * scratch folder. They run in the source root. */
#ifndef LEAPWISE_TESTS_FUZZ_TARGETS_TARGET_H
#define LEAPWISE_TESTS_FUZZ_TARGETS_TARGET_H

#include "core/base/interner.h"
#include "master/master.h"

enum { FUZZ_PRELUDES = 4, FUZZ_PROBLEMS = 4 };

/* What the targets share, and never change. */
typedef struct {
  char *folder;
  char *preludes[FUZZ_PRELUDES];   /* Built-in P4 include files, preprocessed. */
  problem problems[FUZZ_PROBLEMS]; /* Only the last one is refuted. */
  problem mixed;                   /* An automaton and a P4 program. */
} fuzz_bench;

fuzz_bench *fuzz_bench_open(void);
void fuzz_bench_close(fuzz_bench *bench); /* Removes the folder. */
/* Writes a file in the scratch folder, and returns its path, which the caller frees. */
char *fuzz_bench_write(const fuzz_bench *bench, const char *name, byte_view contents);

typedef VECTOR(bytes) seed_list;
void seed_list_free(seed_list *seeds);

typedef struct {
  const char *name;
  bool (*run)(const fuzz_bench *bench, byte_view input); /* Whether the input was accepted. */
  /* Appends inputs that are accepted. NULL for text, whose seeds are files. */
  void (*make_seeds)(const fuzz_bench *bench, seed_list *seeds);
} fuzz_target;

/* Each ends with a row that has no name. */
extern const fuzz_target text_targets[], parser_targets[], codec_targets[], engine_targets[];

typedef VECTOR(const fuzz_target *) target_list;
target_list fuzz_targets(void); /* All of them. The caller frees the list. */

/* Takes the first byte, which picks one of `count` settings. */
uint32_t fuzz_take_choice(byte_view *input, size_t count);
/* Takes the bytes up to the next NUL, and that too. */
byte_view fuzz_take_piece(byte_view *input);
/* Takes a piece, and returns it as a string that the caller frees. */
char *fuzz_take_string(byte_view *input);
/* Asserts that there is an error exactly if the input was refused. Frees the log. */
bool fuzz_conclude(bool accepted, diagnostics *log);

static inline byte_view fuzz_view(const bytes *buffer) {
  return (byte_view){buffer->items, buffer->count};
}

#endif

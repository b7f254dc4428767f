/* A program on a pair of pipes. It runs in a process group of its own, which child_stop ends
 * whole, and the kernel kills it if the thread that started it ends first. */
#ifndef LEAPWISE_WORKER_SOLVER_CHILD_H
#define LEAPWISE_WORKER_SOLVER_CHILD_H

#include "core/base/interner.h"

#include <stdbool.h>
#include <sys/types.h>

/* A zeroed child is not running. */
typedef struct {
  pid_t pid, starter;
  int input, output;
} child;

/* Searches PATH; no shell is involved. On failure returns false with errno set. */
bool child_start(child *program, const name_list *words);
bool child_is_ours(const child *program); /* It was started, and by this thread. */

/* Waits at most `milliseconds` to write some of `unsent`, which it shortens, or to append to
 * `received`. Returns false once the program has closed its output. Never raises SIGPIPE. */
bool child_exchange(const child *program, byte_view *unsent, bytes *received, int milliseconds);

uint64_t child_resident_bytes(const child *program); /* 0 where the system does not tell. */
void child_stop(child *program);

#endif

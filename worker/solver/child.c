#include "worker/solver/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END };
enum { TO_CHILD, FROM_CHILD, START_ERROR, PIPE_COUNT };
enum { CLOSE_RANGE_ON_EXEC = 4, READ_BYTES = 1 << 14 };

static bool redirect(int from, int to) {
  return from == to ? fcntl(to, F_SETFD, 0) == 0 : dup2(from, to) == to;
}

/* Runs between fork and exec in a threaded process, so it must not allocate. */
static _Noreturn void become(char *const *arguments, int pipes[PIPE_COUNT][2], pid_t parent) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#ifdef SYS_close_range
  syscall(SYS_close_range, STDERR_FILENO + 1, ~0U, CLOSE_RANGE_ON_EXEC);
#endif
  if (getppid() == parent && redirect(pipes[TO_CHILD][READ_END], STDIN_FILENO) &&
      redirect(pipes[FROM_CHILD][WRITE_END], STDOUT_FILENO))
    execvp(arguments[0], arguments);
  const int cause = errno;
  _exit(write(pipes[START_ERROR][WRITE_END], &cause, sizeof cause) < 0 ? 126 : 127);
}

static pid_t spawn(const name_list *words, int pipes[PIPE_COUNT][2]) {
  char **arguments = memory_zeroed(words->count + 1, sizeof *arguments);
  memcpy(arguments, words->items, words->count * sizeof *arguments);
  const pid_t parent = getpid(), pid = fork();
  if (!pid)
    become(arguments, pipes, parent);
  free(arguments);
  return pid;
}

/* The pipe closes unwritten when exec succeeds. */
static int start_error(int from_child) {
  int cause = 0;
  while (read(from_child, &cause, sizeof cause) < 0 && errno == EINTR)
    continue;
  return cause;
}

bool child_start(child *program, const name_list *words) {
  int pipes[PIPE_COUNT][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
  int made = 0;
  while (made < PIPE_COUNT && !pipe2(pipes[made], O_CLOEXEC))
    made++;
  const pid_t pid = made == PIPE_COUNT ? spawn(words, pipes) : -1;
  int cause = errno;
  close(pipes[TO_CHILD][READ_END]);
  close(pipes[FROM_CHILD][WRITE_END]);
  close(pipes[START_ERROR][WRITE_END]);
  *program = (child){pid, gettid(), pipes[TO_CHILD][WRITE_END], pipes[FROM_CHILD][READ_END]};
  if (pid > 0)
    cause = start_error(pipes[START_ERROR][READ_END]);
  close(pipes[START_ERROR][READ_END]);
  if (!cause && fcntl(program->input, F_SETFL, O_NONBLOCK))
    cause = errno;
  if (cause)
    child_stop(program);
  errno = cause;
  return !cause;
}

bool child_is_ours(const child *program) {
  return program->pid && program->starter == gettid();
}

/* What a program that has closed its input cannot take is dropped. */
static void send_some(int input, byte_view *unsent) {
  sigset_t broken_pipe, before;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
  const ssize_t written = write(input, unsent->data, unsent->size);
  if (written >= 0)
    *unsent = (byte_view){unsent->data + written, unsent->size - (size_t)written};
  else if (errno != EAGAIN && errno != EINTR)
    unsent->size = 0;
  sigtimedwait(&broken_pipe, NULL, &(struct timespec){0});
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

bool child_exchange(const child *program, byte_view *unsent, bytes *received, int milliseconds) {
  struct pollfd ends[] = {{.fd = program->output, .events = POLLIN},
                          {.fd = program->input, .events = POLLOUT}};
  if (poll(ends, unsent->size ? 2 : 1, milliseconds) < 0)
    return errno == EINTR;
  if (ends[1].revents)
    send_some(program->input, unsent);
  if (!ends[0].revents)
    return true;
  VECTOR_RESERVE(received, received->count + READ_BYTES);
  const ssize_t got = read(program->output, received->items + received->count, READ_BYTES);
  if (got > 0)
    received->count += (size_t)got;
  return got > 0 || (got < 0 && errno == EINTR);
}

uint64_t child_resident_bytes(const child *program) {
  char text[128];
  snprintf(text, sizeof text, "/proc/%d/statm", program->pid);
  FILE *sizes = fopen(text, "re");
  if (!sizes)
    return 0;
  const char *second_field = fgets(text, sizeof text, sizes) ? strchr(text, ' ') : NULL;
  fclose(sizes);
  return second_field ? strtoul(second_field, NULL, 10) * (uint64_t)getpagesize() : 0;
}

void child_stop(child *program) {
  if (program->pid > 0) {
    kill(-program->pid, SIGKILL);
    kill(program->pid, SIGKILL); /* In case it has left its group. */
    while (waitpid(program->pid, NULL, 0) < 0 && errno == EINTR)
      continue;
  }
  if (program->pid) {
    close(program->input);
    close(program->output);
  }
  *program = (child){0};
}

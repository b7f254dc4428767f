/* leapwise_measure REPORT SECONDS COMMAND...: runs the command, for at most that long, and writes
 * its cost to REPORT as JSON. A child's peak memory starts from that of the process that forked it,
 * so the benchmark forks from this small program and not from Python. */
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { FAILED = 2, CANNOT_EXECUTE = 127, GRACE_SECONDS = 5 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static bool ends_within(const sigset_t *child_signal, time_t seconds) {
  while (sigtimedwait(child_signal, NULL, &(struct timespec){.tv_sec = seconds}) < 0)
    if (errno != EINTR)
      return false;
  return true;
}

static pid_t start(char **command, const sigset_t *child_signal) {
  const pid_t child = fork();
  if (child != 0)
    return child;
  sigprocmask(SIG_UNBLOCK, child_signal, NULL);
  execvp(command[0], command);
  perror(command[0]);
  _exit(CANNOT_EXECUTE);
}

static int fail(const char *what) {
  perror(what);
  return FAILED;
}

int main(int argc, char **argv) {
  if (argc < 4) {
    fputs("usage: leapwise_measure REPORT SECONDS COMMAND...\n", stderr);
    return FAILED;
  }
  sigset_t child_signal;
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  sigprocmask(SIG_BLOCK, &child_signal, NULL);
  sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL, .sa_flags = SA_NOCLDSTOP}, NULL);

  const double started = now();
  const pid_t child = start(argv + 3, &child_signal);
  if (child < 0)
    return fail("fork");
  const bool timed_out = !ends_within(&child_signal, strtol(argv[2], NULL, 10));
  /* SIGTERM first, so that mpirun can end its ranks. */
  if (timed_out && kill(child, SIGTERM) == 0 && !ends_within(&child_signal, GRACE_SECONDS))
    kill(child, SIGKILL);
  int status;
  struct rusage usage;
  if (wait4(child, &status, 0, &usage) < 0)
    return fail("wait4");
  const double seconds = now() - started;

  FILE *report = fopen(argv[1], "w");
  if (!report)
    return fail(argv[1]);
  fprintf(report,
          "{\"status\": %d, \"timed_out\": %s, \"seconds\": %.6f, \"cpu_seconds\": %.6f, "
          "\"peak_bytes\": %ld}\n",
          WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), timed_out ? "true" : "false",
          seconds, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), usage.ru_maxrss * 1024);
  return fclose(report) == 0 ? 0 : fail(argv[1]);
}

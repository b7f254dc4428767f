#include "cluster/host.h"

#include "core/base/memory.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { STACK_BYTES = 64 << 20 };

host_name host_own_name(void) {
  host_name name = {{0}};
  if (gethostname(name.text, sizeof name.text - 1) != 0)
    return (host_name){"localhost"};
  return name;
}

static struct timespec as_timespec(double seconds) {
  const double bounded = fmin(fmax(seconds, 0), 2e9);
  const double whole = floor(bounded);
  return (struct timespec){(time_t)whole, (long)((bounded - whole) * 999999999)};
}

void host_sleep(double seconds) {
  const struct timespec span = as_timespec(seconds);
  nanosleep(&span, NULL);
}

pthread_t host_start_thread(void *(*run)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  sigset_t blocked, before;
  sigfillset(&blocked);
  /* Blocking a fault would only hide it from a debugger or a sanitizer. */
  const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  for (size_t i = 0; i < COUNT_OF(faults); i++)
    sigdelset(&blocked, faults[i]);
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  pthread_t thread;
  const int failure = pthread_create(&thread, &attributes, run, argument);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&attributes);
  if (failure)
    memory_exhausted();
  return thread;
}

void host_condition_init(pthread_cond_t *condition) {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(condition, &attributes);
  pthread_condattr_destroy(&attributes);
}

bool host_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, double deadline) {
  const struct timespec moment = as_timespec(deadline);
  return pthread_cond_timedwait(condition, lock, &moment) != ETIMEDOUT;
}

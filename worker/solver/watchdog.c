#include "worker/solver/watchdog.h"

#include "core/base/memory.h"

#include <pthread.h>
#include <stdbool.h>
#include <time.h>

struct watchdog {
  pthread_t thread;
  pthread_mutex_t lock; /* Guards all that follows. */
  pthread_cond_t wake;
  bool is_parked, must_quit;
  const query_limits *limits; /* NULL between calls. */
  void (*alarm)(void *context);
  void *context;
  uint64_t resident_at_first_look; /* Reading it costs more than most queries do. */
  const char *reason;
};

static void look(watchdog *dog) {
  const uint64_t resident = dog->limits->memory_bytes ? usage_resident_bytes() : 0;
  if (!dog->resident_at_first_look || resident < dog->resident_at_first_look)
    dog->resident_at_first_look = resident;
  if (!dog->reason)
    dog->reason = limits_exceeded(dog->limits, resident - dog->resident_at_first_look);
  if (dog->reason)
    dog->alarm(dog->context);
}

static void doze(watchdog *dog) {
  enum { MILLISECOND = 1000000, SECOND = 1000000000 };
  struct timespec until;
  clock_gettime(CLOCK_MONOTONIC, &until);
  until.tv_nsec += (long)LIMITS_POLL_MILLISECONDS * MILLISECOND;
  until.tv_sec += until.tv_nsec / SECOND;
  until.tv_nsec %= SECOND;
  pthread_cond_timedwait(&dog->wake, &dog->lock, &until);
}

static void *watch(void *self) {
  watchdog *dog = self;
  pthread_mutex_lock(&dog->lock);
  while (!dog->must_quit) {
    dog->is_parked = !dog->limits;
    if (dog->is_parked) {
      pthread_cond_wait(&dog->wake, &dog->lock);
    } else {
      look(dog);
      doze(dog);
    }
  }
  pthread_mutex_unlock(&dog->lock);
  return NULL;
}

static void release(watchdog *dog) {
  pthread_cond_destroy(&dog->wake);
  pthread_mutex_destroy(&dog->lock);
  free(dog);
}

watchdog *watchdog_new(void) {
  watchdog *dog = memory_zeroed(1, sizeof *dog);
  pthread_condattr_t monotonic;
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init(&dog->wake, &monotonic);
  pthread_condattr_destroy(&monotonic);
  pthread_mutex_init(&dog->lock, NULL);
  if (!pthread_create(&dog->thread, NULL, watch, dog))
    return dog;
  release(dog);
  return NULL;
}

void watchdog_free(watchdog *dog) {
  if (!dog)
    return;
  pthread_mutex_lock(&dog->lock);
  dog->must_quit = true;
  pthread_cond_signal(&dog->wake);
  pthread_mutex_unlock(&dog->lock);
  pthread_join(dog->thread, NULL);
  release(dog);
}

void watchdog_begin(watchdog *dog, const query_limits *limits, void (*alarm)(void *context),
                    void *context) {
  pthread_mutex_lock(&dog->lock);
  dog->limits = limits;
  dog->alarm = alarm;
  dog->context = context;
  dog->reason = NULL;
  dog->resident_at_first_look = 0;
  if (dog->is_parked)
    pthread_cond_signal(&dog->wake);
  pthread_mutex_unlock(&dog->lock);
}

const char *watchdog_end(watchdog *dog) {
  pthread_mutex_lock(&dog->lock);
  dog->limits = NULL;
  const char *reason = dog->reason;
  pthread_mutex_unlock(&dog->lock);
  return reason;
}

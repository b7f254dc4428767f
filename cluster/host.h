/* What the transports need of the operating system: the host's name, sleep, and quiet threads. */
#ifndef LEAPWISE_CLUSTER_HOST_H
#define LEAPWISE_CLUSTER_HOST_H

#include <pthread.h>
#include <stdbool.h>

typedef struct {
  char text[256];
} host_name;

host_name host_own_name(void);
void host_sleep(double seconds);

/* The thread has a stack large enough for the solver, and takes no signals. */
pthread_t host_start_thread(void *(*run)(void *), void *argument);

/* A condition variable for host_wait_until. */
void host_condition_init(pthread_cond_t *condition);
/* `deadline` is on the clock of usage_wall_seconds. False once it has passed. */
bool host_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, double deadline);

#endif

/* Any number of workers on one thread, under a virtual clock. Each request is really answered, by
 * that worker's own state, and takes the CPU time that this cost. The master is charged the CPU
 * time that it spends between calls. */
#ifndef LEAPWISE_BENCH_SIMULATION_SIMULATED_TRANSPORT_H
#define LEAPWISE_BENCH_SIMULATION_SIMULATED_TRANSPORT_H

#include "cluster/transport.h"

typedef struct {
  double latency_seconds;  /* One way. */
  double message_seconds;  /* The master's cost of sending or receiving a message. */
  double bytes_per_second; /* Of the master's link. */
} network_model;

typedef struct {
  double seconds, master_seconds, worker_seconds;
} simulated_load;

transport *transport_simulated(const service *work, uint32_t count, network_model network);
simulated_load transport_simulated_load(const transport *self);

#endif

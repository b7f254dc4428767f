/* How this process was started: alone, or as one rank of an MPI job. Only rank 0 reads the command
 * line and prints. A program's main is:
 *
 *   launch *job = launch_start();
 *   int code = 0;
 *   if (launch_is_worker(job))
 *     launch_serve(job, &work);
 *   else
 *     code = run_command(job, ...);    which may call launch_transport, and closes the transport
 *   return launch_finish(job, code);
 */
#ifndef LEAPWISE_CLUSTER_LAUNCH_H
#define LEAPWISE_CLUSTER_LAUNCH_H

#include "cluster/transport.h"

enum { LAUNCH_MAX_THREADS = 4096 };

typedef struct launch launch;

/* Starts MPI only under a launcher that started two ranks or more. Call it before any thread is
 * made, and after signal handlers are installed. A worker rank never sees SIGINT, SIGTERM or
 * SIGUSR1: rank 0 acts on them for the whole job. */
launch *launch_start(void);

bool launch_is_worker(const launch *self);

/* On a worker rank: answers rank 0 until it calls launch_finish. */
void launch_serve(launch *self, const service *work);

/* On rank 0, at most once: `threads` workers in each worker rank, or in this process if it is
 * alone; 0 for one on each core that the process may use. `work` is borrowed. The caller closes
 * the result before launch_finish. */
transport *launch_transport(launch *self, const service *work, uint32_t threads);

uint64_t launch_memory_budget(const launch *self); /* This process's share; 0 if unknown. */
uint32_t launch_core_count(const launch *self);    /* Cores that this process may use. */

/* After launch_transport: a line for each process, for --verbose. The caller frees it. */
char *launch_describe(launch *self);

/* Ends the worker ranks, frees `self`, and returns `exit_code` for main to return. Where a worker
 * is stuck or silent it does not return: it flushes the streams and ends the job with that code. */
int launch_finish(launch *self, int exit_code);

char *launch_library_versions(void); /* A line each for MPI and hwloc. The caller frees it. */

#endif

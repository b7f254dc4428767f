#include "cluster/launch.h"

#include "cluster/allowance.h"
#include "cluster/host.h"
#include "cluster/transport_ranks.h"
#include "cluster/transport_threads.h"
#include "core/base/usage.h"

#include <assert.h>
#include <inttypes.h>
#include <mpi.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#define END_PATIENCE_SECONDS 2.0

/* What each rank tells rank 0 at the start. Ranks run one build, so it travels as bytes. */
typedef struct {
  host_name host;
  char cores[160];
  uint32_t default_threads, own_cores;
  uint64_t memory_budget;
} rank_facts;

struct launch {
  int rank, size;
  placement *place;
  mailbox *box;      /* NULL without MPI. */
  rank_facts *facts; /* Of every rank, on rank 0 of an MPI job. */
  uint32_t chosen_threads;
  bool left_running;
};

static long number_in_environment(const char *name) {
  const char *text = getenv(name);
  return text ? strtol(text, NULL, 10) : 0;
}

/* A Slurm batch script, or a step with no process manager, has Slurm's variables but no ranks. */
static long launched_ranks(void) {
  if (getenv("OMPI_COMM_WORLD_SIZE"))
    return number_in_environment("OMPI_COMM_WORLD_SIZE");
  if (getenv("PMI_SIZE"))
    return number_in_environment("PMI_SIZE");
  if (getenv("PMIX_RANK") && getenv("SLURM_STEP_ID"))
    return number_in_environment("SLURM_STEP_NUM_TASKS");
  return 0;
}

/* On one node, looking for network cards and other devices is most of the start-up time. */
static void skip_device_discovery(long ranks) {
  if (ranks > 1 && number_in_environment("OMPI_COMM_WORLD_LOCAL_SIZE") != ranks)
    return;
  setenv("HWLOC_PLUGINS_PATH", "", 0);
  if (ranks > 1)
    setenv("OMPI_MCA_pml", "ob1", 0);
}

typedef struct {
  int rank;
  cpu_set_t processors;
} neighbour;

/* Rank 0 mostly sleeps, so it is given no core of its own. */
static neighbourhood count_neighbours(const neighbour *own, const neighbour *all, int count) {
  neighbourhood result = {.node_ranks = (uint32_t)count, .core_sharers = 1};
  for (int i = 0; i < count && own->rank != 0; i++) {
    cpu_set_t common;
    CPU_AND(&common, &own->processors, &all[i].processors);
    if (all[i].rank == 0 || all[i].rank == own->rank || !CPU_COUNT(&common))
      continue;
    result.core_sharers++;
    result.position += all[i].rank < own->rank;
  }
  return result;
}

static neighbourhood meet_neighbours(int rank) {
  MPI_Comm node;
  int count;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &count);
  const neighbour own = {rank, allowance_processors()};
  neighbour *all = memory_zeroed((size_t)count, sizeof *all);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, node);
  MPI_Comm_free(&node);
  const neighbourhood result = count_neighbours(&own, all, count);
  free(all);
  return result;
}

static rank_facts own_facts(placement *place) {
  rank_facts facts = {.host = host_own_name(),
                      .default_threads = placement_default_threads(place),
                      .own_cores = placement_own_cores(place),
                      .memory_budget = placement_memory_budget(place)};
  char *cores = placement_describe(place);
  snprintf(facts.cores, sizeof facts.cores, "%s", cores);
  free(cores);
  return facts;
}

/* The signals are blocked first so that MPI's own threads never take them either. */
static void start_mpi(launch *self) {
  sigset_t for_rank_0, before;
  sigemptyset(&for_rank_0);
  sigaddset(&for_rank_0, SIGINT);
  sigaddset(&for_rank_0, SIGTERM);
  sigaddset(&for_rank_0, SIGUSR1);
  pthread_sigmask(SIG_BLOCK, &for_rank_0, &before);
  int thread_support;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &thread_support);
  MPI_Comm_rank(MPI_COMM_WORLD, &self->rank);
  MPI_Comm_size(MPI_COMM_WORLD, &self->size);
  if (self->rank == 0)
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void join_job(launch *self) {
  start_mpi(self);
  self->place = placement_new(meet_neighbours(self->rank));
  const rank_facts facts = own_facts(self->place);
  if (self->rank == 0)
    self->facts = memory_zeroed((size_t)self->size, sizeof facts);
  MPI_Gather(&facts, sizeof facts, MPI_BYTE, self->facts, sizeof facts, MPI_BYTE, 0,
             MPI_COMM_WORLD);
  self->box = mailbox_new(TRANSPORT_MAX_MESSAGE_BYTES);
  /* By default the kernel would add 50 microseconds to every pause between polls. */
  prctl(PR_SET_TIMERSLACK, 5000UL);
}

launch *launch_start(void) {
  launch *self = memory_zeroed(1, sizeof *self);
  self->size = 1;
  const long ranks = launched_ranks();
  skip_device_discovery(ranks);
  /* mpirun gives each rank a terminal, even where its own output goes to a file. */
  if (ranks > 0)
    setenv("TERM", "dumb", 1);
  if (ranks > 1)
    join_job(self);
  else
    self->place = placement_new(NO_NEIGHBOURS);
  return self;
}

bool launch_is_worker(const launch *self) {
  return self->rank != 0;
}

void launch_serve(launch *self, const service *work) {
  assert(launch_is_worker(self));
  transport_ranks_serve(self->box, work, self->place, &self->left_running);
}

static uint32_t threads_or(const launch *self, uint32_t default_threads) {
  return self->chosen_threads ? self->chosen_threads : default_threads;
}

transport *launch_transport(launch *self, const service *work, uint32_t threads) {
  assert(!launch_is_worker(self));
  self->chosen_threads = threads < LAUNCH_MAX_THREADS ? threads : LAUNCH_MAX_THREADS;
  if (self->size == 1)
    return transport_placed_threads(work, threads_or(self, launch_core_count(self)), self->place,
                                    &self->left_running);
  VECTOR(worker_site) sites = {0};
  for (int rank = 1; rank < self->size; rank++) {
    const rank_facts *facts = &self->facts[rank];
    VECTOR_PUSH(&sites, (worker_site){.rank = rank,
                                      .host = facts->host.text,
                                      .rank_workers = threads_or(self, facts->default_threads),
                                      .memory_budget = facts->memory_budget});
  }
  transport *workers = transport_ranks(self->box, sites.items, (uint32_t)sites.count);
  VECTOR_FREE(&sites);
  return workers;
}

uint64_t launch_memory_budget(const launch *self) {
  return placement_memory_budget(self->place);
}

uint32_t launch_core_count(const launch *self) {
  return placement_default_threads(self->place);
}

static void describe_rank(const launch *self, int rank, const rank_facts *facts, FILE *out) {
  fprintf(out, "rank %d on %s: ", rank, facts->host.text);
  const uint32_t threads = threads_or(self, facts->default_threads);
  if (rank == 0)
    fputs(self->size == 1 ? "master and " : "master on ", out);
  if (rank != 0 || self->size == 1)
    fprintf(out, "%" PRIu32 " solver thread%s %s ", threads, threads == 1 ? "" : "s",
            threads == facts->own_cores ? "bound to" : "free to move on");
  fprintf(out, "%s; default budget %" PRIu64 " MiB\n", facts->cores, facts->memory_budget >> 20);
}

char *launch_describe(launch *self) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    memory_exhausted();
  for (int rank = 0; rank < self->size; rank++) {
    const rank_facts facts = self->facts ? self->facts[rank] : own_facts(self->place);
    describe_rank(self, rank, &facts, out);
  }
  if (fclose(out) != 0)
    memory_exhausted();
  return text;
}

/* Signals every worker rank. Whether that went out, and `awaited` of them answered with TAG_END. */
static bool tell_workers(launch *self, int tag, int awaited) {
  for (int rank = 1; rank < self->size; rank++)
    mailbox_signal(self->box, rank, tag);
  double deadline = usage_wall_seconds() + END_PATIENCE_SECONDS;
  while (awaited > 0 || !mailbox_is_quiet(self->box)) {
    mail arrived;
    if (mailbox_poll(self->box, &arrived)) {
      VECTOR_FREE(&arrived.body);
      if (arrived.tag == TAG_STUCK)
        return false;
      awaited -= arrived.tag == TAG_END;
      deadline = usage_wall_seconds() + END_PATIENCE_SECONDS;
    } else if (usage_wall_seconds() > deadline) {
      return false;
    } else {
      host_sleep(mailbox_pause(self->box));
    }
  }
  return true;
}

/* If any rank is stuck, all stay here until rank 0 aborts the job with the right exit code. mpirun
 * can crash or hang over an abort while a rank is inside MPI_Finalize. */
static void take_leave(launch *self) {
  mailbox_signal(self->box, 0, self->left_running ? TAG_STUCK : TAG_END);
  for (bool is_released = false;;) {
    mail arrived;
    if (mailbox_poll(self->box, &arrived)) {
      is_released |= arrived.tag == TAG_RELEASE;
      VECTOR_FREE(&arrived.body);
    }
    if (is_released && mailbox_is_quiet(self->box))
      return;
    host_sleep(mailbox_pause(self->box));
  }
}

static void leave_job(launch *self, int exit_code) {
  if (launch_is_worker(self))
    take_leave(self);
  else if (!tell_workers(self, TAG_END, self->size - 1) || !tell_workers(self, TAG_RELEASE, 0))
    MPI_Abort(MPI_COMM_WORLD, exit_code);
  mailbox_free(self->box);
  MPI_Finalize();
}

int launch_finish(launch *self, int exit_code) {
  fflush(NULL);
  if (self->box)
    leave_job(self, exit_code);
  if (self->left_running)
    _exit(exit_code); /* Exit handlers would free what the solver is still using. */
  placement_free(self->place);
  free(self->facts);
  free(self);
  return exit_code;
}

char *launch_library_versions(void) {
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  MPI_Get_library_version(mpi, &length);
  return string_format("%.*s\nhwloc %s\n", (int)strcspn(mpi, ",\n"), mpi,
                       placement_library_version());
}

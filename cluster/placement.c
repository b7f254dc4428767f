#include "cluster/placement.h"

#include "cluster/allowance.h"

#include <hwloc.h>
#include <pthread.h>
#include <unistd.h>

/* The rest is for the system, the MPI library and the time between two looks at memory use. */
enum { BUDGET_PERCENT = 85 };

struct placement {
  index_list cores; /* A processor of each core that the process may use. */
  uint32_t first_own, own_count;
  uint32_t default_threads;
  uint64_t memory_budget;

  pthread_mutex_t lock; /* Guards the loading of the topology. */
  bool tried_loading;
  hwloc_topology_t topology; /* NULL if it could not be loaded. */
};

static uint64_t usable_memory(void) {
  const long pages = sysconf(_SC_PHYS_PAGES), page_bytes = sysconf(_SC_PAGESIZE);
  const uint64_t node = pages > 0 && page_bytes > 0 ? (uint64_t)pages * (uint64_t)page_bytes : 0;
  const uint64_t cgroup = allowance_cgroup_memory("");
  return cgroup < node ? cgroup : node;
}

static void take_share_of_cores(placement *self, neighbourhood neighbours) {
  const size_t count = self->cores.count, sharers = neighbours.core_sharers;
  if (count >= sharers) {
    self->first_own = (uint32_t)(count * neighbours.position / sharers);
    self->own_count = (uint32_t)(count * (neighbours.position + 1) / sharers) - self->first_own;
  }
  const uint64_t quota = allowance_cgroup_cores("") / sharers;
  self->default_threads = quota < self->own_count ? (uint32_t)quota : self->own_count;
  if (!self->default_threads)
    self->default_threads = 1;
}

placement *placement_new(neighbourhood neighbours) {
  placement *self = memory_zeroed(1, sizeof *self);
  const cpu_set_t processors = allowance_processors();
  self->cores = allowance_cores("", &processors);
  take_share_of_cores(self, neighbours);
  self->memory_budget = usable_memory() / 100 * BUDGET_PERCENT / neighbours.node_ranks;
  pthread_mutex_init(&self->lock, NULL);
  return self;
}

void placement_free(placement *self) {
  if (self->topology)
    hwloc_topology_destroy(self->topology);
  pthread_mutex_destroy(&self->lock);
  VECTOR_FREE(&self->cores);
  free(self);
}

uint32_t placement_default_threads(const placement *self) {
  return self->default_threads;
}

uint64_t placement_memory_budget(const placement *self) {
  return self->memory_budget;
}

uint32_t placement_own_cores(const placement *self) {
  return self->own_count;
}

static hwloc_topology_t load_topology(void) {
  hwloc_topology_t topology;
  if (hwloc_topology_init(&topology) != 0)
    return NULL;
  hwloc_topology_set_all_types_filter(topology, HWLOC_TYPE_FILTER_KEEP_NONE);
  hwloc_topology_set_type_filter(topology, HWLOC_OBJ_CORE, HWLOC_TYPE_FILTER_KEEP_ALL);
  /* That component would run on every processor in turn, to learn nothing that is needed here. */
  hwloc_topology_set_components(topology, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
  if (hwloc_topology_load(topology) == 0)
    return topology;
  hwloc_topology_destroy(topology);
  return NULL;
}

static hwloc_topology_t topology_of(placement *self) {
  pthread_mutex_lock(&self->lock);
  if (!self->tried_loading)
    self->topology = load_topology();
  self->tried_loading = true;
  pthread_mutex_unlock(&self->lock);
  return self->topology;
}

static hwloc_obj_t core_of(hwloc_topology_t topology, uint32_t processor) {
  hwloc_obj_t unit = topology ? hwloc_get_pu_obj_by_os_index(topology, processor) : NULL;
  hwloc_obj_t core = unit ? hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, unit) : NULL;
  return core ? core : unit;
}

static hwloc_bitmap_t new_bitmap(void) {
  hwloc_bitmap_t bitmap = hwloc_bitmap_alloc();
  if (!bitmap)
    memory_exhausted();
  return bitmap;
}

/* Binding is only for speed, so a failure is let pass. */
void placement_bind(placement *self, uint32_t thread, uint32_t count) {
  if (count != self->own_count || self->cores.count == 1)
    return;
  hwloc_topology_t topology = topology_of(self);
  hwloc_obj_t core = core_of(topology, self->cores.items[self->first_own + thread]);
  if (!core)
    return;
  hwloc_bitmap_t allowed = new_bitmap();
  if (hwloc_get_cpubind(topology, allowed, HWLOC_CPUBIND_THREAD) == 0 &&
      hwloc_bitmap_and(allowed, allowed, core->cpuset) == 0 &&
      hwloc_set_cpubind(topology, allowed, HWLOC_CPUBIND_THREAD) == 0)
    hwloc_set_membind(topology, hwloc_topology_get_complete_nodeset(topology),
                      HWLOC_MEMBIND_FIRSTTOUCH, HWLOC_MEMBIND_THREAD | HWLOC_MEMBIND_BYNODESET);
  hwloc_bitmap_free(allowed);
}

/* Frees `members`. */
static char *describe_set(const char *noun, hwloc_bitmap_t members) {
  char list[64];
  hwloc_bitmap_list_snprintf(list, sizeof list, members);
  const int count = hwloc_bitmap_weight(members);
  hwloc_bitmap_free(members);
  return string_format("%s%s %s", noun, count == 1 ? "" : "s", count ? list : "unknown");
}

char *placement_describe(placement *self) {
  hwloc_bitmap_t cores = new_bitmap(), nodes = new_bitmap();
  const size_t count = self->own_count ? self->own_count : self->cores.count;
  for (size_t i = 0; i < count; i++) {
    hwloc_obj_t core = core_of(topology_of(self), self->cores.items[self->first_own + i]);
    if (core) {
      hwloc_bitmap_set(cores, core->logical_index);
      hwloc_bitmap_or(nodes, nodes, core->nodeset);
    }
  }
  char *core_text = describe_set(self->own_count ? "core" : "shared core", cores);
  char *node_text = describe_set("memory node", nodes);
  char *text = string_format("%s, %s", core_text, node_text);
  free(core_text);
  free(node_text);
  return text;
}

const char *placement_library_version(void) {
  return HWLOC_VERSION;
}

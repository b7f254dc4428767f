#include "cli/report/statistics.h"

#include <inttypes.h>

static uint64_t larger(uint64_t first, uint64_t second) {
  return first > second ? first : second;
}

static void add_worker(worker_statistics *total, const worker_statistics *part) {
  total->tasks += part->tasks;
  total->batches += part->batches;
  total->solver_queries += part->solver_queries;
  total->busy_seconds += part->busy_seconds;
  total->peak_rss_bytes = larger(total->peak_rss_bytes, part->peak_rss_bytes);
}

void statistics_add(master_statistics *total, const master_statistics *part) {
  const uint64_t peak = larger(total->peak_rss_bytes, part->peak_rss_bytes);
#define ADD(name, meaning) total->name += part->name;
  MASTER_COUNTERS(ADD)
#undef ADD
  total->peak_rss_bytes = peak;
  total->resumed |= part->resumed;
  total->seconds += part->seconds;
  total->master_cpu_seconds += part->master_cpu_seconds;
  for (size_t i = 0; i < part->workers.count; i++)
    if (i < total->workers.count)
      add_worker(&total->workers.items[i], &part->workers.items[i]);
    else
      VECTOR_PUSH(&total->workers, part->workers.items[i]);
}

static double percentage(double part, double whole) {
  return whole > 0 ? 100 * part / whole : 0;
}

static void print_workers(const printer *out, const master_statistics *spent) {
  print_line(out, "  %6s %5s %9s %8s %9s %9s %5s %11s  %s", "worker", "rank", "tasks", "batches",
             "queries", "CPU s", "load", "peak memory", "host");
  for (size_t i = 0; i < spent->workers.count; i++) {
    const worker_statistics *one = &spent->workers.items[i];
    char *memory = size_describe(one->peak_rss_bytes);
    print_line(out, "  %6zu %5d %9" PRIu64 " %8" PRIu64 " %9" PRIu64 " %9.3f %4.0f%% %11s  %s", i,
               one->rank, one->tasks, one->batches, one->solver_queries, one->busy_seconds,
               percentage(one->busy_seconds, spent->seconds), memory, one->host ? one->host : "");
    free(memory);
  }
}

static void print_everything(const printer *out, const master_statistics *spent) {
#define PRINT(name, meaning)                                                                       \
  print_line(out, "  %-20s %12" PRIu64 "  %s", #name, spent->name, meaning);
  MASTER_COUNTERS(PRINT)
#undef PRINT
  print_line(out, "  %-20s %12.3f  CPU time of the master", "master_cpu_seconds",
             spent->master_cpu_seconds);
  print_line(out, "  speculation added %" PRIu64 " needless conjunct%s, %.1f%% of all",
             spent->redundant_conjuncts, plural(spent->redundant_conjuncts),
             percentage((double)spent->redundant_conjuncts, (double)spent->conjuncts));
  print_newline(out);
  print_workers(out, spent);
}

void statistics_print(const printer *out, const master_statistics *spent, bool whole) {
  print_styled(out, STYLE_FAINT, "%" PRIu64 " template pair%s, %" PRIu64 " conjunct%s",
               spent->template_pairs, plural(spent->template_pairs), spent->conjuncts,
               plural(spent->conjuncts));
  if (spent->resumed)
    print_styled(out, STYLE_FAINT, " (%" PRIu64 " from the checkpoint)", spent->resumed_conjuncts);
  print_styled(out, STYLE_FAINT, ", %" PRIu64 " solver quer%s, %.3f s", spent->solver_queries,
               spent->solver_queries == 1 ? "y" : "ies", spent->seconds);
  print_newline(out);
  if (whole)
    print_everything(out, spent);
}

static json_t *worker_json(const worker_statistics *one) {
  return json_pack("{s:i,s:o,s:o,s:o,s:o,s:o,s:f}", "rank", one->rank, "host",
                   json_text(one->host ? one->host : ""), "tasks", json_count(one->tasks),
                   "batches", json_count(one->batches), "solver_queries",
                   json_count(one->solver_queries), "peak_rss_bytes",
                   json_count(one->peak_rss_bytes), "busy_seconds", one->busy_seconds);
}

json_t *statistics_json(const master_statistics *spent) {
  json_t *object = json_object(), *workers = json_array();
#define PUT(name, meaning) json_object_set_new(object, #name, json_count(spent->name));
  MASTER_COUNTERS(PUT)
#undef PUT
  if (!spent->resumed) {
    json_object_del(object, "resumed_conjuncts");
    json_object_del(object, "resumed_tasks");
  }
  json_object_set_new(object, "seconds", json_real(spent->seconds));
  json_object_set_new(object, "master_cpu_seconds", json_real(spent->master_cpu_seconds));
  VECTOR_EACH (one, &spent->workers)
    json_array_append_new(workers, worker_json(one));
  json_object_set_new(object, "workers", workers);
  return object;
}

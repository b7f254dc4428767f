/* leapwise verify LEFT RIGHT CERTIFICATE */
#include "cli/case.h"
#include "cli/command.h"
#include "cli/evidence/certify.h"
#include "cli/evidence/relation.h"
#include "cli/evidence/verification.h"
#include "cli/json.h"
#include "cli/process.h"
#include "cli/report/claim.h"
#include "core/base/characters.h"
#include "core/base/file.h"
#include "core/base/usage.h"

#include <inttypes.h>
#include <string.h>

#define LARGEST_CERTIFICATE ((size_t)1 << 30)
/* Each thread starts a solver of its own, which a few pairs do not repay. */
enum { PAIRS_FOR_A_THREAD = 128 };
enum { GRACE_SECONDS = 1 }; /* For the solvers to stop in, after a signal. */

typedef struct {
  const invocation *call;
  problem_list problems;
  certificate_file file;
  verification found;
  char *other_property; /* The one that the file was made for, if it is not the one asked for. */
  double started;
} review;

static bool load_certificate(review *job, diagnostics *log) {
  const char *path = job->call->flags.operands.items[2];
  bytes data = {0};
  const bool loaded =
      file_read(path, LARGEST_CERTIFICATE, &data, log) &&
      certificate_file_decode((byte_view){data.items, data.count}, path, &job->file, log);
  VECTOR_FREE(&data);
  return loaded;
}

static bool load_problems(review *job, diagnostics *log) {
  const options *flags = &job->call->flags;
  source inputs[2];
  if (!case_load(flags->operands.items, flags, inputs, log))
    return false;
  const read_options reading[] = {options_for_reading(flags, LEFT),
                                  options_for_reading(flags, RIGHT)};
  const bool posed = frontend_pose(inputs, reading, &flags->property, &job->problems, log);
  EACH_SIDE (which)
    source_free(&inputs[which]);
  return posed;
}

static bool write_script(const review *job, diagnostics *log) {
  char *text;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    memory_exhausted();
  fputs("; The certificate is valid if every check-sat is answered unsat.\n", out);
  for (size_t i = 0; i < job->problems.count; i++) {
    fprintf(out, "; parser pair %zu\n", i + 1);
    checker_write_script(out, &job->problems.items[i],
                         i < job->file.entries.count ? &job->file.entries.items[i].proof
                                                     : &(certificate){0});
  }
  fputs("(exit)\n", out);
  if (ferror(out) || fclose(out))
    memory_exhausted();
  const bool written = file_write(job->call->flags.smtlib, text, size, log);
  free(text);
  return written;
}

static uint32_t thread_count(const review *job) {
  if (job->call->flags.jobs)
    return job->call->flags.jobs;
  size_t pairs = 0;
  VECTOR_EACH (entry, &job->file.entries)
    pairs += entry->proof.invariants.count;
  const size_t useful = 1 + pairs / PAIRS_FOR_A_THREAD;
  const uint32_t cores = useful > 1 ? launch_core_count(job->call->job) : 1;
  return useful < cores ? (uint32_t)useful : cores;
}

static char *joined(const name_list *words) {
  bytes text = {0};
  VECTOR_EACH (word, words) {
    bytes_append(&text, " ", text.count > 0);
    bytes_append(&text, *word, strlen(*word));
  }
  return text_take(&text);
}

static char *other_property(const review *job) {
  name_list words = {0};
  certify_property_words(&job->call->flags.property, &words);
  char *asked = joined(&words), *recorded = joined(&job->file.property);
  if (!strcmp(asked, recorded)) {
    free(recorded);
    recorded = NULL;
  }
  free(asked);
  VECTOR_FREE(&words);
  return recorded;
}

static json_t *json_texts(const name_list *texts) {
  json_t *array = json_array();
  VECTOR_EACH (text, texts)
    json_array_append_new(array, json_text(*text));
  return array;
}

static void print_invariant(const printer *out, size_t number, const char *pair,
                            const invariant_text *text) {
  print_styled(out, STYLE_STRONG, "pair %zu: %s", number, pair);
  print_newline(out);
  VECTOR_EACH (definition, &text->definitions)
    print_line(out, "  let %s", *definition);
  for (size_t i = 0; i < text->conjuncts.count; i++)
    print_line(out, "  %zu. %s", i + 1, text->conjuncts.items[i]);
  if (!text->conjuncts.count)
    print_line(out, "  true");
}

/* Prints the relation of one pair of parsers, or appends it to `json` if that is not NULL. */
static void show_relation(const printer *out, const problem *task, const certificate *proof,
                          json_t *json) {
  expr_walk scratch = {0};
  if (!json && task->parsers[LEFT].name)
    print_line(out, "parser %s", task->parsers[LEFT].name);
  for (size_t i = 0; i < proof->invariants.count; i++) {
    arena texts = {0};
    const invariant *entry = &proof->invariants.items[i];
    const char *pair = relation_pair_text(task, &entry->pair, &texts);
    invariant_text text = relation_invariant_text(task, proof, entry, &scratch, &texts);
    if (json)
      json_array_append_new(json, json_pack("{so so so}", "pair", json_text(pair), "definitions",
                                            json_texts(&text.definitions), "conjuncts",
                                            json_texts(&text.conjuncts)));
    else
      print_invariant(out, i + 1, pair, &text);
    VECTOR_FREE(&text.definitions);
    VECTOR_FREE(&text.conjuncts);
    arena_free(&texts);
  }
  expr_walk_free(&scratch);
}

/* Only of certificates whose names are known to be the parsers' own. */
static void show_relations(const review *job, json_t *json) {
  for (size_t i = 0; i < job->found.well_formed_entries; i++) {
    json_t *relation = json ? json_array() : NULL;
    show_relation(&job->call->out, &job->problems.items[i], &job->file.entries.items[i].proof,
                  relation);
    if (json)
      json_array_append_new(json, relation);
  }
}

static const char *const outcome_names[] = {
    [CHECK_VALID] = "valid", [CHECK_INVALID] = "invalid", [CHECK_UNDECIDED] = "undecided"};

static void print_json(const review *job) {
  const verification *found = &job->found;
  json_t *object = json_pack("{ss}", "verdict", outcome_names[found->outcome]);
  if (found->reason) {
    json_object_set_new(object, "obligation", json_text(found->obligation));
    json_object_set_new(object, "reason", json_text(found->reason));
  }
  json_object_set_new(object, "made_for", json_texts(&job->file.property));
  if (job->call->flags.print_relation) {
    json_object_set_new(object, "relations", json_array());
    show_relations(job, json_object_get(object, "relations"));
  }
  json_object_set_new(
      object, "stats",
      json_pack("{so so so so sf so}", "template_pairs", json_count(found->template_pairs),
                "conjuncts", json_count(found->conjuncts), "obligations",
                json_count(found->obligations), "solver_queries", json_count(found->solver_queries),
                "seconds", usage_wall_seconds() - job->started, "peak_rss_bytes",
                json_count(usage_peak_resident_bytes())));
  json_print_line(job->call->out.stream, object);
  json_decref(object);
}

static void print_verdict(const review *job) {
  static const style looks[] = {
      [CHECK_VALID] = STYLE_GOOD, [CHECK_INVALID] = STYLE_BAD, [CHECK_UNDECIDED] = STYLE_WARY};
  const printer *out = &job->call->out;
  const verification *found = &job->found;
  if (job->call->flags.print_relation)
    show_relations(job, NULL);
  print_styled(out, looks[found->outcome], "%s:", outcome_names[found->outcome]);
  if (found->outcome == CHECK_VALID) {
    char *claim = claim_summary(&job->problems);
    print_line(out, " %s.", claim);
    claim_print_details(out, &job->problems, &job->call->flags);
    free(claim);
  } else {
    print_line(out, " %s.", found->reason);
  }
  if (found->outcome == CHECK_INVALID && job->other_property)
    print_line(out, "  The certificate was made for another property: %s", job->other_property);
  print_styled(out, STYLE_FAINT,
               "%" PRIu64 " template pair%s, %" PRIu64 " obligation%s, %" PRIu64
               " solver quer%s, %.2f s",
               found->template_pairs, plural(found->template_pairs), found->obligations,
               plural(found->obligations), found->solver_queries,
               found->solver_queries == 1 ? "y" : "ies", usage_wall_seconds() - job->started);
  print_newline(out);
}

static exit_status judge(review *job) {
  static const exit_status statuses[] = {[CHECK_VALID] = STATUS_DONE,
                                         [CHECK_INVALID] = STATUS_REFUTED,
                                         [CHECK_UNDECIDED] = STATUS_UNDECIDED};
  process_set_grace(GRACE_SECONDS);
  job->found = verification_run(&job->problems, &job->file, &job->call->flags.engine,
                                thread_count(job), job->started);
  process_set_grace(PROCESS_WAITS_FOR_EVER);
  job->other_property = other_property(job);
  (job->call->flags.json ? print_json : print_verdict)(job);
  free(job->found.reason);
  free(job->other_property);
  return statuses[job->found.outcome];
}

exit_status verify_command(invocation *call) {
  process_set_grace(0);
  review job = {.call = call, .started = usage_wall_seconds()};
  diagnostics log = {0};
  const bool ready = load_certificate(&job, &log) && load_problems(&job, &log) &&
                     (!call->flags.smtlib || write_script(&job, &log));
  if (ready)
    print_diagnostics(&call->err, &log);
  const exit_status status = ready ? judge(&job) : command_fail(call, &log);
  diagnostics_free(&log);
  VECTOR_EACH (task, &job.problems)
    problem_free(task);
  VECTOR_FREE(&job.problems);
  certificate_file_free(&job.file);
  return status;
}

#include "cli/evidence/verification.h"

#include "cli/evidence/relation.h"
#include "cli/printer.h"
#include "worker/solver/open.h"

#include <inttypes.h>
#include <string.h>

static const char *const fact_names[] = {[FACT_FORM] = "form",
                                         [FACT_START] = "start",
                                         [FACT_LEAP] = "leap",
                                         [FACT_PROPERTY] = "property"};

static const char *move_text(arena *texts, move step) {
  if (step.stops)
    return "the end of the packet";
  if (step.zeros)
    return arena_format(texts, "a leap of %" PRIu32 " bit%s and %" PRIu32 " zero%s past the end",
                        step.bits, plural(step.bits), step.zeros, plural(step.zeros));
  return arena_format(texts, "a leap of %" PRIu32 " bit%s", step.bits, plural(step.bits));
}

static char *failure_text(const problem *task, const check_result *found, arena *texts) {
  const obligation_name *name = &found->failed;
  const char *pair = relation_pair_text(task, &name->pair, texts);
  const bool has_part = name->part != NO_INDEX;
  if (found->outcome == CHECK_UNDECIDED)
    return string_format("the %s obligation at %s is undecided: %s", fact_names[name->kind], pair,
                         found->reason);
  if (name->kind == FACT_FORM)
    return string_format("the invariant of %s is ill formed: %s", pair, found->reason);
  if (name->kind == FACT_PROPERTY)
    return string_format("the property obligation fails: the invariant of %s does not imply %s%s",
                         pair, has_part ? "the requirement " : "that the parsers agree",
                         has_part ? task->requirements.items[name->part].label : "");
  const char *target = relation_pair_text(task, &name->target, texts);
  const char *fault =
      has_part ? arena_format(texts, "where conjunct %" PRIu32 " need not hold", name->part + 1)
               : "which has no invariant";
  if (name->kind == FACT_START)
    return string_format("the start obligation fails: the parsers start at %s, %s", target, fault);
  return string_format("the leap obligation fails: from %s, %s can lead to %s, %s", pair,
                       move_text(texts, name->step), target, fault);
}

static void check_entry(const problem *task, const certificate *proof, const check_settings *how,
                        verification *total) {
  const check_result found = checker_run(task, proof, how);
  total->template_pairs += proof->invariants.count;
  VECTOR_EACH (entry, &proof->invariants)
    total->conjuncts += entry->conjuncts.count;
  total->obligations += found.obligations;
  total->solver_queries += found.solver_queries;
  total->outcome = found.outcome;
  total->well_formed_entries += found.outcome == CHECK_VALID || found.failed.kind != FACT_FORM;
  if (found.outcome != CHECK_VALID) {
    arena texts = {0};
    char *fault = failure_text(task, &found, &texts);
    const char *parser = task->parsers[LEFT].name;
    total->reason = parser ? string_format("in %s, %s", parser, fault) : string_copy(fault);
    total->obligation = fact_names[found.failed.kind];
    free(fault);
    arena_free(&texts);
  }
  free(found.reason);
}

/* NULL if the file was made for these parsers. The checker's answer never rests on this. */
static char *mismatch(const problem_list *problems, const certificate_file *file) {
  if (problems->count != file->entries.count)
    return string_format("the certificate was made for %zu pair%s of parsers, not %zu",
                         file->entries.count, plural(file->entries.count), problems->count);
  for (size_t i = 0; i < problems->count; i++)
    EACH_SIDE (which) {
      const automaton *parser = &problems->items[i].parsers[which];
      const digest actual = automaton_digest(parser);
      if (memcmp(&actual, &file->entries.items[i].parsers[which], sizeof actual) != 0)
        return string_format(
            "the certificate was made for another %s parser than %s%s%s: the hashes differ",
            which == LEFT ? "left" : "right", parser->name ? parser->name : "",
            parser->name ? " in " : "", parser->file);
    }
  return NULL;
}

verification verification_run(const problem_list *problems, const certificate_file *file,
                              const master_settings *engine, uint32_t threads, double started) {
  verification total = {CHECK_INVALID, mismatch(problems, file), .obligation = "parsers"};
  if (total.reason)
    return total;
  total = (verification){.outcome = CHECK_VALID};
  solver **solvers = memory_zeroed(threads, sizeof *solvers);
  for (uint32_t i = 0; i < threads; i++)
    solvers[i] = solver_open(engine->solver_command, engine->memory);
  const check_settings how = {solvers, threads, engine->timeout > 0 ? started + engine->timeout : 0,
                              engine->requests ? &engine->requests->stop : NULL};
  for (size_t i = 0; i < problems->count && total.outcome == CHECK_VALID; i++)
    check_entry(&problems->items[i], &file->entries.items[i].proof, &how, &total);
  for (uint32_t i = 0; i < threads; i++)
    solvers[i]->destroy(solvers[i]);
  free(solvers);
  return total;
}

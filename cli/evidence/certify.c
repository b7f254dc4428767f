#include "cli/evidence/certify.h"

#include "cli/evidence/verification.h"
#include "core/base/file.h"

static void add_flag(name_list *words, const char *flag, const char *value) {
  VECTOR_PUSH(words, flag);
  if (value)
    VECTOR_PUSH(words, value);
}

static void add_flags(name_list *words, const char *flag, const name_list *values) {
  VECTOR_EACH (value, values)
    add_flag(words, flag, *value);
}

void certify_property_words(const property_options *property, name_list *words) {
  static const char *const accepts[] = {"same", "subset", "any"};
  static const char *const initial[] = {"any", "same", "zero"};
  add_flag(words, "--accepts", accepts[property->accepts]);
  if (property->has_initial)
    add_flag(words, "--initial", initial[property->initial]);
  if (property->padded)
    add_flag(words, "--padded", NULL);
  if (property->outputs)
    add_flag(words, "--outputs", NULL);
  add_flags(words, "--ignore", &property->ignored);
  add_flags(words, "--assume", &property->assumptions);
  add_flags(words, "--filter-left", &property->filters[LEFT]);
  add_flags(words, "--filter-right", &property->filters[RIGHT]);
  add_flags(words, "--ensure", &property->ensures);
}

/* The entries borrow the results' proofs, so only the vector is to be freed. */
static certificate_file file_of(const case_result *proved) {
  certificate_file file = {0};
  for (size_t i = 0; i < proved->problems.count; i++) {
    const automaton *parsers = proved->problems.items[i].parsers;
    const certificate_entry entry = {
        {automaton_digest(&parsers[LEFT]), automaton_digest(&parsers[RIGHT])},
        proved->results.items[i].proof};
    VECTOR_PUSH(&file.entries, entry);
  }
  return file;
}

void certify_case(case_result *proved, const options *flags, double started) {
  certificate_file file = file_of(proved);
  const verification found = verification_run(&proved->problems, &file, &flags->engine,
                                              flags->jobs ? flags->jobs : 1, started);
  VECTOR_FREE(&file.entries);
  proved->certified = found.outcome == CHECK_VALID;
  if (proved->certified)
    return;
  proved->outcome = VERDICT_UNDECIDED;
  proved->reason =
      string_format(found.outcome == CHECK_INVALID
                        ? "the checker refused the proof, which is a fault in Leapwise: %s"
                        : "the proof could not be certified: %s",
                    found.reason);
  free(found.reason);
}

bool certify_write(const case_result *proved, const options *flags, diagnostics *log) {
  certificate_file file = file_of(proved);
  certify_property_words(&flags->property, &file.property);
  bytes encoded = {0};
  certificate_file_encode(&encoded, &file);
  const bool written = file_write(flags->certificate, encoded.items, encoded.count, log);
  VECTOR_FREE(&encoded);
  VECTOR_FREE(&file.property);
  VECTOR_FREE(&file.entries);
  return written;
}

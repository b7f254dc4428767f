/* What a run left in the fields that users can name. */
#ifndef LEAPWISE_CLI_REPORT_STORE_H
#define LEAPWISE_CLI_REPORT_STORE_H

#include "cli/json.h"
#include "cli/printer.h"
#include "core/model/evaluator.h"

/* Borrows the parser and the trace. */
typedef struct {
  const automaton *parser;
  const trace *run;
  evaluator values;
  size_t *last_write; /* For each variable, one more than the last step that updated it. */
  expr_walk scratch;
} final_store;

final_store store_open(const automaton *parser, const trace *run);
void store_close(final_store *store);

/* Sets `value` and returns its width, which for a varbit counts only the bits in use. */
uint32_t store_value(final_store *store, const field *named, mpz_ptr value);
bool store_is_present(final_store *store, const field *named); /* Not in an invalid header. */
const state *store_last_writer(final_store *store, const field *named); /* NULL if none. */
/* "0x0800", "0x06 (Protocol.TCP)", "true", "NoMatch". The caller frees it. */
char *store_describe_value(const field *named, mpz_srcptr value, uint32_t width, bool whole);
/* Likewise for the field's final value, or "in an invalid header". */
char *store_describe(final_store *store, const field *named, bool whole);

/* The valid headers with their fields, and the other fields that the run set. If `whole`, all of
 * the others. */
void store_print(const printer *out, final_store *store, bool whole);
char *store_valid_headers(final_store *store);  /* Their names, in one line. The caller frees it. */
json_t *store_json(final_store *store);         /* Every field that is present. */
json_t *store_members_json(final_store *store); /* The enum member that each holds, if any. */

#endif

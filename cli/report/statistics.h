/* What a run cost. */
#ifndef LEAPWISE_CLI_REPORT_STATISTICS_H
#define LEAPWISE_CLI_REPORT_STATISTICS_H

#include "cli/json.h"
#include "cli/printer.h"

void statistics_add(master_statistics *total, const master_statistics *part);

/* One line; or if `whole`, every counter and each worker's load. */
void statistics_print(const printer *out, const master_statistics *spent, bool whole);
json_t *statistics_json(const master_statistics *spent);

#endif

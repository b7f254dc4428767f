/* From the text of a flag's value to the member of `options` that its row names. */
#ifndef LEAPWISE_CLI_OPTION_VALUES_H
#define LEAPWISE_CLI_OPTION_VALUES_H

#include "cli/options.h"

static inline const char *option_name(const option_row *row) {
  return row->name ? row->name : row->short_name;
}

/* `value` must live as long as `parsed`. Returns NULL, or a complaint for the caller to free. */
char *option_store(options *parsed, const option_row *row, const char *value);
void option_release(options *parsed, const option_row *row);

#endif

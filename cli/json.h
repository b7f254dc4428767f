/* Jansson values from the project's own types. The caller owns each result. */
#ifndef LEAPWISE_CLI_JSON_H
#define LEAPWISE_CLI_JSON_H

#include "core/base/diagnostic.h"

#include <gmp.h>
#include <jansson.h>
#include <stdio.h>

/* Unlike json_string, takes any bytes: those that are not UTF-8 are read as Latin-1. */
json_t *json_text(const char *text);
json_t *json_count(uint64_t count);
/* The verdict "error"; `message`, which starts with the position; and where known `file`, `line`
 * and `column`. */
json_t *json_failure(const diagnostic *error);

/* In hex, under any name. */
void json_put_value(json_t *object, const char *name, mpz_srcptr value, uint32_t width);

void json_print_line(FILE *stream, const json_t *value); /* One line, flushed. */

#endif

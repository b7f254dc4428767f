#include "cli/option_values.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

_Static_assert(sizeof(accepts_mode) == sizeof(unsigned) && sizeof(reach_mode) == sizeof(unsigned) &&
                   sizeof(initial_mode) == sizeof(unsigned) &&
                   sizeof(colour_mode) == sizeof(unsigned),
               "choices are stored as unsigned");

#define MAX_SECONDS 1e9
#define MAX_BYTES 0x1p62

static void *member_of(options *parsed, const option_row *row) {
  return (char *)parsed + row->offset;
}

static bool read_count(const char *text, uint32_t limit, uint32_t *count) {
  char *end;
  const bool is_hex = strncasecmp(text, "0x", 2) == 0;
  const unsigned long long number = strtoull(text, &end, is_hex ? 16 : 10);
  if (!isdigit((unsigned char)*text) || *end || number < 1 || number > limit)
    return false;
  *count = (uint32_t)number;
  return true;
}

/* A decimal number, and what follows it. 0 if there is none. */
static double read_amount(const char *text, const char **unit) {
  char *end;
  const double amount = strtod(text, &end);
  *unit = end + strspn(end, " ");
  return strspn(text, "0123456789.eE+-") >= (size_t)(end - text) ? amount : 0;
}

static bool read_seconds(const char *text, double *seconds) {
  static const struct {
    const char *name;
    double seconds;
  } units[] = {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"m", 60}, {"h", 3600}, {"d", 86400}};
  const char *unit;
  const double amount = read_amount(text, &unit);
  for (size_t i = 0; i < COUNT_OF(units); i++)
    if (strcmp(unit, units[i].name) == 0 && amount > 0 && amount <= MAX_SECONDS) {
      *seconds = amount * units[i].seconds;
      return true;
    }
  return false;
}

/* K, KB and KiB all mean 1024, as they do to Slurm. */
static bool read_size(const char *text, uint64_t *size) {
  static const char prefixes[] = "KMGT";
  const char *unit;
  double amount = read_amount(text, &unit);
  const char *prefix = *unit ? strchr(prefixes, toupper((unsigned char)*unit)) : NULL;
  if (prefix) {
    amount *= (double)(UINT64_C(1) << 10 * (prefix - prefixes + 1));
    unit += strcasecmp(unit + 1, "iB") == 0 ? 2 : 1;
  }
  if ((*unit && strcasecmp(unit, "B") != 0) || amount < 1 || amount > MAX_BYTES)
    return false;
  *size = (uint64_t)amount;
  return true;
}

static bool read_choice(const char *text, const char *choices, unsigned *choice) {
  for (unsigned number = 0; *choices; number++) {
    const size_t length = strcspn(choices, "|");
    if (strlen(text) == length && memcmp(text, choices, length) == 0) {
      *choice = number;
      return true;
    }
    choices += length + (choices[length] == '|');
  }
  return false;
}

static char *complain(const option_row *row, const char *value, const char *wanted) {
  return string_format("%s takes %s, not '%s'", option_name(row), wanted, value);
}

char *option_store(options *parsed, const option_row *row, const char *value) {
  void *member = member_of(parsed, row);
  parsed->property.has_initial |= member == &parsed->property.initial;
  switch (row->kind) {
  case VALUE_NONE: *(bool *)member = true; break;
  case VALUE_TEXT:
  case VALUE_FILE: *(const char **)member = value; break;
  case VALUE_TEXTS:
  case VALUE_FOLDERS: VECTOR_PUSH((name_list *)member, value); break;
  case VALUE_COUNT:
    if (!read_count(value, row->limit, member))
      return string_format("%s takes a whole number from 1 to %" PRIu32 ", not '%s'",
                           option_name(row), row->limit, value);
    break;
  case VALUE_SECONDS:
    if (!read_seconds(value, member))
      return complain(row, value, "a time above zero, such as 90, 0.5, 10m or 8h");
    break;
  case VALUE_SIZE:
    if (!read_size(value, member))
      return complain(row, value, "a size such as 512M or 16G");
    break;
  case VALUE_CHOICE:
    if (!read_choice(value, row->placeholder, member))
      return complain(row, value, row->placeholder);
    break;
  }
  return NULL;
}

void option_release(options *parsed, const option_row *row) {
  if (row->kind == VALUE_TEXTS || row->kind == VALUE_FOLDERS)
    VECTOR_FREE((name_list *)member_of(parsed, row));
}

/* The entry points of libFuzzer. $LEAPWISE_FUZZ_TARGET names the target; without it, the program
 * lists the targets. If $LEAPWISE_FUZZ_SEEDS names a folder, it first writes its seeds there. */
#include "core/base/file.h"
#include "tests/fuzz/targets/target.h"
#include "tests/support/dice.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

int LLVMFuzzerInitialize(const int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

/* libFuzzer passes no context. */
static const fuzz_target *chosen;
static fuzz_bench *bench;
static bytes other_input; /* An earlier one, to take words and statements from. */

static void write_seeds(const char *folder) {
  seed_list seeds = {0};
  chosen->make_seeds(bench, &seeds);
  for (size_t i = 0; i < seeds.count; i++) {
    char *path = string_format("%s/seed-%zu", folder, i);
    if (!file_write(path, seeds.items[i].items, seeds.items[i].count, &(diagnostics){0}))
      abort();
    free(path);
  }
  seed_list_free(&seeds);
}

static void close_bench(void) {
  fuzz_bench_close(bench);
}

int LLVMFuzzerInitialize(const int *count, char ***arguments) {
  (void)count;
  (void)arguments;
  const char *name = getenv("LEAPWISE_FUZZ_TARGET"), *folder = getenv("LEAPWISE_FUZZ_SEEDS");
  target_list targets = fuzz_targets();
  VECTOR_EACH (target, &targets)
    if (!name)
      puts((*target)->name);
    else if (strcmp((*target)->name, name) == 0)
      chosen = *target;
  VECTOR_FREE(&targets);
  if (!chosen)
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
  bench = fuzz_bench_open();
  atexit(close_bench);
  if (folder && chosen->make_seeds)
    write_seeds(folder);
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  chosen->run(bench, (byte_view){data, size});
  return 0;
}

static bool is_in_word(uint8_t next) {
  return isalnum(next) || next == '_';
}

static bool is_in_name(uint8_t next) {
  return is_in_word(next) || (next && strchr(".[]", next));
}

static bool is_in_number(uint8_t next) {
  return isdigit(next);
}

static bool is_in_operator(uint8_t next) {
  return next && strchr("+-*/%&|^<>=!~", next);
}

static bool is_in_operand(uint8_t next) {
  return !strchr(";{}=,:", next);
}

static bool is_in_statement(uint8_t next) {
  return !strchr(";{}", next);
}

static bool is_in_line(uint8_t next) {
  return next != '\n';
}

/* The first run of such characters that ends after a random place. */
static byte_view pick_run(byte_view text, bool (*belongs)(uint8_t), dice *chance) {
  size_t start = dice_below(chance, text.size);
  while (start < text.size && !belongs(text.data[start]))
    start++;
  size_t end = start;
  while (start && belongs(text.data[start - 1]))
    start--;
  while (end < text.size && belongs(text.data[end]))
    end++;
  return (byte_view){text.data + start, end - start};
}

static byte_view pick_edge_number(dice *chance) {
  static const char *const numbers[] = {"0",
                                        "1",
                                        "2",
                                        "7",
                                        "8",
                                        "9",
                                        "32",
                                        "64",
                                        "65",
                                        "255",
                                        "4096",
                                        "65536",
                                        "524288",
                                        "1048576",
                                        "1048577",
                                        "4194304",
                                        "2147483647",
                                        "2147483648",
                                        "4294967295",
                                        "4294967296",
                                        "-1",
                                        "18446744073709551615",
                                        "18446744073709551616"};
  const char *number = numbers[dice_below(chance, COUNT_OF(numbers))];
  return (byte_view){(const uint8_t *)number, strlen(number)};
}

/* Random bytes seldom get past a parser, so text mostly has a piece replaced by one of its kind. */
static bytes swap_piece(byte_view text, dice *chance) {
  static bool (*const kinds[])(uint8_t) = {is_in_word,     is_in_name,    is_in_number,
                                           is_in_operator, is_in_operand, is_in_statement,
                                           is_in_line};
  bool (*const kind)(uint8_t) = kinds[dice_below(chance, COUNT_OF(kinds))];
  const byte_view from = dice_below(chance, 2) ? text : fuzz_view(&other_input);
  const byte_view old = pick_run(text, kind, chance);
  const byte_view new =
      kind == is_in_number ? pick_edge_number(chance) : pick_run(from, kind, chance);
  const size_t start = (size_t)(old.data - text.data), end = start + old.size;
  const bool keeps_old = end < text.size && dice_one_in(chance, 4);
  bytes result = {0};
  bytes_append(&result, text.data, keeps_old ? end + 1 : start);
  bytes_append(&result, new.data, new.size);
  bytes_append(&result, text.data + end, text.size - end);
  return result;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
  dice chance = {.seed = seed};
  if (chosen->make_seeds || !size || dice_one_in(&chance, 4))
    return LLVMFuzzerMutate(data, size, room);
  if (!other_input.count || dice_one_in(&chance, 20)) {
    other_input.count = 0;
    bytes_append(&other_input, data, size);
  }
  bytes result = swap_piece((byte_view){data, size}, &chance);
  const size_t kept = result.count < room ? result.count : room;
  if (kept)
    memcpy(data, result.items, kept);
  VECTOR_FREE(&result);
  return kept;
}

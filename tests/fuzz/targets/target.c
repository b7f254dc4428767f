#include "tests/fuzz/targets/target.h"

#include "frontend/p4/p4.h"

#include <assert.h>
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static problem pose_examples(const char *left, const char *right, bool outputs) {
  const char *const names[2] = {left, right};
  diagnostics log = {0};
  source inputs[2] = {0};
  bool posed = true;
  EACH_SIDE (which) {
    char *path = string_format("examples/%s", names[which]);
    posed = posed && source_load(path, &(load_options){0}, &inputs[which], &log);
    free(path);
  }
  problem_list problems = {0};
  posed = posed && frontend_pose(inputs, (read_options[2]){0},
                                 &(property_options){.outputs = outputs}, &problems, &log);
  assert(posed && problems.count == 1);
  const problem task = problems.items[0];
  VECTOR_FREE(&problems);
  EACH_SIDE (which)
    source_free(&inputs[which]);
  diagnostics_free(&log);
  return task;
}

fuzz_bench *fuzz_bench_open(void) {
  static const char *const includes[FUZZ_PRELUDES] = {"#include <core.p4>\n",
                                                      "#include <v1model.p4>\n",
                                                      "#include <psa.p4>\n", "#include <pna.p4>\n"};
  fuzz_bench *bench = memory_zeroed(1, sizeof *bench);
  const char *scratch = getenv("TMPDIR");
  bench->folder = string_format("%s/leapwise-fuzz-XXXXXX", scratch ? scratch : "/tmp");
  if (!mkdtemp(bench->folder))
    abort();
  for (size_t i = 0; i < FUZZ_PRELUDES; i++)
    bench->preludes[i] = p4_preprocess("test", includes[i], &(load_options){0}, &(diagnostics){0});
  bench->problems[0] = pose_examples("transport-separate.p4a", "transport-combined.p4a", false);
  bench->problems[1] = pose_examples("mpls-loop.p4a", "mpls-speculative.p4a", true);
  bench->problems[2] = pose_examples("vlan-default.p4a", "vlan-default.p4a", false);
  bench->problems[3] = pose_examples("sloppy.p4a", "strict.p4a", false);
  bench->mixed = pose_examples("p4/ipv4-udp.p4a", "p4/router.p4", false);
  return bench;
}

void fuzz_bench_close(fuzz_bench *bench) {
  DIR *folder = opendir(bench->folder);
  assert(folder);
  for (const struct dirent *entry; (entry = readdir(folder));)
    if (entry->d_name[0] != '.')
      unlinkat(dirfd(folder), entry->d_name, 0);
  closedir(folder);
  rmdir(bench->folder);
  free(bench->folder);
  for (size_t i = 0; i < FUZZ_PRELUDES; i++)
    free(bench->preludes[i]);
  for (size_t i = 0; i < FUZZ_PROBLEMS; i++)
    problem_free(&bench->problems[i]);
  problem_free(&bench->mixed);
  free(bench);
}

char *fuzz_bench_write(const fuzz_bench *bench, const char *name, byte_view contents) {
  char *path = string_format("%s/%s", bench->folder, name);
  unlink(path);
  FILE *file = fopen(path, "wb");
  if (!file || (contents.size && !fwrite(contents.data, contents.size, 1, file)) || fclose(file))
    abort();
  return path;
}

void seed_list_free(seed_list *seeds) {
  VECTOR_EACH (seed, seeds)
    VECTOR_FREE(seed);
  VECTOR_FREE(seeds);
}

target_list fuzz_targets(void) {
  const fuzz_target *const tables[] = {text_targets, parser_targets, codec_targets, engine_targets};
  target_list all = {0};
  for (size_t i = 0; i < COUNT_OF(tables); i++)
    for (const fuzz_target *target = tables[i]; target->name; target++)
      VECTOR_PUSH(&all, target);
  return all;
}

uint32_t fuzz_take_choice(byte_view *input, size_t count) {
  if (!input->size)
    return 0;
  input->size--;
  return (uint32_t)(*input->data++ % count);
}

byte_view fuzz_take_piece(byte_view *input) {
  if (!input->size)
    return (byte_view){(const uint8_t *)"", 0};
  const byte_view piece = {input->data, strnlen((const char *)input->data, input->size)};
  const size_t taken = piece.size + (piece.size < input->size);
  *input = (byte_view){input->data + taken, input->size - taken};
  return piece;
}

char *fuzz_take_string(byte_view *input) {
  const byte_view piece = fuzz_take_piece(input);
  return string_copy_prefix((const char *)piece.data, piece.size);
}

bool fuzz_conclude(bool accepted, diagnostics *log) {
  assert(accepted == !log->error.message);
  diagnostics_free(log);
  return accepted;
}

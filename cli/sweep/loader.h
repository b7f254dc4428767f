/* Loads a sweep's files ahead of need, each once, on threads of its own: preprocessing one P4 file
 * takes longer than deciding most rows. One thread calls these functions. */
#ifndef LEAPWISE_CLI_SWEEP_LOADER_H
#define LEAPWISE_CLI_SWEEP_LOADER_H

#include "frontend/frontend.h"
#include "proto/problem_codec.h"

typedef struct {
  bool is_good;
  source input;
  digest content; /* Of the text, without the line markers that tell where it was found. */
  diagnostics log;
} loaded_file;

typedef struct loader loader;

loader *loader_new(void); /* The caller owns the result. */
void loader_free(loader *self);

/* Announces one use of a file, and returns its number. Files are loaded in the order announced. */
uint32_t loader_announce(loader *self, const char *path, const load_options *options);
void loader_start(loader *self, uint32_t threads); /* After the last announcement. */

/* NULL if it has not been loaded yet. Borrowed until the file's last use is released. */
const loaded_file *loader_peek(loader *self, uint32_t file);
void loader_release(loader *self, uint32_t file); /* Ends one use of a loaded file. */

#endif

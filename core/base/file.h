/* Whole-file reads and all-or-nothing writes. */
#ifndef LEAPWISE_CORE_BASE_FILE_H
#define LEAPWISE_CORE_BASE_FILE_H

#include "core/base/diagnostic.h"

/* Fills the empty `contents`, which the caller frees. Refuses a file over `limit` bytes, which is
 * a whole number of MiB. */
bool file_read(const char *path, size_t limit, bytes *contents, diagnostics *log);

/* Replaces the file, or leaves it as it was. A device or a pipe is written in place, and a
 * symbolic link is followed. */
bool file_write(const char *path, const void *data, size_t size, diagnostics *log);

#endif

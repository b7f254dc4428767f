#include "core/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_STEP = 64 * 1024, TEMPORARY_NAME_TRIES = 100 };

/* These helpers return 0 or an errno value. */
static int read_all(int descriptor, size_t limit, bytes *contents) {
  struct stat status;
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && (size_t)status.st_size > limit)
    return EFBIG;
  while (contents->count <= limit) {
    VECTOR_RESERVE(contents, contents->count + READ_STEP);
    const ssize_t got = read(descriptor, contents->items + contents->count, READ_STEP);
    if (got == 0)
      return 0;
    if (got > 0)
      contents->count += (size_t)got;
    else if (errno != EINTR)
      return errno;
  }
  return EFBIG;
}

bool file_read(const char *path, size_t limit, bytes *contents, diagnostics *log) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  const int failure = descriptor < 0 ? errno : read_all(descriptor, limit, contents);
  if (descriptor >= 0)
    close(descriptor);
  if (!failure)
    return true;
  VECTOR_FREE(contents);
  const position where = {path, 0, 0};
  if (failure == EFBIG)
    return diagnostics_fail(log, where, "the file is larger than the limit of %zu MiB",
                            limit >> 20);
  return diagnostics_fail(log, where, "cannot read the file: %s", strerror(failure));
}

static int write_and_close(int descriptor, const uint8_t *data, size_t size, bool durable) {
  int failure = 0;
  for (size_t done = 0; done < size && !failure;) {
    const ssize_t put = write(descriptor, data + done, size - done);
    if (put >= 0)
      done += (size_t)put;
    else if (errno != EINTR)
      failure = errno;
  }
  if (!failure && durable && fsync(descriptor) != 0)
    failure = errno;
  if (close(descriptor) != 0 && !failure)
    failure = errno;
  return failure;
}

static int replace(const char *path, const struct stat *old, const void *data, size_t size) {
  int failure = EEXIST;
  for (int attempt = 0; attempt < TEMPORARY_NAME_TRIES && failure == EEXIST; attempt++) {
    char *temporary = string_format("%s.%ld-%d.tmp", path, (long)getpid(), attempt);
    const int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
      failure = errno;
    } else {
      if (old)
        fchmod(descriptor, old->st_mode & 0777);
      failure = write_and_close(descriptor, data, size, true);
      if (!failure && rename(temporary, path) != 0)
        failure = errno;
      if (failure)
        unlink(temporary);
    }
    free(temporary);
  }
  return failure;
}

bool file_write(const char *path, const void *data, size_t size, diagnostics *log) {
  struct stat old;
  const bool exists = stat(path, &old) == 0;
  int failure;
  if (exists && !S_ISREG(old.st_mode)) {
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    failure = descriptor < 0 ? errno : write_and_close(descriptor, data, size, false);
  } else {
    char *resolved = exists ? realpath(path, NULL) : NULL;
    failure = replace(resolved ? resolved : path, exists ? &old : NULL, data, size);
    free(resolved);
  }
  return !failure || diagnostics_fail(log, (position){path, 0, 0}, "cannot write the file: %s",
                                      strerror(failure));
}

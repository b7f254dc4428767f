/* The one place where users' text files are decoded. */
#ifndef LEAPWISE_FRONTEND_TEXT_H
#define LEAPWISE_FRONTEND_TEXT_H

#include "core/base/diagnostic.h"

enum { TEXT_MAX_FILE_BYTES = 256 << 20 };

/* Returns valid UTF-8 with LF line ends, no byte-order mark and no NUL, which the caller frees; or
 * NULL with an error. Reads UTF-16 and UTF-32, and takes bytes that are not UTF-8 as Latin-1. */
char *text_decode(const char *path, const uint8_t *data, size_t size, diagnostics *log);
char *text_read(const char *path, diagnostics *log);

#endif

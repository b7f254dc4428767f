/* Capture files, through libpcap. */
#ifndef LEAPWISE_CLI_CAPTURE_H
#define LEAPWISE_CLI_CAPTURE_H

#include "core/model/interpreter.h"

/* One Ethernet frame with a time of zero, so that the same packet gives the same file. */
bool capture_write(const char *path, const packet *frame, diagnostics *log);

/* The frame is borrowed. Returning false ends the reading, without an error. */
typedef bool (*capture_visitor)(void *context, const packet *frame);
/* Reads pcap or pcapng; "-" is standard input. Frames before a damaged one are still visited. */
bool capture_read(const char *path, capture_visitor visit, void *context, diagnostics *log);

const char *capture_library_version(void);

#endif

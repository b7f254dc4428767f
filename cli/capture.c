#include "cli/capture.h"

#include "core/base/file.h"

#include <errno.h>
#include <inttypes.h>
#include <pcap/pcap.h>
#include <string.h>

enum { MAX_FRAME_BYTES = 262144 }; /* libpcap and Wireshark refuse a longer Ethernet frame. */

bool capture_write(const char *path, const packet *frame, diagnostics *log) {
  const position where = {path, 0, 0};
  if (frame->data.count > MAX_FRAME_BYTES)
    return diagnostics_fail(log, where,
                            "the packet has %zu bytes, and a capture holds at most %d; --json has "
                            "all of it",
                            frame->data.count, MAX_FRAME_BYTES);
  if (frame->bit_count % 8)
    diagnostics_warn(log, where,
                     "the packet has %" PRIu64 " bits; the capture fills its last byte with zeros, "
                     "so it may not show the difference",
                     frame->bit_count);
  char *image = NULL;
  size_t size = 0;
  FILE *memory = open_memstream(&image, &size);
  pcap_t *handle = pcap_open_dead(DLT_EN10MB, MAX_FRAME_BYTES);
  pcap_dumper_t *dumper = memory && handle ? pcap_dump_fopen(handle, memory) : NULL;
  if (!dumper)
    memory_exhausted();
  const bpf_u_int32 length = (bpf_u_int32)frame->data.count;
  const u_char nothing = 0;
  pcap_dump((u_char *)dumper, &(struct pcap_pkthdr){.caplen = length, .len = length},
            length ? frame->data.items : &nothing);
  if (pcap_dump_flush(dumper) != 0)
    memory_exhausted();
  pcap_dump_close(dumper);
  pcap_close(handle);
  const bool written = file_write(path, image, size, log);
  free(image);
  return written;
}

static bool read_frames(pcap_t *handle, position where, capture_visitor visit, void *context,
                        diagnostics *log) {
  packet frame = {0};
  uint64_t count = 0, cut = 0;
  struct pcap_pkthdr *header;
  const u_char *data;
  int status = 0;
  for (bool goes_on = true; goes_on && (status = pcap_next_ex(handle, &header, &data)) == 1;) {
    count++;
    cut += header->caplen < header->len;
    frame.data.count = 0;
    bytes_append(&frame.data, data, header->caplen);
    frame.bit_count = 8 * (uint64_t)header->caplen;
    goes_on = visit(context, &frame);
  }
  VECTOR_FREE(&frame.data);
  if (cut)
    diagnostics_warn(log, where,
                     "the capture cut %" PRIu64 " of its packets short; they were run as captured",
                     cut);
  if (status == PCAP_ERROR)
    return diagnostics_fail(log, where, "cannot read packet %" PRIu64 ": %s", count + 1,
                            pcap_geterr(handle));
  if (!count)
    diagnostics_warn(log, where, "the capture holds no packets");
  return true;
}

bool capture_read(const char *path, capture_visitor visit, void *context, diagnostics *log) {
  const position where = {path, 0, 0};
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
  if (!file)
    return diagnostics_fail(log, where, "cannot read the file: %s", strerror(errno));
  char complaint[PCAP_ERRBUF_SIZE] = "";
  pcap_t *handle = pcap_fopen_offline(file, complaint);
  if (!handle) {
    fclose(file);
    return diagnostics_fail(log, where, "this is not a pcap or pcapng capture: %s", complaint);
  }
  const int link = pcap_datalink(handle);
  if (link != DLT_EN10MB)
    diagnostics_warn(log, where, "the link type is %s, not Ethernet; packets are run as they are",
                     pcap_datalink_val_to_description_or_dlt(link));
  const bool read = read_frames(handle, where, visit, context, log);
  pcap_close(handle);
  return read;
}

const char *capture_library_version(void) {
  return pcap_lib_version();
}

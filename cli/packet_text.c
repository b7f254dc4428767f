#include "cli/packet_text.h"

#include "core/base/characters.h"

#include <ctype.h>
#include <string.h>

enum { BRIEF_DIGITS = 48, BRIEF_END_DIGITS = 16 };

static const char hex_digits[] = "0123456789abcdef";

typedef struct {
  const char *origin, *text;
  unsigned digit_bits;
  diagnostics *log;
} packet_source;

static bool fail_at(const packet_source *in, const char *at, const char *message) {
  position where = {in->origin, 1, 1};
  const char *line = in->text;
  for (const char *before = in->text; before < at; before += character_at(before).length) {
    where.column++;
    if (*before == '\n') {
      where = (position){in->origin, where.line + 1, 1};
      line = before + 1;
    }
  }
  const bool is_first = !in->log->error.message;
  diagnostics_set_error(in->log, where, "%s", message);
  if (is_first)
    in->log->error.source_line = string_copy_prefix(line, strcspn(line, "\r\n"));
  return false;
}

/* How many bytes at `at` carry no digit. */
static size_t filler_length(const packet_source *in, const char *at) {
  const character next = character_at(at);
  const uint32_t no_break_space = 0xA0, byte_order_mark = 0xFEFF;
  if (strchr(" \t\r\n,:-._\"", *at) || next.code == no_break_space || next.code == byte_order_mark)
    return next.length;
  const int marker = tolower((unsigned char)at[1]);
  if (in->digit_bits == 1)
    return *at == '0' && marker == 'b' ? 2 : 0;
  return (*at == '0' || *at == '\\') && marker == 'x' ? 2 : 0;
}

static int digit_value(const packet_source *in, char digit) {
  const char *found = digit ? strchr(hex_digits, tolower((unsigned char)digit)) : NULL;
  return found && found - hex_digits < 1 << in->digit_bits ? (int)(found - hex_digits) : -1;
}

/* "0x8, 0x0" may mean one byte or two, so hex comes in groups of whole bytes. */
static bool read_groups(const packet_source *in, packet *input) {
  const bool is_hex = in->digit_bits == 4;
  for (const char *at = in->text; *at;) {
    const char *group = at;
    for (int digit; (digit = digit_value(in, *at)) >= 0 && !filler_length(in, at); at++) {
      packet_append_zeros(input, in->digit_bits);
      for (unsigned bit = 0; bit < in->digit_bits; bit++)
        packet_set_bit(input, input->bit_count - 1 - bit, digit >> bit & 1);
    }
    const size_t filler = *at ? filler_length(in, at) : 0;
    if (*at && !filler)
      return fail_at(in, at, is_hex ? "this is not a hex digit" : "this is not a binary digit");
    const bool is_wrapped = *at == '\n' || *at == '\r';
    const bool goes_on = is_wrapped && at[strspn(at, " \t\r\n")];
    if (is_hex && input->bit_count % 8 && at > group && !goes_on)
      return fail_at(in, group,
                     "an odd number of hex digits: write two for each byte, or use --bits for a "
                     "packet that ends inside one");
    at += filler;
  }
  return !is_hex || input->bit_count % 8 == 0 ||
         fail_at(in, in->text, "an odd number of hex digits: write two for each byte");
}

static bool read_packet(const packet_source *in, packet *input) {
  if (read_groups(in, input))
    return true;
  VECTOR_FREE(&input->data);
  *input = (packet){0};
  return false;
}

/* tcpdump, xxd and Wireshark start each line with its offset, which would pass for data. */
static const char *find_dump_offset(const char *text) {
  const char *first = text + strspn(text, " \t\r\n"), *second = strchr(first, '\n');
  char *first_end, *second_end = NULL;
  const unsigned long start = strtoul(first, &first_end, 16);
  const unsigned long next = second ? strtoul(second, &second_end, 16) : 0;
  const bool stands_apart = first_end - first >= 4 &&
                            (strncmp(first_end, ": ", 2) == 0 || strncmp(first_end, "  ", 2) == 0);
  const bool counts_up = next == 16 && (*second_end == ':' || *second_end == ' ');
  return start == 0 && first_end > first && (stands_apart || counts_up) ? first : NULL;
}

bool packet_read_hex(const char *origin, const char *text, packet *input, diagnostics *log) {
  const packet_source in = {origin, text, 4, log};
  const char *offset = find_dump_offset(text);
  if (offset)
    return fail_at(&in, offset,
                   "this looks like the offset in a hex dump: give the bytes alone, or convert the "
                   "dump with text2pcap and use --pcap");
  return read_packet(&in, input);
}

bool packet_read_bits(const char *origin, const char *text, packet *input, diagnostics *log) {
  return read_packet(&(packet_source){origin, text, 1, log}, input);
}

char *packet_hex(const packet *input) {
  char *text = memory_zeroed(2 * input->data.count + 1, 1);
  for (size_t i = 0; i < input->data.count; i++) {
    text[2 * i] = hex_digits[input->data.items[i] >> 4];
    text[2 * i + 1] = hex_digits[input->data.items[i] & 0xF];
  }
  return text;
}

char *packet_bits(const packet *input) {
  char *text = memory_zeroed(input->bit_count + 1, 1);
  for (uint64_t i = 0; i < input->bit_count; i++)
    text[i] = packet_bit(input, i) ? '1' : '0';
  return text;
}

char *value_hex(mpz_srcptr value, uint32_t width) {
  const size_t used = mpz_sizeinbase(value, 16), wanted = ((size_t)width + 3) / 4;
  const size_t zeros = wanted > used ? wanted - used : 0;
  char *text = memory_zeroed(2 + zeros + used + 2, 1);
  memset(text, '0', 2 + zeros);
  text[1] = 'x';
  mpz_get_str(text + 2 + zeros, 16, value);
  return text;
}

char *value_hex_brief(mpz_srcptr value, uint32_t width) {
  char *whole = value_hex(value, width);
  const size_t length = strlen(whole);
  if (length <= 2 + BRIEF_DIGITS)
    return whole;
  char *brief =
      string_format("%.*s...%s", 2 + BRIEF_END_DIGITS, whole, whole + length - BRIEF_END_DIGITS);
  free(whole);
  return brief;
}

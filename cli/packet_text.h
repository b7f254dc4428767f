/* Packets and values, to and from text. The caller frees every string. */
#ifndef LEAPWISE_CLI_PACKET_TEXT_H
#define LEAPWISE_CLI_PACKET_TEXT_H

#include "core/model/interpreter.h"

/* Fill the empty packet, or leave it empty. `origin` stands for the file in positions. Hex is whole
 * bytes, with any of space , : - . _ " 0x \x and line ends between its digits. */
bool packet_read_hex(const char *origin, const char *text, packet *input, diagnostics *log);
bool packet_read_bits(const char *origin, const char *text, packet *input, diagnostics *log);

char *packet_hex(const packet *input); /* The last byte is filled with zeros. */
char *packet_bits(const packet *input);

char *value_hex(mpz_srcptr value, uint32_t width); /* "0x0800": a digit for every four bits. */
char *value_hex_brief(mpz_srcptr value, uint32_t width); /* Without the middle of a wide value. */

#endif

// Equivalent to ipv4-options.p4. It looks at the length first, and leaves a length below five words
// to wrap round into a size that the varbit cannot hold.
#include "headers.p4"

struct headers_t {
    ipv4_h ipv4;
    ipv4_options_h options;
    udp_h udp;
}

parser Ipv4Parser(packet_in packet, out headers_t hdr) {
    state start {
        bit<4> words = packet.lookahead<bit<8>>()[3:0] - 5;
        packet.extract(hdr.ipv4);
        if (words != 0) {
            packet.extract(hdr.options, (bit<32>)words << 5);
        }
        if (hdr.ipv4.protocol == PROTOCOL_UDP) {
            packet.extract(hdr.udp);
        }
        transition accept;
    }
}

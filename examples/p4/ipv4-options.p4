// IPv4 options go into a varbit whose size comes from the header just extracted.
#include "headers.p4"

error { BadHeaderLength }

struct headers_t {
    ipv4_h ipv4;
    ipv4_options_h options;
    udp_h udp;
}

parser Ipv4Parser(packet_in packet, out headers_t hdr) {
    state start {
        packet.extract(hdr.ipv4);
        verify(hdr.ipv4.ihl >= 5, error.BadHeaderLength);
        transition select(hdr.ipv4.ihl) {
            5: transport;
            default: options;
        }
    }
    state options {
        packet.extract(hdr.options, ((bit<32>)hdr.ipv4.ihl - 5) * 32);
        transition transport;
    }
    state transport {
        transition select(hdr.ipv4.protocol) {
            PROTOCOL_UDP: udp;
            default: accept;
        }
    }
    state udp {
        packet.extract(hdr.udp);
        transition accept;
    }
}

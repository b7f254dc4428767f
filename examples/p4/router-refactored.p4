// router.p4's parser, with the VLAN loop unrolled and IPv4 moved into a sub-parser.
// -DFAULT takes the VLAN from the outer tag, where router.p4 takes the inner one.
#include <v1model.p4>
#include "headers.p4"

error { BadHeaderLength }

struct headers_t {
    ethernet_h ethernet;
    vlan_h[2] vlan;
    ipv4_h ipv4;
    tcp_h tcp;
    udp_h udp;
}

struct metadata_t {
    bit<12> vlan_id;
    bit<16> destination_port;
}

parser Internet(packet_in packet, inout headers_t hdr, inout bit<16> port) {
    state start {
        packet.extract(hdr.ipv4);
        verify(hdr.ipv4.ihl >= 5, error.BadHeaderLength);
        transition select(hdr.ipv4.ihl == 5 && hdr.ipv4.fragment_offset == 0) {
            true: transport;
            false: accept;
        }
    }
    state transport {
        if (hdr.ipv4.protocol == PROTOCOL_TCP) {
            port = packet.lookahead<bit<32>>()[15:0];
            packet.extract(hdr.tcp);
        } else if (hdr.ipv4.protocol == PROTOCOL_UDP) {
            packet.extract(hdr.udp);
            port = hdr.udp.destination_port;
        }
        transition accept;
    }
}

parser RouterParser(packet_in packet, out headers_t hdr, inout metadata_t meta,
                    inout standard_metadata_t standard) {
    Internet() internet;

    state start {
        packet.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) {
            TYPE_IPV4: ipv4;
            TYPE_QINQ: outer_tag;
            TYPE_VLAN: outer_tag;
            default: accept;
        }
    }
    state outer_tag {
        packet.extract(hdr.vlan[0]);
        meta.vlan_id = hdr.vlan[0].id;
        transition select(hdr.vlan[0].ether_type) {
            TYPE_VLAN: inner_tag;
            TYPE_IPV4: ipv4;
            default: accept;
        }
    }
    state inner_tag {
        packet.extract(hdr.vlan[1]);
#ifndef FAULT
        meta.vlan_id = hdr.vlan[1].id;
#endif
        transition select(hdr.vlan[1].ether_type) {
            TYPE_VLAN: reject;
            TYPE_IPV4: ipv4;
            default: accept;
        }
    }
    state ipv4 {
        internet.apply(packet, hdr, meta.destination_port);
        transition accept;
    }
}

control Checksums(inout headers_t hdr, inout metadata_t meta) {
    apply {}
}

control Pipeline(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t standard) {
    apply {}
}

control Emit(packet_out packet, in headers_t hdr) {
    apply { packet.emit(hdr); }
}

V1Switch(RouterParser(), Checksums(), Pipeline(), Pipeline(), Checksums(), Emit()) main;

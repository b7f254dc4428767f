// A v1model router: Ethernet, up to two VLAN tags, IPv4 without options, then TCP or UDP.
#include <v1model.p4>
#include "headers.p4"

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

parser RouterParser(packet_in packet, out headers_t hdr, inout metadata_t meta,
                    inout standard_metadata_t standard) {
    state start {
        packet.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) {
            TYPE_VLAN: vlan;
            TYPE_QINQ: vlan;
            TYPE_IPV4: ipv4;
            default: accept;
        }
    }
    state vlan {
        packet.extract(hdr.vlan.next);
        meta.vlan_id = hdr.vlan.last.id;
        transition select(hdr.vlan.last.ether_type) {
            TYPE_VLAN: vlan;
            TYPE_IPV4: ipv4;
            default: accept;
        }
    }
    state ipv4 {
        packet.extract(hdr.ipv4);
        transition select(hdr.ipv4.ihl, hdr.ipv4.fragment_offset, hdr.ipv4.protocol) {
            (5, 0, PROTOCOL_TCP): tcp;
            (5, 0, PROTOCOL_UDP): udp;
            (0 &&& 0xc, _, _): reject;
            (4, _, _): reject;
            default: accept;
        }
    }
    state tcp {
        packet.extract(hdr.tcp);
        meta.destination_port = hdr.tcp.destination_port;
        transition accept;
    }
    state udp {
        packet.extract(hdr.udp);
        meta.destination_port = hdr.udp.destination_port;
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

// Equivalent to tcp-options.p4. One state checks the length of every option that has one.
#include "tcp-option-types.p4"

parser TcpParser(packet_in packet, out headers_t hdr) {
    bit<8> left;
    option_start_h ahead;

    state start {
        packet.extract(hdr.tcp);
        left = (bit<8>)(hdr.tcp.data_offset - 5) << 2;
        transition select(hdr.tcp.data_offset) {
            0 .. 4: reject;
            5: accept;
            default: option;
        }
    }
    state option {
        transition select(packet.lookahead<bit<8>>()) {
            KIND_END: padding;
            KIND_NOP: nop;
            default: sized;
        }
    }
    state padding {
        packet.advance((bit<32>)left << 3);
        transition accept;
    }
    state nop {
        packet.extract<bit<8>>(_);
        left -= 1;
        transition next_option;
    }
    state sized {
        ahead = packet.lookahead<option_start_h>();
        verify(ahead.length <= left, error.BadOptionLength);
        transition select(ahead.kind, ahead.length) {
            (KIND_SEGMENT_SIZE, 4): segment_size;
            (KIND_WINDOW_SCALE, 3): window_scale;
            (KIND_SEGMENT_SIZE .. KIND_WINDOW_SCALE, _): reject;
            (_, 0 &&& 0xfe): reject;
            default: other;
        }
    }
    state segment_size {
        packet.extract(hdr.segment_size);
        left -= 4;
        transition next_option;
    }
    state window_scale {
        packet.extract(hdr.window_scale);
        left -= 3;
        transition next_option;
    }
    state other {
        packet.advance((bit<32>)ahead.length << 3);
        left -= ahead.length;
        transition next_option;
    }
    state next_option {
        transition select(left == 0) {
            true: accept;
            false: option;
        }
    }
}

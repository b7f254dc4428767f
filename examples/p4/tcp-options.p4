// A loop over TCP options that keeps two kinds and skips the others. It counts the bytes left.
#include "tcp-option-types.p4"

parser TcpParser(packet_in packet, out headers_t hdr) {
    bit<8> left;

    state start {
        packet.extract(hdr.tcp);
        verify(hdr.tcp.data_offset >= 5, error.BadOptionLength);
        left = (bit<8>)(hdr.tcp.data_offset - 5) * 4;
        transition next_option;
    }
    state next_option {
        transition select(left) {
            0: accept;
            default: option;
        }
    }
    state option {
        transition select(packet.lookahead<bit<8>>()) {
            KIND_END: padding;
            KIND_NOP: nop;
            KIND_SEGMENT_SIZE: segment_size;
            KIND_WINDOW_SCALE: window_scale;
            default: other;
        }
    }
    state padding {
        packet.advance((bit<32>)left * 8);
        transition accept;
    }
    state nop {
        packet.advance(8);
        left = left - 1;
        transition next_option;
    }
    state segment_size {
        verify(left >= 4, error.BadOptionLength);
        packet.extract(hdr.segment_size);
        verify(hdr.segment_size.length == 4, error.BadOptionLength);
        left = left - 4;
        transition next_option;
    }
    state window_scale {
        verify(left >= 3, error.BadOptionLength);
        packet.extract(hdr.window_scale);
        verify(hdr.window_scale.length == 3, error.BadOptionLength);
        left = left - 3;
        transition next_option;
    }
    state other {
        bit<8> length = packet.lookahead<option_start_h>().length;
        verify(length >= 2 && length <= left, error.BadOptionLength);
        packet.advance((bit<32>)length * 8);
        left = left - length;
        transition next_option;
    }
}

// What the two TCP-option parsers share.
#include "headers.p4"

error { BadOptionLength }

const bit<8> KIND_END = 0;
const bit<8> KIND_NOP = 1;
const bit<8> KIND_SEGMENT_SIZE = 2;
const bit<8> KIND_WINDOW_SCALE = 3;

header option_start_h {
    bit<8> kind;
    bit<8> length;
}

header segment_size_h {
    bit<8> kind;
    bit<8> length;
    bit<16> value;
}

header window_scale_h {
    bit<8> kind;
    bit<8> length;
    bit<8> shift;
}

struct headers_t {
    tcp_h tcp;
    segment_size_h segment_size;
    window_scale_h window_scale;
}

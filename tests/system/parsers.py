"""Small parsers for the tests of the command line."""

FRAME = """\
eth {
  extract(eth, 112);
  select(eth[96:111]) {
    0x88b5 => body
    _ => accept
  }
}
body { extract(body, 16); goto accept }
"""
# Differs from FRAME only on frames of type 0x88b5 whose body starts with 0xfe.
PICKY_FRAME = FRAME.replace("goto accept }", "select(body[0:7]) { 0xfe => reject _ => accept } }")
SWAPPED_FRAME = FRAME.replace("goto accept }", "body := body[8:15] ++ body[0:7]; goto accept }")
PICKY_PACKET = "00" * 12 + "88b5fe00"

UNINITIALISED = """\
header tag: 4;
only { extract(h, 8); select(tag) { 0x9 => reject _ => accept } }
"""


def chain(length, last="accept"):
    """States that each take a byte."""
    targets = [f"s{number}" for number in range(1, length)] + [last]
    return "".join(f"s{number} {{ extract(h, 8); goto {target} }}\n"
                   for number, target in enumerate(targets))


def p4(states, declarations=""):
    """A program with one parser, and headers `a` and `b` of two one-byte fields each."""
    return f"""\
#include <core.p4>
header pair_t {{ bit<8> x; bit<8> y; }}
struct headers_t {{ pair_t a; pair_t b; }}
struct link_t {{ bit<9> port; }}
parser P(packet_in pkt, out headers_t hdr, in link_t link) {{
{declarations}
{states}
}}
"""


def two_parsers(first, second):
    """A package of two parsers, which each reject one value of their only byte."""
    def parser(name, value):
        return (f"parser {name}(packet_in pkt, out byte_t h) {{ state start {{ pkt.extract(h);\n"
                f"  transition select(h.v) {{ {value}: reject; default: accept; }} }} }}\n")
    return ("#include <core.p4>\nheader byte_t { bit<8> v; }\n"
            "parser Stage(packet_in pkt, out byte_t h);\npackage Pipe(Stage a, Stage b);\n"
            + parser("Front", first) + parser("Back", second) + "Pipe(Front(), Back()) main;\n")

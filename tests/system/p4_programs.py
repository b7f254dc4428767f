"""Small P4 programs around a few lines that a test supplies."""

from harness import SystemTest

TYPES = """#include <core.p4>
error { Bad, Worse }
enum Colour { RED, GREEN, BLUE }
header byte_t { bit<8> v; }
header pair_t { bit<8> x; bit<8> y; }
header text_t { bit<8> n; varbit<32> v; bit<8> z; }
header long_t { varbit<2040> v; }
header_union either_t { byte_t b; pair_t p; }
struct headers_t { byte_t a; byte_t b; pair_t p; text_t t; long_t l; byte_t[3] s; either_t u; }
struct meta_t { bit<8> m; bit<8> n; bit<16> w; bool f; Colour c; error e; }
"""
PARAMETERS = "packet_in p, out headers_t h, inout meta_t m"
MAIN = f"parser Top({PARAMETERS}); package Switch(Top top); Switch(P()) main;\n"


def program(body, top="", inner="", then="accept;", types=TYPES):
    """`top` precedes the parser; `inner` holds its locals and its other states."""
    return (f"{types}{top}\nparser P({PARAMETERS}) {{\n{inner}\n"
            f"state start {{\n{body}\ntransition {then}\n}}\n}}\n{MAIN}")


class P4Test(SystemTest):
    def parse(self, text, packet, *flags):
        return self.expect(0, "run", self.write("one.p4", text), "--hex", packet, "--json",
                           *flags).json

    def accepts(self, text, packet, fields, *flags, consumed=None):
        """Checks that the packet is accepted, with these values in these fields."""
        run = self.parse(text, packet, *flags)
        self.assertEqual(run["outcome"], "accept", run)
        found = {name: run["store"].get(name) for name in fields}
        self.assertEqual({name: value and int(value, 16) for name, value in found.items()}, fields)
        if consumed is not None:
            self.assertEqual(run["consumed"], consumed)

    def rejects(self, text, packet, error, *flags):
        run = self.parse(text, packet, *flags)
        self.assertEqual((run["outcome"], run["error"]), ("reject", error))

    def compare(self, status, left, right, *flags):
        return self.expect(status, "check", self.write("left.p4", left),
                           self.write("right.p4", right), *flags)

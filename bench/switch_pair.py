"""Writes a P4 program in the shape of a switch's parser, and the same as a compiler might leave it.

A section is a tree of 64 states with 6,144 bits of headers. Each state extracts a header, copies a
field to the metadata and selects the next. Every leaf goes on to the next section, as a tunnel
does, so the number of paths multiplies with each section."""

from pathlib import Path

STATES_IN_SECTION = 64
FAN_OUT = 4
HEADER_BITS = 96

PROGRAM = """#include <core.p4>
header header_t {{ bit<4> version; bit<12> id; bit<32> from; bit<32> to; bit<16> kind; }}
struct headers_t {{ {headers} }}
struct meta_t {{ {metadata} }}
parser P(packet_in p, out headers_t h, inout meta_t m) {{
state start {{ transition s0; }}
{states}
}}
"""


def successors(number: int, count: int) -> list[int]:
    section, place = divmod(number, STATES_IN_SECTION)
    first, end = section * STATES_IN_SECTION, (section + 1) * STATES_IN_SECTION
    children = range(first + FAN_OUT * place + 1, min(first + FAN_OUT * (place + 1) + 1, end))
    return list(children) or ([end] if end < count else [])


def state(number: int, count: int, is_compiled: bool) -> str:
    header, key = f"h.h{number}", f"m.key{number // 8}"
    cases = [f"{0x800 + target}: s{target};" for target in successors(number, count)]
    select = f"transition select({header}.kind) {{ {' '.join(cases)} default: accept; }}"
    if not is_compiled:
        return (f"state s{number} {{ p.extract({header}); {key} = {header}.to;\n"
                f"  verify({header}.version != 0, error.NoMatch); {select} }}")
    return (f"state s{number} {{ bit<96> ahead = p.lookahead<bit<96>>(); p.extract({header});\n"
            f"  transition select(ahead[95:92]) {{ 0: reject; default: t{number}; }} }}\n"
            f"state t{number} {{ {key} = {header}.to[31:16] ++ {header}.to[15:0]; {select} }}")


def write_files(folder: Path, sections: int) -> None:
    """Writes source.p4 and compiled.p4, which are equivalent, outputs included."""
    count = sections * STATES_IN_SECTION
    folder.mkdir(parents=True, exist_ok=True)
    for name in "source", "compiled":
        (folder / f"{name}.p4").write_text(PROGRAM.format(
            headers=" ".join(f"header_t h{number};" for number in range(count)),
            metadata=" ".join(f"bit<32> key{number};" for number in range(count // 8)),
            states="\n".join(state(number, count, name == "compiled") for number in range(count))))

"""Writes a pair of equivalent P4 parsers that only a solver can tell to be so, from a seed.

A tree of selects leads to many kinds of message. Each kind adds its own constant to a word, in
ones' complement, and accepts if the sum is the checksum that follows. folded.p4 adds in 32 bits and
folds twice; carried.p4 adds in 16 bits and brings the carry round. faulty.p4 is carried.p4, but its
last kind forgets the carry.
"""

import argparse
import random
from pathlib import Path
from typing import Callable

FAN_OUT = 16
MAX_KINDS = 0xFFFE

PROGRAM = """#include <core.p4>

header kind_t {{ bit<8> value; }}
header body_t {{ bit<16> word; bit<16> checksum; }}
struct headers_t {{ kind_t kind; body_t body; }}

parser Messages(packet_in packet, out headers_t hdr) {{
{states}}}
"""

Arithmetic = Callable[[int], list[str]]


def folded(constant: int) -> list[str]:
    return [f"bit<32> wide = (bit<32>)hdr.body.word + {constant};",
            "wide = (wide & 0xffff) + (wide >> 16);",
            "bit<16> sum = wide[15:0] + wide[31:16];"]


def careless(constant: int) -> list[str]:
    return [f"bit<16> sum = hdr.body.word + {constant};"]


def carried(constant: int) -> list[str]:
    return [*careless(constant), "sum = sum < hdr.body.word ? sum + 1 : sum;"]


def state_name(kinds: range) -> str:
    return f"kind_{kinds.start}" if len(kinds) == 1 else f"kinds_{kinds.start}_to_{kinds[-1]}"


def state(name: str, statements: list[str], key: str, cases: list[str]) -> str:
    body = [*statements, f"transition select({key}) {{",
            *(f"    {case};" for case in [*cases, "default: reject"]), "}"]
    return f"    state {name} {{\n" + "".join(f"        {line}\n" for line in body) + "    }\n"


def select_states(name: str, kinds: range) -> list[str]:
    step = -(-len(kinds) // FAN_OUT)
    parts = [kinds[first:first + step] for first in range(0, len(kinds), step)]
    cases = [f"{value}: {state_name(part)}" for value, part in enumerate(parts)]
    states = [state(name, ["packet.extract(hdr.kind);"], "hdr.kind.value", cases)]
    for part in parts:
        if len(part) > 1:
            states += select_states(state_name(part), part)
    return states


def program(constants: list[int], usual: Arithmetic, last: Arithmetic) -> str:
    states = select_states("start", range(len(constants)))
    for kind, constant in enumerate(constants):
        arithmetic = last if kind == len(constants) - 1 else usual
        states.append(state(state_name(range(kind, kind + 1)),
                            ["packet.extract(hdr.body);", *arithmetic(constant)],
                            "sum == hdr.body.checksum", ["true: accept"]))
    return PROGRAM.format(states="".join(states))


def write_files(folder: Path, kinds: int, seed: int = 1) -> None:
    constants = random.Random(seed).sample(range(1, MAX_KINDS + 1), kinds)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "folded.p4").write_text(program(constants, folded, folded))
    (folder / "carried.p4").write_text(program(constants, carried, carried))
    (folder / "faulty.p4").write_text(program(constants, carried, careless))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kinds", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not 1 <= arguments.kinds <= MAX_KINDS:
        parser.error(f"--kinds is from 1 to {MAX_KINDS}")
    write_files(arguments.folder, arguments.kinds, arguments.seed)


if __name__ == "__main__":
    main()

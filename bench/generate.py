"""Writes a large pair of equivalent parsers, and a third with one deep fault, from a seed.

graph.p4a is a random protocol graph with one state for each header. compiled.p4a accepts the same
packets with its states cut up, merged and branching late. faulty.p4a is compiled.p4a with one bit
wrong in a case of the deepest header, and fault.hex is a packet that shows it.
"""

import argparse
import random
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

NEIGHBOURHOOD = 12  # How far along the list of headers a case may lead.
SIZES = (32, 48, 64, 96, 112, 160, 224, 320)
KEY_WIDTHS = (8, 8, 16, 16, 12)
CUT_STEP = 4


@dataclass
class Header:
    """A header that has no cases accepts. One with a key width of 0 has a single successor."""

    size: int
    key_offset: int
    key_width: int
    cases: dict[int, int] = field(default_factory=dict)  # From a key's value to a header.
    accepts_others: bool = True

    @property
    def branches(self) -> bool:
        return bool(self.cases and self.key_width)

    def unused_value(self, rng: random.Random) -> int:
        while True:
            value = rng.getrandbits(self.key_width) if self.key_width else 0
            if value not in self.cases:
                return value

    def encode(self, value: int) -> str:
        """The header in hex, with this key and every other bit zero."""
        shift = self.size - self.key_offset - self.key_width
        return f"{value << shift:0{self.size // 4}x}"


Graph = list[Header]


def random_header(rng: random.Random) -> Header:
    size, width = rng.choice(SIZES), rng.choice(KEY_WIDTHS)
    return Header(size, rng.randrange(8, size - width + 1, 4), width)


def random_graph(count: int, rng: random.Random) -> Graph:
    """Every header can be reached, and has a way to accept."""
    graph = [random_header(rng) for _ in range(count)]
    for number in range(1, count):
        parent = graph[rng.randrange(max(0, number - NEIGHBOURHOOD), number)]
        parent.cases[parent.unused_value(rng)] = number
    for number, header in enumerate(graph[:-1]):
        ahead = range(number + 1, min(count, number + 1 + NEIGHBOURHOOD))
        for _ in range(rng.choice((0, 1, 1, 2))):
            header.cases[header.unused_value(rng)] = rng.choice(ahead)
        if not header.cases:
            continue
        header.accepts_others = rng.random() < 0.4
        if rng.random() < 0.08:  # A label stack or a tunnel.
            header.cases[header.unused_value(rng)] = max(0, number - rng.choice((0, 0, 1, 3)))
        elif len(header.cases) == 1 and not header.accepts_others:
            (successor,) = header.cases.values()
            header.cases, header.key_width = {0: successor}, 0
    return graph


def ending(header: Header, key: str, targets: dict[int, str]) -> str:
    """A state's goto or select."""
    if not targets:
        return "goto accept"
    if not header.key_width:
        return f"goto {targets[0]}"
    cases = [f"0x{value:0{header.key_width // 4}x} => {name}" for value, name in targets.items()]
    if header.accepts_others:
        cases.append("_ => accept")
    return f"select({key}) {{ {'  '.join(cases)} }}"


def plain_text(graph: Graph) -> str:
    lines = []
    for number, header in enumerate(graph):
        key = f"h{number}[{header.key_offset}:{header.key_offset + header.key_width - 1}]"
        targets = {value: f"p{target}" for value, target in header.cases.items()}
        lines.append(f"p{number} {{ extract(h{number}, {header.size}); "
                     f"{ending(header, key, targets)} }}\n")
    return "".join(lines)


@dataclass
class Layout:
    """How one header is compiled."""

    cuts: list[int]  # Where its states end, the header's end last.
    overrun: int  # Bits of the next header that its last state takes before it branches.
    entries: set[int] = field(default_factory=set)  # Offsets at which its states start.


def random_layouts(graph: Graph, rng: random.Random) -> list[Layout]:
    layouts = []
    for header in graph:
        cuts = rng.sample(range(CUT_STEP, header.size, CUT_STEP), rng.randint(2, 5))
        overrun = 0
        if header.cases and not header.accepts_others:
            room = min(graph[target].key_offset for target in header.cases.values())
            overrun = rng.randrange(CUT_STEP, room + 1, CUT_STEP)
        layouts.append(Layout([*sorted(cuts), header.size], overrun))
    layouts[0].entries.add(0)
    for header, layout in zip(graph, layouts):
        for target in header.cases.values():
            layouts[target].entries.add(layout.overrun)
    for layout in layouts:
        first = min(layout.entries)
        layout.entries.update(cut for cut in layout.cuts[:-1] if cut > first)
    return layouts


def key_parts(header: Header, layout: Layout) -> list[tuple[int, int]]:
    """The key's bits, as ranges that each lie inside one state."""
    start, end = header.key_offset, header.key_offset + header.key_width
    if not header.branches:
        return []
    bounds = [start, *(cut for cut in layout.cuts if start < cut < end), end]
    return list(zip(bounds, bounds[1:]))


def register(place: int, width: int) -> str:
    """Holds one part of a key until the branch. All headers share these."""
    return f"key{place}_{width}"


def compiled_state(number: int, header: Header, layout: Layout, start: int) -> str:
    end = next(cut for cut in layout.cuts if cut > start)
    width = end - start + (layout.overrun if end == header.size else 0)
    statements = [f"extract(buffer{width}, {width})"]
    registers = []
    for place, (low, high) in enumerate(key_parts(header, layout)):
        registers.append(register(place, high - low))
        if start <= low < end:
            statements.append(f"{registers[-1]} := buffer{width}[{low - start}:{high - start - 1}]")
    if end < header.size:
        statements.append(f"goto s{number}_{end}")
    else:
        targets = {value: f"s{target}_{layout.overrun}" for value, target in header.cases.items()}
        statements.append(ending(header, " ++ ".join(registers), targets))
    return f"s{number}_{start} {{ {'; '.join(statements)} }}\n"


def compiled_text(graph: Graph, layouts: list[Layout]) -> str:
    registers = {(place, high - low) for header, layout in zip(graph, layouts)
                 for place, (low, high) in enumerate(key_parts(header, layout))}
    lines = [f"header {register(place, width)}: {width};\n" for place, width in sorted(registers)]
    for number, (header, layout) in enumerate(zip(graph, layouts)):
        lines += [compiled_state(number, header, layout, at) for at in sorted(layout.entries)]
    return "".join(lines)


def shortest_ways(graph: Graph) -> dict[int, tuple[int, int] | None]:
    """For each header, nearest first, the header and the key that lead to it."""
    ways: dict[int, tuple[int, int] | None] = {0: None}
    pending = deque([0])
    while pending:
        number = pending.popleft()
        for value, target in graph[number].cases.items():
            if target not in ways:
                ways[target] = (number, value)
                pending.append(target)
    return ways


def packet_through(graph: Graph, number: int, value: int, rng: random.Random) -> str:
    """A packet that reaches a header, takes one of its cases and is accepted later."""
    ways = shortest_ways(graph)
    parts = [graph[number].encode(value)]
    way = ways[number]
    while way:
        parts.append(graph[way[0]].encode(way[1]))
        way = ways[way[0]]
    parts.reverse()
    header = graph[graph[number].cases[value]]
    while header.cases and not header.accepts_others:
        value = max(header.cases, key=header.cases.__getitem__)  # Always leads further on.
        parts.append(header.encode(value))
        header = graph[header.cases[value]]
    return "".join(parts) + header.encode(header.unused_value(rng))


def plant_fault(graph: Graph, rng: random.Random) -> str:
    """Changes one bit of one case, and returns a packet that took that case before.

    The packet now stops at that header, where it used to consume more, so the two must differ.
    """
    number = next(n for n in reversed(shortest_ways(graph)) if graph[n].branches)
    header = graph[number]
    value, wrong = next((value, value ^ 1 << bit) for value in header.cases
                        for bit in range(header.key_width) if value ^ 1 << bit not in header.cases)
    packet = packet_through(graph, number, value, rng)
    header.cases = {wrong if key == value else key: target for key, target in header.cases.items()}
    return packet


@dataclass(frozen=True)
class Generated:
    graph: Path
    compiled: Path
    faulty: Path
    fault_packet: Path
    compiled_states: int


def generate(folder: Path, headers: int, seed: int) -> Generated:
    rng = random.Random(seed)
    graph = random_graph(headers, rng)
    while not any(header.branches for header in graph):
        graph = random_graph(headers, rng)  # A tiny graph may have no case to spoil.
    layouts = random_layouts(graph, rng)
    files = Generated(folder / "graph.p4a", folder / "compiled.p4a", folder / "faulty.p4a",
                      folder / "fault.hex", sum(len(layout.entries) for layout in layouts))
    folder.mkdir(parents=True, exist_ok=True)
    files.graph.write_text(plain_text(graph))
    files.compiled.write_text(compiled_text(graph, layouts))
    files.fault_packet.write_text(plant_fault(graph, rng) + "\n")
    files.faulty.write_text(compiled_text(graph, layouts))
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write the files")
    parser.add_argument("--headers", type=int, default=2000, help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    arguments = parser.parse_args()
    if arguments.headers < 2:
        parser.error("--headers must be at least 2")
    try:
        files = generate(arguments.folder, arguments.headers, arguments.seed)
    except OSError as error:
        parser.error(str(error))
    print(f"{arguments.folder}: {arguments.headers} headers, "
          f"{files.compiled_states} compiled states")


if __name__ == "__main__":
    main()

"""For tests of long runs: pairs that take a while, and ways to reach a running job."""

import os
import sys
import time
from pathlib import Path

from harness import PATIENCE, ROOT

sys.path.insert(0, str(ROOT))
from bench import checksum_pair  # noqa: E402

ENDLESS = """#include <core.p4>
header h_t {{ bit<48> a; bit<48> b; bit<48> c; }}
parser P(packet_in p, out h_t h) {{
  state start {{ p.extract(h); transition select({}) {{ 0: accept; default: reject; }} }}
}}
"""


def solver_bound_files(folder, kinds):
    """Two equivalent parsers and a faulty one, with two slow queries for each kind."""
    checksum_pair.write_files(folder, kinds)
    return [folder / name for name in ["folded.p4", "carried.p4", "faulty.p4"]]


def endless_pair(folder):
    """Equivalent parsers with one query that a solver does not finish."""
    paths = [folder / "endless-left.p4", folder / "endless-right.p4"]
    paths[0].write_text(ENDLESS.format("(h.a | h.b) * h.c + (h.a & h.b) * h.c"))
    paths[1].write_text(ENDLESS.format("h.a * h.c + h.b * h.c"))
    return paths


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never came true")
        time.sleep(0.002)


class Rank:
    def __init__(self, pid):
        self.pid = pid
        variables = Path(f"/proc/{pid}/environ").read_bytes().split(b"\0")
        (setting,) = [entry for entry in variables if entry.startswith(b"OMPI_COMM_WORLD_RANK=")]
        self.number = int(setting.split(b"=")[1])

    def send(self, signal_number):
        os.kill(self.pid, signal_number)


def ranks_of(launcher):
    """The children of a running mpirun, by rank."""
    ranks = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        try:
            parent = int(status.read_bytes().rpartition(b")")[2].split()[1])
        except OSError:
            continue  # Some other process has just ended.
        if parent == launcher.pid:
            ranks.append(Rank(int(status.parent.name)))
    return sorted(ranks, key=lambda rank: rank.number)

"""The rows of manifests, as commands."""

import csv
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
OUTSIDE_CASES = ROOT.parent / "shared" / "cases"

STATUS_OF = {"proved": 0, "error": 2, "undecided": 3, "refuted": 10}

# The rows of Table 2 of the Leapfrog paper, as the manifests name them.
TABLE_2 = ("state-rearrangement", "variable-length", "header-initialization", "speculative-loop",
           "relational-verification", "external-filtering", "edge", "service-provider",
           "datacenter", "enterprise", "translation-validation")
THREE_OPTIONS = "variable-length-3"


@dataclass(frozen=True)
class Case:
    name: str
    folder: Path  # What its paths are relative to.
    left: str
    right: str
    expect: str = "proved"
    options: tuple[str, ...] = ()


def read_manifest(path: Path) -> list[Case]:
    with path.open(newline="", encoding="utf-8") as file:
        return [Case(row["name"], path.parent, row["left"], row["right"],
                     row.get("expect") or "proved", tuple(shlex.split(row.get("options") or "")))
                for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]


def named(manifest: Path, *names: str) -> list[Case]:
    cases = {case.name: case for case in read_manifest(manifest)}
    return [cases[name] for name in names]


def switch_p4() -> Case:
    """switch.p4 against what p4c's midend makes of it, header values included."""
    return next(case for case in read_manifest(OUTSIDE_CASES / "p4c" / "cases.tsv")
                if "switch_20160512" in case.left and "midend" in case.right
                and "--outputs" in case.options)

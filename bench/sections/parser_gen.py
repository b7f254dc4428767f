"""parser-gen's parse graphs against its TCAM tables, on one core."""

from bench.cases import OUTSIDE_CASES, read_manifest
from bench.report import Report
from bench.runner import Runner

TARGETS = {"edge": (0.1, None), "big_union": (2, 128)}  # Seconds and MiB, for a graph's tables.


def run(runner: Runner, report: Report) -> None:
    if not report.heading_for_outside_cases("parser-gen's graphs and tables, on one core"):
        return
    for case in read_manifest(OUTSIDE_CASES / "parser-gen" / "cases.tsv"):
        seconds, mebibytes = TARGETS.get(case.name.partition(".")[0], (None, None))
        report.cost(case.name, runner.check(case, one_core=True), seconds, mebibytes, case.expect)

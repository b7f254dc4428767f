"""Real P4-16 programs, on one core."""

import json
from collections import Counter

from bench.cases import OUTSIDE_CASES, STATUS_OF, Case, read_manifest, switch_p4
from bench.report import Report
from bench.runner import Runner, WrongAnswer


def is_link_saved_as_text(case: Case) -> bool:
    return (case.folder / case.left).read_bytes().startswith(b"../")


def sweep_p4c(runner: Runner, report: Report) -> None:
    """Its rows are only presumed equivalent, so a refutation is no wrong answer."""
    manifest = OUTSIDE_CASES / "p4c" / "cases.tsv"
    sweep = runner.measure(["sweep", manifest, "--json"],
                           [STATUS_OF["proved"], STATUS_OF["refuted"]], one_core=True, timeout=300)
    rows = [json.loads(line) for line in sweep.output.splitlines()]
    verdicts = Counter(row["verdict"] for row in rows)
    report.cost("all of p4c/cases.tsv", sweep, 20,
                beside=", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    links = {case.name for case in read_manifest(manifest) if is_link_saved_as_text(case)}
    if links:
        report.line("  rows with a path in place of a program", str(len(links)))
    wrong = [row["name"] for row in rows
             if row["verdict"] not in (row["expect"], "refuted") and row["name"] not in links]
    if wrong and not sweep.timed_out:
        raise WrongAnswer(f"{manifest}: {', '.join(wrong)}")


def run(runner: Runner, report: Report) -> None:
    if not report.heading_for_outside_cases("p4c's programs, on one core"):
        return
    report.cost("switch.p4 against its midend, --outputs",
                runner.check(switch_p4(), one_core=True), 1, 128)
    for case in read_manifest(OUTSIDE_CASES / "p4c" / "tofino.tsv"):
        report.cost(case.name, runner.check(case, one_core=True), 2)
    report.heading("Octopus's cases, on one core")
    for case in read_manifest(OUTSIDE_CASES / "octopus" / "cases.tsv"):
        report.cost(case.name, runner.check(case, one_core=True), 0.15)
    report.heading("p4c's samples against its output, on one core")
    sweep_p4c(runner, report)

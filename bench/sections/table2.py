"""The Leapfrog paper's case studies, with the paper's own settings beside the default."""

from pathlib import Path

from bench.cases import EXAMPLES, OUTSIDE_CASES, TABLE_2, THREE_OPTIONS, named
from bench.report import Report, duration
from bench.runner import Runner

ABLATIONS = ("--reach syntactic", "--reach none", "--no-leaps")
ABLATION_SECONDS = 5


def run_manifest(manifest: Path, ablations: tuple[str, ...], runner: Runner,
                 report: Report) -> None:
    if ablations:
        report.line("", f"{'default':>9}{'':53}" + "".join(f"{flags:>19}" for flags in ablations))
    for case in named(manifest, *TABLE_2, THREE_OPTIONS):
        default = runner.check(case)
        others = [runner.check(case, *flags.split(), timeout=ABLATION_SECONDS)
                  for flags in ablations]
        report.cost(case.name, default, 0.1, 64, "".join(f"{duration(run):>19}" for run in others))


def run(runner: Runner, report: Report) -> None:
    report.heading("Table 2 and three IP options, from examples/")
    run_manifest(EXAMPLES / "cases.tsv", ABLATIONS, runner, report)
    if report.heading_for_outside_cases("The same rows, with Leapfrog's own automata"):
        run_manifest(OUTSIDE_CASES / "leapfrog" / "cases.tsv", (), runner, report)

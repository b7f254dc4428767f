"""Generated graphs against their compiled forms, and how time grows with size."""

from bench.cases import Case
from bench.generate import generate
from bench.report import Report
from bench.runner import Run, Runner

HEADERS = 2000
SEED = 1


def check_both(runner: Runner, headers: int) -> dict[str, tuple[str, Run]]:
    """For each verdict, the row's name and its run."""
    folder = runner.scratch / f"generated-{headers}"
    files = generate(folder, headers, SEED)
    size = f"{headers:,} headers, {files.compiled_states:,} states"
    cases = [Case(f"{size}: {expect}", folder, files.graph.name, right.name, expect)
             for right, expect in ((files.compiled, "proved"), (files.faulty, "refuted"))]
    return {case.expect: (case.name, runner.check(case, timeout=300)) for case in cases}


def run(runner: Runner, report: Report) -> None:
    report.heading("A generated graph against its compiled form, and against one deep fault")
    small = check_both(runner, HEADERS)
    for name, small_run in small.values():
        report.cost(name, small_run, 5, 256)
    for verdict, (name, large_run) in check_both(runner, 10 * HEADERS).items():
        report.cost(name, large_run)
        growth = large_run.seconds / small[verdict][1].seconds
        report.line("  time, for ten times the states",
                    report.judge(f"{growth:.1f} x", "<= 15 x",
                                 growth <= 15 and not large_run.timed_out))

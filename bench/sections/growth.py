"""A generated P4 program of switch.p4's size, and of ten times that."""

from bench.cases import Case
from bench.report import Report
from bench.runner import Run, Runner
from bench.switch_pair import HEADER_BITS, STATES_IN_SECTION, write_files


def check(runner: Runner, report: Report, sections: int) -> Run:
    folder, states = runner.scratch / f"switch-{sections}", sections * STATES_IN_SECTION
    write_files(folder, sections)
    case = Case(f"{states} states, {states * HEADER_BITS:,} header bits", folder, "source.p4",
                "compiled.p4", options=("--outputs",))
    result = runner.check(case, one_core=True)
    report.cost(case.name, result)
    return result


def run(runner: Runner, report: Report) -> None:
    report.heading("A generated P4 program against its compiled form, --outputs, on one core")
    small, large = check(runner, report, 1), check(runner, report, 10)
    for name, growth in (("time", large.seconds / small.seconds),
                         ("memory", large.peak_bytes / small.peak_bytes)):
        report.line(f"  {name}, for ten times the size",
                    report.judge(f"{growth:.1f} x", "<= 15 x",
                                 growth <= 15 and not large.timed_out))

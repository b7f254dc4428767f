"""Checking certificates."""

from bench.cases import EXAMPLES, OUTSIDE_CASES, TABLE_2, Case, named, switch_p4
from bench.report import Report
from bench.runner import Run, Runner


def verify(runner: Runner, case: Case) -> Run:
    """The run of `verify`; or that of `check`, if it times out before there is a certificate."""
    certificate = runner.scratch / "certificate"
    proof = runner.check(case, "--certificate", certificate)
    if proof.timed_out:
        return proof
    return runner.measure(["verify", case.left, case.right, certificate, *case.options],
                          folder=case.folder)


def run(runner: Runner, report: Report) -> None:
    report.heading("verify on Table 2, from examples/")
    for case in named(EXAMPLES / "cases.tsv", *TABLE_2):
        report.cost(case.name, verify(runner, case), 0.25)
    if report.heading_for_outside_cases("verify on Leapfrog's own automata, and on switch.p4"):
        for case in named(OUTSIDE_CASES / "leapfrog" / "cases.tsv", *TABLE_2):
            report.cost(case.name, verify(runner, case), 0.25)
        report.cost("switch.p4 against its midend, --outputs", verify(runner, switch_p4()), 5)
